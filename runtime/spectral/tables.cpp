#include "spectral/tables.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <type_traits>

#include "spectral/interpolation.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {
namespace {

using std::numbers::pi;

/// The least multiple of `unit` from `least` on that has no prime factor past 7.
std::ptrdiff_t smooth_length(std::ptrdiff_t least, std::ptrdiff_t unit) {
  for (auto length = round_up(least, unit);; length += unit) {
    auto rest = length;
    for (const int prime : {2, 3, 5, 7}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

/// The shortest window that keeps the tolerance. A short transform has large entries, whose
/// absolute error needs one tap more.
template <class T>
Window window_for(const Problem& problem) {
  const int full = (std::is_same_v<T, float> ? 8 : 16) + (problem.source.n <= 64 ? 1 : 0);
  Window window{3};
  while (window.taps < full && 4 * error(window) > problem.tolerance) ++window.taps;
  return window;
}

template <class T>
BandFormat format_for(const Source& source, std::ptrdiff_t bins, Window window,
                      std::ptrdiff_t block_rows) {
  const auto n = static_cast<double>(source.n);
  // Where there are more bins than rows, the window slides across the diagonals. The degree of a
  // polynomial grows with the slide along its segment.
  const double slide = static_cast<double>(bins) / n - 1;
  std::ptrdiff_t rows = slide * 128 < 0.75 ? 128 : slide * 64 < 1.25 ? 64 : 32;
  // While a table stays in the second cache, reading it costs what a few terms do.
  const double table_bytes = n * window.taps * sizeof(T) * (source.kind == XKLT_STATIONARY ? 1 : 2);
  int most_terms = table_bytes <= 300e3 ? 4 : 18;
  return {block_rows, std::max(rows, block_rows), most_terms,
          std::max(error(window) / 8, 2.5e-15) * std::sqrt(2 / n)};
}

/// e^{2πi · numerator/denominator}, with whole quarter turns taken off in integers.
std::complex<double> turn(long long numerator, long long denominator) {
  const long long reduced = (numerator % denominator + denominator) % denominator;
  const long long quarters = (4 * reduced + denominator / 2) / denominator;
  const auto rest = static_cast<double>(4 * reduced - quarters * denominator);
  const auto z = std::polar(1.0, pi / 2 * rest / static_cast<double>(denominator));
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

}  // namespace

template <class T>
Tables<T> make_tables(const Problem& problem, std::ptrdiff_t block_rows) {
  const Source& source = problem.source;
  const auto n = static_cast<std::ptrdiff_t>(source.n);
  const auto bins = smooth_length(std::max<std::ptrdiff_t>(n, 16), line<T>);
  const Window window = window_for<T>(problem);

  const auto modulation = [&](long long k) {
    const double nu = pi * static_cast<double>(2 * k + 1 - n) / static_cast<double>(2 * bins);
    const double sign = source.rho < 0 && k % 2 == 1 ? -1 : 1;
    return turn(k, 4 * bins) * (sign / spectrum(window, nu));
  };
  // i^j e^{−iω_j (n − 1)/2}, less one factor i at the odd bins, which reading backwards supplies.
  const auto fine = [&](long long j) {
    return turn(2 * bins * (j - j % 2) - (2 * j + 1) * (n - 1), 8 * bins);
  };
  const auto coarse = [&](long long i) { return turn(-i * fine_bins * (n - 1), 4 * bins); };

  const Interpolation matrix(source, bins, window);
  const BandFormat format = format_for<T>(source, bins, window, block_rows);
  return {n,
          bins,
          tabulate<T>(n, modulation),
          tabulate<T>(round_up(bins, fine_bins) / fine_bins, coarse),
          tabulate<T>(fine_bins, fine),
          make_band<T>(matrix, format),
          make_band<T>(Transposed(matrix), format)};
}

template Tables<float> make_tables(const Problem&, std::ptrdiff_t);
template Tables<double> make_tables(const Problem&, std::ptrdiff_t);

}  // namespace xklt::detail::spectral
