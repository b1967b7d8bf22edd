#include "inspect/notation.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "inspect/syntax.hpp"

namespace xklt {
namespace {

using Shape = Syntax::Shape;
using std::string;

/// Marks a place where a line may break.
constexpr char gap = '\x1f';

/// Fractions, radicals and tall parentheses cannot break. Beyond this width they go on one level.
constexpr int widest_unbroken = 64;

/// By Medium.
using Spellings = std::array<const char*, 3>;

const std::map<string, Spellings>& spellings() {
  static const std::map<string, Spellings> table{
      {"chi", {"χ", "\\chi ", "χ"}},       {"epsilon", {"ε", "\\varepsilon ", "ε"}},
      {"lambda", {"λ", "\\lambda ", "λ"}}, {"nu", {"ν", "\\nu ", "ν"}},
      {"phi", {"φ", "\\varphi ", "φ"}},    {"pi", {"π", "\\pi ", "π"}},
      {"rho", {"ρ", "\\rho ", "ρ"}},       {"theta", {"θ", "\\theta ", "θ"}},
      {"...", {"…", "\\cdots ", "⋯"}},     {"acos", {"arccos", "\\arccos ", "arccos"}},
      {"cos", {"cos", "\\cos ", "cos"}},   {"sin", {"sin", "\\sin ", "sin"}},
      {"tan", {"tan", "\\tan ", "tan"}},   {"log", {"log", "\\log ", "log"}},
      {"det", {"det", "\\det ", "det"}},   {"-", {"-", "-", "−"}},
      {"<", {"<", "<", "&lt;"}},           {"<=", {"≤", "\\le ", "≤"}},
      {">=", {"≥", "\\ge ", "≥"}},         {"&", {"⊕", "\\oplus ", "⊕"}},
      {"identity", {"I", "I", "I"}},       {"omega", {"ω", "\\omega ", "ω"}},
      {"first", {"α", "\\alpha ", "α"}},   {"last", {"β", "\\beta ", "β"}}};
  return table;
}

string unbroken(string text) {
  std::erase(text, gap);
  return text;
}

/// Unicode's raised or lowered forms, or nothing if it lacks one.
string small_letters(const string& text, bool raised) {
  constexpr std::string_view plain = "0123456789+-,aijkmns";
  constexpr std::array above{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁺"};
  constexpr std::array below{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉",
                             "₊", "₋", ",", "ₐ", "ᵢ", "ⱼ", "ₖ", "ₘ", "ₙ", "ₛ"};
  string result;
  for (const char c : unbroken(text)) {
    if (c == ' ') continue;
    const std::size_t place = plain.find(c);
    if (place >= (raised ? above.size() : below.size())) return "";
    result += raised ? above[place] : below[place];
  }
  return result;
}

const Syntax& bare(const Syntax& node) { return node.shape == Shape::group ? node.parts[0] : node; }

bool is_atom(const Syntax& node) {
  return node.shape == Shape::name || node.shape == Shape::number ||
         (node.shape == Shape::power && node.parts[0].shape == Shape::name);
}

bool is_tall(const Syntax& node) {
  return node.shape == Shape::quotient || std::ranges::any_of(node.parts, is_tall);
}

bool is_matrix(const Syntax& node) {
  return node.shape == Shape::name && node.text[0] >= 'A' && node.text[0] <= 'Z' &&
         (node.text != "I" || !node.parts.empty());
}

class Setter {
 public:
  explicit Setter(Medium medium) : medium_(medium) {}

  [[nodiscard]] string set(const Syntax& node) const {
    switch (node.shape) {
      case Shape::number: return number(node.text);
      case Shape::name: return name(node);
      case Shape::sign: return sign(node.text, false);
      case Shape::chain: return chain(node.parts);
      case Shape::group: return parenthesized(node.parts[0]);
      case Shape::call: return call(node.parts[0], node.parts[1]);
      case Shape::product: return product(node.parts);
      case Shape::quotient: return quotient(node.parts[0], node.parts[1]);
      case Shape::power: break;
    }
    return power(node.parts[0], node.parts[1]);
  }

 private:
  [[nodiscard]] string by_medium(const string& text, const string& latex,
                                 const string& html) const {
    return medium_ == Medium::text ? text : medium_ == Medium::latex ? latex : html;
  }

  [[nodiscard]] string spelled(const string& word) const {
    const auto known = spellings().find(word);
    return known == spellings().end() ? word : known->second[static_cast<int>(medium_)];
  }

  [[nodiscard]] string token(const char* tag, const string& text, const char* rest = "") const {
    return by_medium(text, text, "<" + string(tag) + rest + ">" + text + "</" + tag + ">");
  }

  /// One argument of a command or an element.
  [[nodiscard]] string braced(const string& inside) const {
    const string whole = unbroken(inside);
    return by_medium(whole, "{" + whole + "}", "<mrow>" + whole + "</mrow>");
  }

  static bool is_wide(const Syntax& node) {
    return columns(unbroken(Setter(Medium::text).set(node))) > widest_unbroken;
  }

  [[nodiscard]] string number(const string& text) const {
    if (medium_ == Medium::text) return text;
    const string digits = text.substr(0, text.find('e'));
    const std::size_t step = std::ssize(digits) > widest_unbroken ? 10 : digits.size();
    string result;
    for (std::size_t k = 0; k < digits.size(); k += step) {
      result += string(k > 0 ? 1 : 0, gap) + token("mn", digits.substr(k, step));
    }
    if (digits == text) return result;
    return result + by_medium("", "\\times ", "<mo>×</mo>") +
           raised(token("mn", "10"), set(parse_syntax(text.substr(digits.size() + 1))));
  }

  [[nodiscard]] string raised(const string& base, const string& exponent) const {
    const string small = small_letters(exponent, true);
    return by_medium(base + (small.empty() ? "^" + exponent : small), base + "^" + braced(exponent),
                     "<msup>" + braced(base) + braced(exponent) + "</msup>");
  }

  /// Its signs stand without spaces.
  [[nodiscard]] string subscript(const Syntax& index) const {
    if (index.shape != Shape::chain) return unbroken(set(index));
    string result;
    for (const Syntax& part : index.parts) {
      result += part.shape == Shape::sign ? fence(spelled(part.text)) : subscript(part);
    }
    return result;
  }

  /// A matrix such as Qs4 keeps in a terminal the name that it has in emitted code.
  [[nodiscard]] string name(const Syntax& node) const {
    const std::size_t end = std::min(node.text.find_first_of("0123456789_"), node.text.size());
    string stem = node.text.substr(0, end);
    string marks = node.text.substr(end);
    if (marks.starts_with('_')) marks.erase(0, 1);
    std::ranges::replace(marks, '_', ',');
    const string index = !node.parts.empty() ? subscript(node.parts[0])
                         : marks.empty()     ? ""
                                             : subscript(parse_syntax(marks));
    if (!is_matrix(node) && stem == "I") stem = "i";
    if (medium_ == Medium::text) {
      if (is_matrix(node) && node.parts.empty() && node.text.find('_') == string::npos) {
        return node.text;
      }
      const string small = small_letters(index, false);
      return spelled(stem) + (small.empty() && !index.empty() ? "[" + index + "]" : small);
    }
    string above;
    if (is_matrix(node) && stem.size() == 2) {
      const string letter = stem[1] == 'd' ? by_medium("", "\\delta", "δ") : stem.substr(1);
      above = stem[1] == 't' ? by_medium("", "\\mathsf{T}", "<mtext>T</mtext>")
                             : fence("(") + token("mi", letter) + fence(")");
      stem.pop_back();
    }
    string base = token("mi", spelled(stem));
    if (index.empty()) return base;
    if (above.empty()) {
      return by_medium("", base + "_" + braced(index), "<msub>" + base + braced(index) + "</msub>");
    }
    return by_medium("", base + "_" + braced(index) + "^" + braced(above),
                     "<msubsup>" + base + braced(index) + braced(above) + "</msubsup>");
  }

  [[nodiscard]] string fence(const string& text) const {
    return token("mo", text, R"( stretchy="false" lspace="0" rspace="0")");
  }

  [[nodiscard]] string sign(const string& text, bool is_prefix) const {
    if (is_prefix) return token("mo", spelled(text), R"( form="prefix")");
    const string infix = token("mo", spelled(text), R"( form="infix")");
    if (text == ",") return by_medium(", ", infix, infix) + gap;
    const bool is_relation = text != "+" && text != "-" && text != "&";
    // A terminal's line breaks before a relation, so that a second form of a value starts a line.
    if (medium_ == Medium::text && is_relation) return " " + string(1, gap) + infix + " ";
    return by_medium(" " + infix + " ", infix, infix) + gap;
  }

  [[nodiscard]] string chain(const std::vector<Syntax>& parts) const {
    string result;
    for (const Syntax& part : parts) {
      result += part.shape == Shape::sign ? sign(part.text, result.empty()) : set(part);
    }
    return result;
  }

  [[nodiscard]] string parenthesized(const Syntax& inside) const {
    const string text = set(inside);
    if (medium_ == Medium::text) return "(" + (columns(text) < 32 ? unbroken(text) : text) + ")";
    if (is_wide(inside)) {
      if (!is_tall(inside)) return fence("(") + text + fence(")");
      const char* size = R"( stretchy="true" symmetric="true" minsize="2.2em")";
      return by_medium("", "\\biggl(", token("mo", "(", size)) + text +
             by_medium("", "\\biggr)", token("mo", ")", size));
    }
    if (!is_tall(inside)) return braced(fence("(") + text + fence(")"));
    return braced(by_medium("", "\\left(", "<mo>(</mo>") + text +
                  by_medium("", "\\right)", "<mo>)</mo>"));
  }

  [[nodiscard]] string radical(const Syntax& inside, const string& order) const {
    if (medium_ == Medium::text) {
      return (order == "2" ? "√" : "∛") + (is_atom(inside) ? set(inside) : parenthesized(inside));
    }
    if (is_wide(inside)) {
      return fence("(") + set(inside) +
             raised(fence(")"), token("mn", "1") + fence("/") + token("mn", order));
    }
    const string under = braced(set(inside));
    if (order == "2") return by_medium("", "\\sqrt" + under, "<msqrt>" + under + "</msqrt>");
    return by_medium("", "\\sqrt[3]" + under, "<mroot>" + under + "<mn>3</mn></mroot>");
  }

  [[nodiscard]] string space() const {
    return by_medium(" ", "\\,", R"(<mspace width="0.17em"></mspace>)");
  }

  [[nodiscard]] string call(const Syntax& function, const Syntax& group) const {
    const Syntax& inside = group.parts[0];
    if (function.text == "sqrt") return radical(inside, "2");
    const bool is_plain = is_atom(inside) || (inside.shape == Shape::product &&
                                              std::ranges::all_of(inside.parts, is_atom));
    const bool is_circular =
        function.text == "cos" || function.text == "sin" || function.text == "tan";
    if (!is_circular || !is_plain) return set(function) + set(group);
    return set(function) + (medium_ == Medium::latex ? "" : space()) + set(inside);
  }

  [[nodiscard]] string product(const std::vector<Syntax>& factors) const {
    const auto stands_apart = [](const Syntax& factor) {
      return factor.shape == Shape::call || factor.shape == Shape::quotient ||
             (is_matrix(factor) && factor.text.size() > 1) || factor.text == "...";
    };
    string result = set(factors[0]);
    for (std::size_t k = 1; k < factors.size(); ++k) {
      const bool is_root = is_call_of(factors[k], "sqrt");
      if (stands_apart(factors[k - 1]) || (stands_apart(factors[k]) && !is_root)) result += space();
      if (factors[k - 1].shape == Shape::group) result += gap;
      result += set(factors[k]);
    }
    return result;
  }

  [[nodiscard]] string quotient(const Syntax& above, const Syntax& below) const {
    if (medium_ == Medium::text || is_wide(above) || is_wide(below)) {
      return set(above) + fence("/") + (medium_ == Medium::text ? "" : string(1, gap)) + set(below);
    }
    const string both = braced(set(bare(above))) + braced(set(bare(below)));
    return by_medium("", "\\frac" + both, "<mfrac>" + both + "</mfrac>");
  }

  /// The one fractional exponent is that of a cube root.
  [[nodiscard]] string power(const Syntax& base, const Syntax& exponent) const {
    if (bare(exponent).shape == Shape::quotient) return radical(bare(base), "3");
    return raised(set(base), set(medium_ == Medium::text ? exponent : bare(exponent)));
  }

  Medium medium_;
};

}  // namespace

std::vector<string> typeset(std::string_view source, Medium medium) {
  std::vector<string> pieces(1);
  for (const char c : Setter(medium).set(parse_syntax(source))) {
    if (c == gap) {
      pieces.emplace_back();
    } else {
      pieces.back() += c;
    }
  }
  return pieces;
}

int columns(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

int width(std::string_view source) {
  return columns(unbroken(Setter(Medium::text).set(parse_syntax(source))));
}

}  // namespace xklt
