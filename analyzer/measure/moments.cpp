#include "measure/moments.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <string>

namespace analyzer {

namespace {

constexpr std::size_t windows_in_batch = 256;

Tiling square_tiling(Blocks blocks, Shape shape) {
  if (shape == Shape::picture && blocks.n > max_block_side) {
    throw std::runtime_error("-n " + std::to_string(blocks.n) +
                             " is too large for a picture: give a block side of at most " +
                             std::to_string(max_block_side));
  }
  return {shape, {blocks.n, shape == Shape::picture ? blocks.n : 1}, blocks.kind};
}

/// Thue and Morse's sequence, 0110 1001 …, keeps the halves equal in size. It has no period that a
/// season or a stripe could share.
std::size_t half_of(std::uint64_t window) { return std::size_t(std::popcount(window) % 2); }

}  // namespace

Moments::Moments(Blocks blocks, Shape shape) : Moments(square_tiling(blocks, shape)) {}

Moments::Moments(const Tiling& tiling) : recent_(tiling.window_side(1)) {
  statistics_.tiling = tiling;
  for (Sums& sums : sums_) sums.samples.resize(tiling.window_side(0) * tiling.window_side(1));
}

void Moments::end_frame() {
  position_ = 0;
  if (statistics_.tiling.shape == Shape::series) return recent_[0].clear();
  // A place in a video stays in one half, or a still background would be in both. Frames of a few
  // blocks have too few places for that.
  if (recent_.back().size() >= 4 * statistics_.tiling.sides[0]) dealt_ = 0;
}

void Moments::add(std::span<const double> samples) {
  if (samples.empty()) return;
  fit_range(samples);
  double sum = 0;
  double squares = 0;
  std::size_t present = 0;
  for (const double x : samples) {
    if (!std::isfinite(x)) continue;
    sum += centred(x);
    squares += centred(x) * centred(x);
    ++present;
  }
  sum_ += sum;
  squares_ += squares;
  statistics_.samples += present;
  statistics_.missing += samples.size() - present;

  add_pairs(pairs_[0], samples.data(), samples.data() + 1, samples.size() - 1);
  if (statistics_.tiling.shape == Shape::series) {
    add_to_series(samples);
  } else {
    add_to_picture(samples);
  }
}

/// Blocks lie on the multiples of n, whichever side their boundary is on.
bool Moments::ends_window(std::size_t direction, std::uint64_t position) const {
  const Tiling& tiling = statistics_.tiling;
  const bool overhang = tiling.predicted() && tiling.kind == Kind::residual_reversed;
  return position >= tiling.window_side(direction) &&
         (position - (overhang ? 1 : 0)) % tiling.sides[direction] == 0;
}

void Moments::fit_range(std::span<const double> samples) {
  extremes_.add(samples);
  if (const double peak = std::max(-extremes_.low(), extremes_.high()); peak * scale_ > 0x1p100) {
    const double scale = std::ldexp(1.0, -std::ilogb(peak));
    const double ratio = scale / scale_;
    scale_ = scale;
    for (double* x : {&pivot_, &sum_, &pairs_[0].sum, &pairs_[1].sum}) *x *= ratio;
    for (double* x : {&squares_, &pairs_[0].products, &pairs_[1].products}) *x *= ratio * ratio;
    for (Sums& sums : sums_) {
      flush(sums);
      for (double& x : sums.samples) x *= ratio;
      for (double& x : sums.products.entries) x *= ratio * ratio;
    }
  }

  if (statistics_.samples > 0 || statistics_.tiling.dumped) return;
  double count = 0;
  for (const double x : samples) {
    if (std::isfinite(x)) pivot_ += centred(x) / ++count;
  }
}

void Moments::add_pairs(Pairs& pairs, const double* a, const double* b, std::size_t count) const {
  Pairs more;
  for (std::size_t k = 0; k < count; ++k) {
    const double product = centred(a[k]) * centred(b[k]);
    if (!std::isfinite(product)) continue;
    more.count += 1;
    more.sum += centred(a[k]) + centred(b[k]);
    more.products += product;
  }
  pairs = {pairs.count + more.count, pairs.sum + more.sum, pairs.products + more.products};
}

void Moments::add_to_series(std::span<const double> samples) {
  std::vector<double>& run = recent_[0];
  if (position_ > 0) add_pairs(pairs_[0], &run.back(), samples.data(), 1);
  for (const double x : samples) {
    if (!std::isfinite(x)) {
      run.clear();
      position_ = 0;
      continue;
    }
    run.push_back(x);
    if (ends_window(0, ++position_)) {
      take_window(run.size());
      run.assign(1, x);
    }
  }
}

void Moments::add_to_picture(std::span<const double> row) {
  if (position_ > 0) add_pairs(pairs_[1], recent_.back().data(), row.data(), row.size());
  std::rotate(recent_.begin(), recent_.begin() + 1, recent_.end());
  recent_.back().assign(row.begin(), row.end());
  if (!ends_window(1, ++position_)) return;
  const std::size_t width = statistics_.tiling.sides[0];
  std::size_t end = width;
  while (!ends_window(0, end)) ++end;
  for (; end <= row.size(); end += width) take_window(end);
}

void Moments::take_window(std::size_t end) {
  const std::size_t half = half_of(dealt_++);
  Sums& sums = sums_[half];
  const std::size_t size = sums.samples.size();
  const std::size_t side = statistics_.tiling.window_side(0);
  sums.batch.resize(sums.batch.size() + size);
  const std::span<double> window = std::span(sums.batch).last(size);
  auto out = window.begin();
  for (const std::vector<double>& row : recent_) {
    for (std::size_t k = end - side; k < end; ++k) *out++ = centred(row[k]);
  }
  if (!std::ranges::all_of(window, [](double x) { return std::isfinite(x); })) {
    sums.batch.resize(sums.batch.size() - size);
    return;
  }
  for (std::size_t k = 0; k < size; ++k) sums.samples[k] += window[k];
  ++statistics_.blocks;
  ++statistics_.halves[half].blocks;
  if (sums.batch.size() == windows_in_batch * size) flush(sums);
}

void Moments::flush(Sums& sums) {
  if (sums.batch.empty()) return;
  const std::size_t size = sums.samples.size();
  if (sums.products.rows == 0) sums.products = zeros(size, size);
  add_outer_products(sums.products, sums.batch);
  sums.batch.clear();
}

Statistics Moments::finish() && {
  Statistics& result = statistics_;
  const bool dumped = result.tiling.dumped;
  result.constant = extremes_.low() == extremes_.high();
  result.rho.resize(result.tiling.directions());
  if (result.samples == 0 || result.constant) return std::move(result);

  const double mean = dumped ? 0 : sum_ / double(result.samples);
  const auto about_mean = [mean](double products, double sum, double count) {
    return (products - mean * sum) / count + mean * mean;
  };
  const double variance = about_mean(squares_, 2 * sum_, double(result.samples));
  if (variance <= 0) {
    result.constant = true;
    return std::move(result);
  }
  result.wild = extremes_.find_wild(
      result.samples, [&](double x) { return (centred(x) - mean) / std::sqrt(variance); });
  for (std::size_t d = 0; d < result.rho.size(); ++d) {
    const auto [count, sum, products] = pairs_[d];
    if (count == 0) continue;
    // The two means run over different samples, so their ratio can pass 1.
    result.rho[d] = std::clamp(about_mean(products, sum, count) / variance, -1.0, 1.0);
  }

  for (std::size_t h = 0; h < 2; ++h) {
    flush(sums_[h]);
    const std::vector<double>& sums = sums_[h].samples;
    const auto count = double(result.halves[h].blocks);
    Matrix& c = result.halves[h].covariance = std::move(sums_[h].products);
    for (std::size_t i = 0; i < c.rows; ++i) {
      for (std::size_t j = i; j < c.rows; ++j) {
        c(j, i) = c(i, j) = about_mean(c(i, j), sums[i] + sums[j], count) / variance;
      }
    }
  }
  return std::move(result);
}

}  // namespace analyzer
