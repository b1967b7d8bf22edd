#include "inspect/syntax.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace xklt {
namespace {

using Shape = Syntax::Shape;

/// −a + b + c reads better as b + c − a.
void end_with_lone_minus(std::vector<Syntax>& sum) {
  if (sum.size() < 4 || sum[0].text != "-" || std::ranges::count(sum, "-", &Syntax::text) > 1) {
    return;
  }
  std::rotate(sum.begin(), sum.begin() + 3, sum.end());
  sum.pop_back();
}

class Parser {
 public:
  explicit Parser(std::string_view source) : rest_(source) {}

  Syntax whole() {
    Syntax result = chain(0);
    if (!rest_.empty()) fail();
    return result;
  }

 private:
  [[noreturn]] void fail() const {
    throw std::logic_error("cannot typeset '" + std::string(rest_.substr(0, 40)) + "'");
  }

  bool take(std::string_view token) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  std::string take_all(std::string_view allowed) {
    const std::string_view run = rest_.substr(0, rest_.find_first_not_of(allowed));
    rest_.remove_prefix(run.size());
    return std::string(run);
  }

  /// Lists, relations and sums, from the loosest.
  Syntax chain(std::size_t level) {
    static const std::vector<std::vector<std::string_view>> signs{
        {","}, {"=", "<=", "<", ">="}, {"+", "-", "&"}};
    if (level == signs.size()) return product();
    const bool is_sum = level + 1 == signs.size();
    std::vector<Syntax> parts;
    if (is_sum && take("-")) parts.push_back({Shape::sign, "-"});
    while (true) {
      parts.push_back(chain(level + 1));
      const auto sign = std::ranges::find_if(signs[level], [&](auto s) { return take(s); });
      if (sign == signs[level].end()) break;
      parts.push_back({Shape::sign, std::string(*sign)});
    }
    if (is_sum) end_with_lone_minus(parts);
    return parts.size() == 1 ? std::move(parts[0]) : Syntax{Shape::chain, "", std::move(parts)};
  }

  Syntax product() {
    Syntax left = power();
    while (true) {
      if (take("/")) {
        left = {Shape::quotient, "", {left, power()}};
      } else if (take("*")) {
        if (left.shape != Shape::product) left = {Shape::product, "", {left}};
        auto& factors = left.parts;
        factors.push_back(power());
        Syntax& before = factors[factors.size() - 2];  // √a cos θ cannot be misread.
        if (is_call_of(before, "cos") && is_call_of(factors.back(), "sqrt")) {
          std::swap(before, factors.back());
        }
      } else {
        return left;
      }
    }
  }

  Syntax power() {
    Syntax base = atom();
    if (!take("**")) return base;
    if (!is_call_of(base, "sqrt")) return {Shape::power, "", {base, atom()}};
    Syntax& inside = base.parts[1].parts[0];  // The power goes under the radical sign.
    inside = {Shape::power, "", {inside.shape == Shape::name ? inside : base.parts[1], atom()}};
    return base;
  }

  Syntax enclosed(std::string_view close) {
    Syntax inside = chain(0);
    if (!take(close)) fail();
    return inside;
  }

  Syntax atom() {
    if (take("...")) return {Shape::name, "..."};
    if (take("(")) return {Shape::group, "", {enclosed(")")}};
    if (std::string digits = take_all("0123456789."); !digits.empty()) {
      if (rest_.starts_with('e')) digits += take_all("e-0123456789");
      return {Shape::number, digits};
    }
    Syntax name{Shape::name,
                take_all("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")};
    if (name.text.empty()) fail();
    if (take("[")) name.parts.push_back(enclosed("]"));
    return rest_.starts_with('(') ? Syntax{Shape::call, "", {name, atom()}} : name;
  }

  std::string_view rest_;
};

}  // namespace

Syntax parse_syntax(std::string_view source) { return Parser(source).whole(); }

}  // namespace xklt
