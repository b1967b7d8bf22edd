// Tables of rotations.
#pragma once

#include <complex>
#include <cstddef>
#include <numbers>

#include "spectral/aligned.hpp"

namespace xklt::detail::spectral {

/// Padded with zeros to whole cache lines.
template <class T>
struct Complexes {
  Aligned<T> re;
  Aligned<T> im;
};

/// e^{2πi · numerator/denominator}, with whole quarter turns taken off in integers.
inline std::complex<double> turn(long long numerator, long long denominator) {
  const long long reduced = (numerator % denominator + denominator) % denominator;
  const long long quarters = (4 * reduced + denominator / 2) / denominator;
  const auto rest = static_cast<double>(4 * reduced - quarters * denominator);
  const auto z = std::polar(1.0, std::numbers::pi / 2 * rest / static_cast<double>(denominator));
  const std::complex<double> turned[] = {z, {-z.imag(), z.real()}, -z, {z.imag(), -z.real()}};
  return turned[quarters % 4];
}

template <class T, class Function>
Complexes<T> tabulate(std::ptrdiff_t count, const Function& f) {
  Complexes<T> table{Aligned<T>(round_up(count, line<T>)), Aligned<T>(round_up(count, line<T>))};
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const std::complex<double> z = f(i);
    table.re[i] = static_cast<T>(z.real());
    table.im[i] = static_cast<T>(z.imag());
  }
  return table;
}

}  // namespace xklt::detail::spectral
