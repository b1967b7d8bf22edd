// Rotations whose angles are exact fractions.
#pragma once

#include <complex>
#include <numbers>

namespace xklt::detail::spectral {

/// e^{2πi · numerator/denominator}, with whole quarter turns taken off in integers.
inline std::complex<double> turn(long long numerator, long long denominator) {
  const long long reduced = (numerator % denominator + denominator) % denominator;
  const long long quarters = (4 * reduced + denominator / 2) / denominator;
  const auto rest = static_cast<double>(4 * reduced - quarters * denominator);
  const auto z = std::polar(1.0, std::numbers::pi / 2 * rest / static_cast<double>(denominator));
  const std::complex<double> turned[] = {z, {-z.imag(), z.real()}, -z, {z.imag(), -z.real()}};
  return turned[quarters % 4];
}

/// Appends the real part and then the imaginary part.
template <class Table>
void append(Table& table, std::complex<double> z) {
  table.push_back(static_cast<typename Table::value_type>(z.real()));
  table.push_back(static_cast<typename Table::value_type>(z.imag()));
}

}  // namespace xklt::detail::spectral
