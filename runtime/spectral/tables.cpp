#include "spectral/tables.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "spectral/fft.hpp"
#include "spectral/interpolation.hpp"

namespace xklt::detail::spectral {
namespace {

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
  // The degree of a polynomial grows with the way that the window moves along its segment. It
  // drifts with the modes' offsets, by about 1/n a row, and slides where bins outnumber rows.
  const double slide = static_cast<double>(bins) / n - 1;
  const std::ptrdiff_t rows = slide * 64 > 1.25 ? 32 : n < 65536 || slide * 128 > 0.25 ? 64 : 128;
  // While a table stays in the second cache, reading it costs what three terms do.
  const double table_bytes = n * window.taps * sizeof(T) * (source.folds() ? 1 : 2);
  const int most_terms = table_bytes <= 600e3 ? 3 : 18;
  // Up to 256 each entry has a bound of its own, which leaves no room for the error of a fit.
  const double tolerance = n <= 256 ? 0 : std::max(error(window) / 8, 2.5e-15) * std::sqrt(2 / n);
  return {block_rows, std::max(rows, block_rows), most_terms, tolerance};
}

}  // namespace

template <class T>
Tables<T> make_tables(const Problem& problem, std::ptrdiff_t block_rows) {
  const Source& source = problem.source;
  const auto n = static_cast<std::ptrdiff_t>(source.n);
  const auto bins = fft_length<T>(std::max<std::ptrdiff_t>(n, 16));
  const Window window = window_for<T>(problem);

  // i^j e^{−iω_j (n − 1)/2}, less one factor i at the odd bins, which reading backwards supplies.
  const auto fine = [&](long long j) {
    return turn(2 * bins * (j - j % 2) - (2 * j + 1) * (n - 1), 8 * bins);
  };
  const auto coarse = [&](long long i) { return turn(-i * fine_bins * (n - 1), 4 * bins); };

  const Interpolation matrix(source, bins, window);
  const BandFormat format = format_for<T>(source, bins, window, block_rows);
  return {n,
          bins,
          window,
          tabulate<T>(round_up(bins, fine_bins) / fine_bins, coarse),
          tabulate<T>(fine_bins, fine),
          make_band<T>(matrix, format),
          make_band<T>(Transposed(matrix), format)};
}

template Tables<float> make_tables(const Problem&, std::ptrdiff_t);
template Tables<double> make_tables(const Problem&, std::ptrdiff_t);

}  // namespace xklt::detail::spectral
