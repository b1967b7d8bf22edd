#include "console/number.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace console {
namespace {

constexpr std::size_t longest_number = 1000;
constexpr int largest_exponent = 1000;
constexpr const char* malformed = "is not a number: write it as 0.95, 19/20 or 1e-8";

/// ±digits × 10^power
struct Decimal {
  bool negative;
  std::string digits;
  int power;
};

bool take(std::string_view& text, char c) {
  const bool found = text.starts_with(c);
  if (found) text.remove_prefix(1);
  return found;
}

/// Takes one sign, if there is one, and tells whether it was a minus.
bool take_sign(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

std::string without_leading_zeros(const std::string& digits) {
  return digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

Decimal read_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  std::string digits(take_digits(text));
  const std::string_view decimals = take(text, '.') ? take_digits(text) : "";
  digits += decimals;
  const bool has_exponent = take(text, 'e') || take(text, 'E');
  const int exponent_sign = has_exponent && take_sign(text) ? -1 : 1;
  const std::string_view exponent_digits = has_exponent ? take_digits(text) : "0";
  if (digits.empty() || exponent_digits.empty() || !text.empty()) throw NumberError(malformed);

  digits = without_leading_zeros(digits);
  if (digits == "0") return {negative, digits, 0};
  int exponent = 0;
  for (const char digit : exponent_digits) {
    exponent = 10 * exponent + (digit - '0');
    if (exponent > largest_exponent) {
      throw NumberError("has too large an exponent: the limit is " +
                        std::to_string(largest_exponent));
    }
  }
  return {negative, digits, exponent_sign * exponent - static_cast<int>(decimals.size())};
}

/// For whole numbers in the digits of a Fraction.
bool is_less(const std::string& a, const std::string& b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

/// a − b, for a ≥ b.
std::string difference(std::string a, const std::string& b) {
  int borrow = 0;
  for (std::size_t place = 1; place <= a.size(); ++place) {
    char& digit = a[a.size() - place];
    const int value = digit - (place <= b.size() ? b[b.size() - place] : '0') - borrow;
    borrow = value < 0 ? 1 : 0;
    digit = static_cast<char>('0' + value + 10 * borrow);
  }
  return without_leading_zeros(a);
}

}  // namespace

Fraction read_fraction(std::string_view text) {
  if (text.size() > longest_number) {
    throw NumberError("is too long: the limit is " + std::to_string(longest_number) +
                      " characters");
  }
  if (text.find(',') != std::string_view::npos) {
    throw NumberError("has a comma: give one number, with a point for its decimals, as in 0.95");
  }
  const std::size_t slash = text.find('/');
  Decimal above = read_decimal(text.substr(0, slash));
  Decimal below = read_decimal(slash == std::string_view::npos ? "1" : text.substr(slash + 1));
  if (below.digits == "0") throw NumberError("divides by zero");
  const int power = above.power - below.power;
  (power > 0 ? above : below).digits.append(std::abs(power), '0');
  return {above.negative != below.negative, without_leading_zeros(above.digits), below.digits};
}

Fraction read_rho(std::string_view text) {
  Fraction rho = read_fraction(text);
  if (is_less(rho.denominator, rho.numerator)) {
    throw NumberError("is out of range: a correlation lies between -1 and 1");
  }
  return rho;
}

// Long division. A midpoint between two doubles has at most 1075 decimals, so those, and one more
// digit that tells whether anything remains, round as the whole quotient does.
double nearest_double(const Fraction& value) {
  constexpr std::size_t decimals = 1075;
  std::string quotient;
  std::string remainder;
  for (const char next : value.numerator + std::string(decimals, '0')) {
    remainder += next;
    remainder = without_leading_zeros(remainder);
    char digit = '0';
    for (; !is_less(remainder, value.denominator); ++digit) {
      remainder = difference(remainder, value.denominator);
    }
    quotient += digit;
  }
  quotient += remainder == "0" ? "0e-" : "1e-";
  const double magnitude = read_double(quotient + std::to_string(decimals + 1)).value_or(HUGE_VAL);
  return value.negative ? -magnitude : magnitude;
}

std::optional<double> read_double(std::string_view text) {
  if (text.empty() || !(text[0] == '.' || (text[0] >= '0' && text[0] <= '9'))) return std::nullopt;
#ifdef __cpp_lib_to_chars
  // Several times as fast as strtod, but libc++ may lack it, and it refuses to round to zero.
  double quick = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), quick);
  if (stop != text.data() + text.size()) return std::nullopt;
  if (error == std::errc()) return quick;
#endif
  // The commands stay in the C locale, where the decimal mark is a point.
  if (text.find_first_not_of("0123456789.eE+-") != std::string_view::npos) return std::nullopt;
  const std::string terminated(text);
  char* end = nullptr;
  const double value = std::strtod(terminated.c_str(), &end);
  if (*end != '\0' || std::isinf(value)) return std::nullopt;
  return value;
}

}  // namespace console
