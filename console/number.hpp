// Numbers as users write them.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace console {

/// The message goes on from the flag and its text: "is not a number: write it as ...".
struct NumberError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An exact value, not always in lowest terms. Both parts are decimal digits with no needless
/// zero in front, and the denominator is not zero.
struct Fraction {
  bool negative;
  std::string numerator;
  std::string denominator;
};

/// A decimal, such as "0.95" or "-1e-8", or a quotient of two, such as "19/20".
Fraction read_fraction(std::string_view text);

/// The same, for a value from −1 to 1.
Fraction read_rho(std::string_view text);

/// Rounded once. Beyond the range of a double, it is zero or infinite.
double nearest_double(const Fraction& value);

/// The same for a decimal without a sign, and quick enough for the cells of a table. Gives nothing
/// for other text, or for a value too large for a double.
std::optional<double> read_double(std::string_view text);

}  // namespace console
