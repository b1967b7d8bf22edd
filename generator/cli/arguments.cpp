#include "cli/arguments.hpp"

#include <cln/integer_io.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <set>
#include <string_view>

namespace xklt {
namespace {

[[noreturn]] void refuse(const std::string& flag, const std::string& text, std::string_view why) {
  throw UsageError(fmt::format("{} {} {}", flag, shown(text), why));
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

/// Numbers too large for an int come out as the largest, for the range check to refuse.
std::optional<int> whole_number(std::string_view text) {
  if (!is_digits(text)) return std::nullopt;
  int value = std::numeric_limits<int>::max();
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

Rational exact(console::Fraction (&read)(std::string_view), const std::string& flag,
               const std::string& text) {
  try {
    return rational(read(text));
  } catch (const console::NumberError& error) {
    refuse(flag, text, error.what());
  }
}

}  // namespace

std::string shown(const std::string& text) {
  constexpr std::size_t longest = 200;
  if (text.empty()) return "''";
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (result.size() >= longest && (byte & 0xC0) != 0x80) return result + "...";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return result;
}

std::string shell_word(const std::string& text) {
  const auto is_among = [](char c, std::string_view others) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           others.find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(text, [&](char c) { return is_among(c, "+,-./_"); })) return text;
  std::string inside;
  for (const char c : text) {
    inside += is_among(c, "+,-./_ ():=") ? std::string(1, c)
                                         : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return (inside == text ? "'" : "$'") + inside + "'";
}

std::string rough_text(const Rational& value) {
  const Rational far = cln::expt(Rational(10), 300);
  if (cln::abs(value) > far) return "beyond 1e300";
  if (!cln::zerop(value) && cln::abs(value) * far < 1) return "below 1e-300";
  return fmt::format("{:g}", cln::double_approx(value));
}

Rational rational(const console::Fraction& fraction) {
  const Rational magnitude =
      Rational(cln::cl_I(fraction.numerator.c_str())) / cln::cl_I(fraction.denominator.c_str());
  return fraction.negative ? -magnitude : magnitude;
}

std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

int parse_count(const std::string& flag, const std::string& text, int least, int most) {
  const auto value = whole_number(text);
  if (!value || *value < least || *value > most) {
    refuse(flag, text,
           fmt::format("is out of range: give a whole number from {} to {}", least, most));
  }
  return *value;
}

std::vector<int> parse_lengths(const std::string& text) {
  std::set<int> lengths;
  for (const std::string_view item : split(text, ",")) {
    const auto ends = split(item, "-");
    const auto first = whole_number(ends.front());
    const auto last = whole_number(ends.back());
    if (ends.size() > 2 || !first || !last) {
      refuse("-n", text,
             fmt::format("is not a list of lengths from 1 to {}: write it as 8, 4,8 or 2-8,16",
                         longest_length));
    }
    if (std::min(*first, *last) < 1 || std::max(*first, *last) > longest_length) {
      refuse("-n", text,
             fmt::format("is out of range: a length lies between 1 and {}; the library takes "
                         "longer ones",
                         longest_length));
    }
    if (*first > *last) refuse("-n", text, "has a range that falls: put the smaller length first");
    for (int n = *first; n <= *last; ++n) lengths.insert(n);
  }
  return {lengths.begin(), lengths.end()};
}

std::vector<std::pair<int, int>> parse_blocks(const std::string& text) {
  std::set<std::pair<int, int>> shapes;
  for (const std::string_view item : split(text, ",")) {
    const auto sides = split(item, "xX");
    const auto width = whole_number(sides.front());
    const auto height = whole_number(sides.back());
    if (sides.size() != 2 || !width || !height) {
      refuse("--block", text,
             "is not a list of blocks: write width x height, as in 8x8 or 4x4,8x4");
    }
    if (std::min(*width, *height) < 1 || std::max(*width, *height) > longest_side) {
      refuse("--block", text,
             fmt::format("is out of range: a side lies between 1 and {}", longest_side));
    }
    shapes.emplace(*width, *height);
  }
  return {shapes.begin(), shapes.end()};
}

Rational parse_number(const std::string& flag, const std::string& text) {
  return exact(console::read_fraction, flag, text);
}

Rational parse_rho(const std::string& flag, const std::string& text) {
  return exact(console::read_rho, flag, text);
}

std::pair<Rational, Rational> parse_ends(const std::string& flag, const std::string& text) {
  const auto parts = split(text, ",");
  if (parts.size() != 2) {
    refuse(flag, text,
           fmt::format("has {}: give two ends, the first and the last, as in -0.5,1",
                       parts.size() == 1 ? "no comma" : fmt::format("{} ends", parts.size())));
  }
  const auto end = [&](const char* which, std::string_view part) {
    const std::string place = fmt::format("{} {}: the {} end", flag, shown(text), which);
    Rational value = parse_number(place, std::string(part));
    if (cln::abs(value) > 1) {
      refuse(place, std::string(part), "is out of range: an end lies between -1 and 1");
    }
    return value;
  };
  return {end("first", parts[0]), end("last", parts[1])};
}

std::vector<Rational> parse_coefficients(const std::string& flag, const std::string& text) {
  // Exact autocovariances grow by the digits of the denominator with each lag.
  constexpr int most_places = 60;
  const auto parts = split(text, ",");
  if (parts.size() > highest_order) {
    refuse(flag, text,
           fmt::format("has {} coefficients, and the limit is {}: for a higher order, give the "
                       "autocovariances with --covariance",
                       parts.size(), highest_order));
  }
  const Rational most = cln::expt(Rational(10), most_places);
  std::vector<Rational> values;
  cln::cl_I below = 1;
  for (const std::string_view part : parts) {
    const std::string place =
        fmt::format("{} {}: coefficient {},", flag, shown(text), values.size() + 1);
    values.push_back(parse_number(place, std::string(part)));
    below = cln::lcm(below, cln::denominator(values.back()));
    if (below > most || cln::abs(values.back()) > most) {
      refuse(
          place, std::string(part),
          fmt::format("has too many digits: round to {} on either side of the point", most_places));
    }
  }
  while (values.size() > 1 && cln::zerop(values.back())) values.pop_back();
  return values;
}

int parse_choice(const std::string& flag, const std::string& text,
                 const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end()) {
    refuse(flag, text, fmt::format("is unknown: choose one of {}", fmt::join(choices, ", ")));
  }
  return static_cast<int>(found - choices.begin());
}

std::vector<std::string> kind_names() {
  std::vector<std::string> names(kinds.size());
  std::ranges::transform(kinds, names.begin(), &Kind::name);
  return names;
}

Kind parse_kind(const std::string& flag, const std::string& text) {
  return kinds[parse_choice(flag, text, kind_names())];
}

std::vector<std::string> transform_names() {
  std::vector<std::string> names(named_transforms.size());
  std::ranges::transform(named_transforms, names.begin(), [](const NamedTransform& transform) {
    return lower_case(std::string(transform.name));
  });
  return names;
}

NamedTransform parse_transform(const std::string& flag, const std::string& text) {
  return named_transforms[parse_choice(flag, lower_case(text), transform_names())];
}

Form parse_form(const std::string& text) {
  return static_cast<Form>(parse_choice("--form", text, {"fast", "paper", "after-dct"}));
}

void check_name(const std::string& name) {
  // Keywords of C and C++, and what the standard headers or a compiler define at the top level.
  constexpr std::string_view taken =
      "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t "
      "char16_t char32_t class co_await co_return co_yield compl concept const const_cast "
      "consteval constexpr constinit continue decltype default delete do double dynamic_cast else "
      "enum explicit export extern false float for friend goto if inline int long mutable "
      "namespace new noexcept not not_eq nullptr operator or or_eq private protected public "
      "register reinterpret_cast requires restrict return short signed sizeof static "
      "static_assert static_cast struct switch template this thread_local throw true try typedef "
      "typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq "
      "main std posix linux unix i386 errno assert NULL EOF NAN INFINITY HUGE_VAL stdin stdout "
      "stderr abort abs acos acosh asin asinh atan atan2 atanh calloc cbrt ceil copysign cos cosh "
      "div drem erf erfc exit exp exp2 exp10 expm1 fabs fdim finite floor fma fmax fmin fmod free "
      "frexp gamma hypot ilogb index isinf isnan j0 j1 jn labs ldexp lgamma log log10 log1p log2 "
      "logb lrint lround malloc modf nan pow printf rand random read realloc remainder remove rint "
      "round select signal sin sincos sinh sqrt system tan tanh tgamma time trunc write y0 y1 yn";
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto is_allowed = [&](char c) { return is_letter(c) || is_digits({&c, 1}) || c == '_'; };
  if (name.empty() || name.size() > 64 || !is_letter(name[0]) ||
      !std::ranges::all_of(name, is_allowed)) {
    refuse("--name", name,
           "is not an identifier: use up to 64 ASCII letters, digits and underscores, a letter "
           "first");
  }
  if (name.ends_with('_') || name.find("__") != std::string::npos) {
    refuse("--name", name, "would make names with a double underscore, which are reserved");
  }
  if (name.ends_with("_t") || std::ranges::count(split(taken, " "), name) > 0) {
    refuse("--name", name, "already has a meaning in C or C++: choose another, such as klt");
  }
}

}  // namespace xklt
