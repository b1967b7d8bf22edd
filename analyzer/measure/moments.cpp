#include "measure/moments.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

namespace analyzer {

namespace {
constexpr std::size_t windows_in_batch = 256;
}

Moments::Moments(Blocks blocks, Shape shape) : blocks_(blocks) {
  if (shape == Shape::picture && blocks.n > max_block_side) {
    throw std::runtime_error("-n " + std::to_string(blocks.n) +
                             " is too large for a picture: give a block side of at most " +
                             std::to_string(max_block_side));
  }
  statistics_.shape = shape;
  recent_.resize(shape == Shape::picture ? window_side(blocks) : 1);
  window_sum_.resize(recent_.size() * window_side(blocks));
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
  if (statistics_.shape == Shape::series) {
    add_to_series(samples);
  } else {
    add_to_picture(samples);
  }
}

/// Blocks lie on the multiples of n, whichever side their boundary is on.
bool Moments::ends_window(std::uint64_t position) const {
  const std::uint64_t overhang = blocks_.kind == Kind::residual_reversed ? 1 : 0;
  return position >= window_side(blocks_) && (position - overhang) % blocks_.n == 0;
}

void Moments::fit_range(std::span<const double> samples) {
  double lowest = lowest_;
  double highest = highest_;
  for (const double x : samples) {
    if (!std::isfinite(x)) continue;
    lowest = std::min(lowest, x);
    highest = std::max(highest, x);
  }
  lowest_ = lowest;
  highest_ = highest;

  if (const double peak = std::max(-lowest, highest); peak * scale_ > 0x1p100) {
    flush();
    const double scale = std::ldexp(1.0, -std::ilogb(peak));
    const double ratio = scale / scale_;
    scale_ = scale;
    for (double* x : {&pivot_, &sum_, &pairs_[0].sum, &pairs_[1].sum}) *x *= ratio;
    for (double* x : {&squares_, &pairs_[0].products, &pairs_[1].products}) *x *= ratio * ratio;
    for (double& x : window_sum_) x *= ratio;
    for (double& x : window_products_.entries) x *= ratio * ratio;
  }

  if (statistics_.samples > 0) return;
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
    if (ends_window(++position_)) {
      take_window(run.size());
      run.assign(1, x);
    }
  }
}

void Moments::add_to_picture(std::span<const double> row) {
  if (position_ > 0) add_pairs(pairs_[1], recent_.back().data(), row.data(), row.size());
  std::rotate(recent_.begin(), recent_.begin() + 1, recent_.end());
  recent_.back().assign(row.begin(), row.end());
  if (!ends_window(++position_)) return;
  std::size_t end = blocks_.n;
  while (!ends_window(end)) ++end;
  for (; end <= row.size(); end += blocks_.n) take_window(end);
}

void Moments::take_window(std::size_t end) {
  const std::size_t size = window_sum_.size();
  const std::size_t side = window_side(blocks_);
  batch_.resize(batch_.size() + size);
  const std::span<double> window = std::span(batch_).last(size);
  auto out = window.begin();
  for (const std::vector<double>& row : recent_) {
    for (std::size_t k = end - side; k < end; ++k) *out++ = centred(row[k]);
  }
  if (!std::ranges::all_of(window, [](double x) { return std::isfinite(x); })) {
    batch_.resize(batch_.size() - size);
    return;
  }
  for (std::size_t k = 0; k < size; ++k) window_sum_[k] += window[k];
  ++statistics_.blocks;
  if (batch_.size() == windows_in_batch * size) flush();
}

void Moments::flush() {
  if (batch_.empty()) return;
  const std::size_t size = window_sum_.size();
  if (window_products_.rows == 0) window_products_ = zeros(size, size);
  add_outer_products(window_products_, batch_);
  batch_.clear();
}

Statistics Moments::finish() && {
  flush();
  Statistics result = std::move(statistics_);
  result.constant = lowest_ == highest_;
  result.rho.resize(result.shape == Shape::picture ? 2 : 1);
  if (result.samples == 0 || result.constant) return result;

  const double mean = sum_ / double(result.samples);
  const auto about_mean = [mean](double products, double sum, double count) {
    return (products - mean * sum) / count + mean * mean;
  };
  const double variance = about_mean(squares_, 2 * sum_, double(result.samples));
  if (variance <= 0) {
    result.constant = true;
    return result;
  }
  for (std::size_t d = 0; d < result.rho.size(); ++d) {
    const auto [count, sum, products] = pairs_[d];
    if (count == 0) continue;
    // The two means run over different samples, so their ratio can pass 1.
    result.rho[d] = std::clamp(about_mean(products, sum, count) / variance, -1.0, 1.0);
  }

  Matrix& c = result.covariance = std::move(window_products_);
  for (std::size_t i = 0; i < c.rows; ++i) {
    for (std::size_t j = i; j < c.rows; ++j) {
      c(j, i) = c(i, j) =
          about_mean(c(i, j), window_sum_[i] + window_sum_[j], double(result.blocks)) / variance;
    }
  }
  return result;
}

}  // namespace analyzer
