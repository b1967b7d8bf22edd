#include "spectral/interpolation.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

#include "spectral/least_squares.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {

Interpolation::Interpolation(const Source& source, std::ptrdiff_t bins, Window window,
                             Weights weights)
    : source_(source), bins_(bins), window_(window) {
  assert(bins % 2 == 0 && bins >= static_cast<std::ptrdiff_t>(source.n) && bins >= window.taps);
  if (weights == Weights::fewest) {
    window_.taps = (window.taps - 1) | 1;
    fewest_ = least_squares_weights(window_);
  }
  const auto n = static_cast<long long>(source.n);
  rows_.reserve(source.n);
  for (std::size_t m = 0; m < source.n; ++m) {
    const Mode row = mode(source, m);
    const long long product = row.index * bins;
    const auto whole = static_cast<std::ptrdiff_t>(product / n);
    const double rest = static_cast<double>(product % n) + row.offset * static_cast<double>(bins);
    const double fraction = rest / static_cast<double>(n) - 0.5;
    // With a bin for each row, a frequency halfway to the next bin still counts as nearest its own.
    const auto first = bins == n && !fewest_.empty()
                           ? -(taps() / 2)
                           : static_cast<int>(std::floor(fraction - 0.5 * taps())) + 1;
    // |δ| ≤ π/4, so the tilt is at most 1.
    const double delta = std::numbers::pi * (row.offset / 2 - row.phase);
    rows_.push_back(
        {whole + first, whole, fraction, row.amplitude * std::cos(delta), -std::tan(delta)});
  }
}

std::vector<double> Interpolation::gains() const {
  std::vector<double> gains(bins_);
  for (std::ptrdiff_t k = 0; 2 * k < n(); ++k) {
    const auto t = static_cast<double>(2 * k - (n() - 1)) / 2;
    gains[k] = gains[n() - 1 - k] =
        1 / spectrum(window_, std::numbers::pi * t / static_cast<double>(bins_));
  }
  for (std::ptrdiff_t k = 1; source_.alternating && k < n(); k += 2) gains[k] = -gains[k];
  return gains;
}

std::complex<double> Interpolation::twiddle(std::ptrdiff_t piece, std::ptrdiff_t k) const {
  const long long s = piece;
  return turn(2 * (s + 1) * bins_ + (2 * s + 1) * (2 * k - (n() - 1)), 8LL * bins_);
}

Range Interpolation::readers(Range bins) const {
  const auto first_from = [&](std::ptrdiff_t bin) {
    const auto is_before = [&](const Row& row) { return row.first_bin < bin; };
    return std::partition_point(rows_.begin(), rows_.end(), is_before) - rows_.begin();
  };
  return {first_from(bins.begin - window_.taps + 1), first_from(bins.end)};
}

double Interpolation::weight(std::ptrdiff_t m, std::ptrdiff_t j) const {
  const Row& row = rows_[m];
  const bool is_negated_image = j >= bins_ && n() % 2 == 0;
  // Along a row, the powers of i change the sign at every second bin.
  const bool is_negated_diagonal = ((j - m + 1) & 2) != 0;
  const double sign = is_negated_diagonal == is_negated_image ? 1 : -1;
  const auto offset_from = [&](std::ptrdiff_t bin) {
    return static_cast<double>(row.whole - bin) + row.fraction;
  };
  if (fewest_.empty()) return sign * row.scale * value(window_, offset_from(j));
  const auto nearest = row.first_bin + taps() / 2;
  if (std::abs(j - nearest) > taps() / 2) return 0;
  const double u = j < nearest ? -offset_from(nearest) : offset_from(nearest);
  return sign * row.scale * evaluate(fewest_[std::abs(j - nearest)], u);
}

}  // namespace xklt::detail::spectral
