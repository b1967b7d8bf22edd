#include "spectral/interpolation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace xklt::detail::spectral {

Interpolation::Interpolation(const Source& source, std::ptrdiff_t bins, Window window)
    : bins_(bins), window_(window), stationary_(source.folds()) {
  const auto n = static_cast<long long>(source.n);
  rows_.reserve(source.n);
  for (std::size_t m = 0; m < source.n; ++m) {
    const Mode row = mode(source, m);
    const long long product = row.index * bins;
    const double rest = static_cast<double>(product % n) + row.offset * static_cast<double>(bins);
    rows_.push_back({static_cast<std::ptrdiff_t>(product / n), rest / static_cast<double>(n) - 0.5,
                     std::polar(row.amplitude, std::numbers::pi * (row.offset / 2 - row.phase))});
  }
}

bool Interpolation::vanishes(const Diagonal& diagonal) const {
  return stationary_ && (diagonal.shift & 1) != diagonal.column_channel;
}

double Interpolation::entry(const Diagonal& diagonal, std::ptrdiff_t m) const {
  const Row& row = rows_[m];
  const auto j = m + diagonal.shift;
  const auto distance = [&](std::ptrdiff_t bin) {
    return static_cast<double>(row.whole - bin) + row.fraction;
  };
  const auto image = [&](std::ptrdiff_t bin) {
    return 2 * std::fabs(distance(bin)) < window_.taps ? value(window_, distance(bin)) : 0;
  };
  // Bins past either end are mirror images: X(−ω) = X(ω)* and X(2π − ω) = (−1)^(n−1) X(ω)*.
  const double images = image(-1 - j) + (rows_.size() % 2 == 1 ? 1 : -1) * image(2 * bins_ - 1 - j);
  const std::complex<double> weight = row.gain * value(window_, distance(j)) +
                                      std::conj(row.gain) * (m % 2 == 0 ? images : -images);
  // Re(i^−shift · weight · i^channel)
  const double parts[] = {weight.real(), weight.imag(), -weight.real(), -weight.imag()};
  return parts[(diagonal.shift - diagonal.column_channel) & 3];
}

Range Interpolation::shifts(Range rows, Range bins) const {
  Range all{std::numeric_limits<std::ptrdiff_t>::max(), std::numeric_limits<std::ptrdiff_t>::min()};
  const double reach = 0.5 * window_.taps;
  for (auto m = rows.begin; m < rows.end; ++m) {
    const Row& row = rows_[m];
    const auto first =
        row.whole + static_cast<std::ptrdiff_t>(std::floor(row.fraction - reach)) + 1;
    const auto end = row.whole + static_cast<std::ptrdiff_t>(std::ceil(row.fraction + reach));
    const Range met{std::max(first, bins.begin), std::min(end, bins.end)};
    if (met.size() <= 0) continue;
    all = {std::min(all.begin, met.begin - m), std::max(all.end, met.end - m)};
  }
  return all.begin < all.end ? all : Range{0, 0};
}

Range Interpolation::readers(Range bins) const {
  const auto first_past = [&](std::ptrdiff_t bin) {
    const auto before = [&](const Row& row) {
      return static_cast<double>(row.whole - bin) + row.fraction <= 0;
    };
    return std::partition_point(rows_.begin(), rows_.end(), before) - rows_.begin();
  };
  return {first_past(bins.begin - window_.taps), first_past(bins.end + window_.taps)};
}

}  // namespace xklt::detail::spectral
