#include "measure/covariance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace analyzer {
namespace {

/// Every (i, k) with i ≤ k < n.
std::vector<std::pair<std::size_t, std::size_t>> pairs_below(std::size_t n) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = i; k < n; ++k) pairs.emplace_back(i, k);
  }
  return pairs;
}

/// One row or column of a window, which starts at `line`.
void predict_line(double* line, std::size_t stride, std::size_t n, Kind kind, double rho) {
  const bool reversed = kind == Kind::residual_reversed;
  double prediction = line[reversed ? n * stride : 0];
  for (std::size_t distance = 1; distance <= n; ++distance) {
    prediction *= rho;
    line[(reversed ? n - distance : distance) * stride] -= prediction;
  }
}

}  // namespace

BlockCovariance block_covariance(const Matrix& windows, const Tiling& tiling) {
  const std::size_t side = tiling.window_side(0);
  const std::size_t left = tiling.predicted() && tiling.kind == Kind::residual ? 1 : 0;
  const std::size_t top = tiling.shape == Shape::picture ? left : 0;
  const auto at = [&](std::size_t i, std::size_t j) { return (top + i) * side + left + j; };

  const auto rows = pairs_below(tiling.sides[1]);
  const auto columns = pairs_below(tiling.sides[0]);
  Matrix vertical = zeros(rows.size(), columns.size());
  auto entry = vertical.entries.begin();
  for (const auto& [i, k] : rows) {
    for (const auto& [j, l] : columns) {
      *entry++ = (windows(at(i, j), at(k, l)) + windows(at(i, l), at(k, j))) / 2;
    }
  }
  return {tiling.sides, {transposed(vertical), std::move(vertical)}};
}

BlockCovariance pooled(const BlockCovariance& a, const BlockCovariance& b, double share) {
  BlockCovariance both = a;
  for (std::size_t d = 0; d < 2; ++d) {
    std::vector<double>& entries = both.pairs[d].entries;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      entries[k] = share * entries[k] + (1 - share) * b.pairs[d].entries[k];
    }
  }
  return both;
}

/// P C Pᵀ = (C Pᵀ)ᵀ Pᵀ, and each row of C Pᵀ is a window less its prediction.
void subtract_prediction(Matrix& windows, const Tiling& tiling, const std::vector<double>& rho) {
  const std::size_t side = tiling.window_side(0);
  const auto predict_rows = [&] {
    for (std::size_t r = 0; r < windows.rows; ++r) {
      for (std::size_t k = 0; k < windows.columns; k += side) {
        predict_line(&windows(r, k), 1, tiling.sides[0], tiling.kind, rho[0]);
      }
      if (rho.size() == 1) continue;
      for (std::size_t k = 0; k < side; ++k) {
        predict_line(&windows(r, k), side, tiling.sides[1], tiling.kind, rho[1]);
      }
    }
  };
  predict_rows();
  windows = transposed(windows);
  predict_rows();
}

Matrix slices(const BlockCovariance& covariance, std::size_t direction, const Matrix& across) {
  const auto pairs_across = pairs_below(across.columns);
  Matrix weights = zeros(across.rows, pairs_across.size());
  auto weight = weights.entries.begin();
  for (std::size_t m = 0; m < across.rows; ++m) {
    for (const auto& [i, k] : pairs_across) {
      *weight++ = (i == k ? 1 : 2) * across(m, i) * across(m, k);
    }
  }
  const Matrix packed = times_transposed(weights, covariance.pairs[direction]);

  const std::size_t n = covariance.sides[direction];
  const auto pairs_along = pairs_below(n);
  Matrix result = zeros(across.rows * n, n);
  auto entry = packed.entries.begin();
  for (std::size_t m = 0; m < across.rows; ++m) {
    for (const auto& [j, l] : pairs_along) result(m * n + j, l) = result(m * n + l, j) = *entry++;
  }
  return result;
}

Matrix marginal(const BlockCovariance& covariance, std::size_t direction) {
  const std::size_t n = covariance.sides[direction];
  const std::size_t lines = covariance.sides[1 - direction];
  const auto pairs_across = pairs_below(lines);
  std::vector<std::size_t> own_pairs;  // Of a line with itself.
  for (std::size_t p = 0; p < pairs_across.size(); ++p) {
    if (pairs_across[p].first == pairs_across[p].second) own_pairs.push_back(p);
  }
  Matrix mean = zeros(n, n);
  std::size_t row = 0;
  for (const auto& [j, l] : pairs_below(n)) {
    for (const std::size_t p : own_pairs)
      mean(j, l) += covariance.pairs[direction](row, p) / double(lines);
    mean(l, j) = mean(j, l);
    ++row;
  }
  return mean;
}

/// diag(W S Wᵀ) for each slice S.
std::vector<double> variances(const Matrix& slices, const Matrix& along) {
  const std::size_t n = along.rows;
  const Matrix half = times_transposed(along, slices);
  std::vector<double> result(slices.rows);
  for (std::size_t first = 0; first < slices.rows; first += n) {
    for (std::size_t m = 0; m < n; ++m) {
      for (std::size_t k = 0; k < n; ++k) result[first + m] += half(m, first + k) * along(m, k);
    }
  }
  return result;
}

// For a sinusoid w, the product w[j] w[l] is a function of j + l plus a function of d = |j − l|.
// With D(s) = w[⌊s/2⌋] w[⌈s/2⌉], that makes it D(j + l) + (w[0] w[d] − D(d)). So wᵀ S w needs only
// the 2n − 1 sums of S with j + l fixed, and then the n sums with d fixed.
Matrix diagonal_sums(const Matrix& slices) {
  const std::size_t n = slices.columns;
  Matrix sums = zeros(slices.rows / n, 3 * n - 1);
  for (std::size_t m = 0; m < sums.rows; ++m) {
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t l = 0; l < n; ++l) {
        sums(m, j + l) += slices(m * n + j, l);
        sums(m, 2 * n - 1 + (j < l ? l - j : j - l)) += slices(m * n + j, l);
      }
    }
  }
  return sums;
}

std::vector<double> sinusoid_variances(const Matrix& diagonal_sums, const Matrix& along) {
  const std::size_t n = along.rows;
  Matrix weights = zeros(n, 3 * n - 1);
  for (std::size_t m = 0; m < n; ++m) {
    for (std::size_t s = 0; s < 2 * n - 1; ++s) {
      weights(m, s) = along(m, s / 2) * along(m, (s + 1) / 2);
    }
    for (std::size_t d = 0; d < n; ++d) {
      weights(m, 2 * n - 1 + d) = along(m, 0) * along(m, d) - weights(m, d);
    }
  }
  return times_transposed(diagonal_sums, weights).entries;
}

double coding_gain(const std::vector<double>& variances) {
  const auto count = double(variances.size());
  const double mean = std::accumulate(variances.begin(), variances.end(), 0.0) / count;
  double sum = 0;
  for (const double variance : variances) {
    sum += std::log10(std::max(mean, least_variance) / std::max(variance, least_variance));
  }
  return 10 * sum / count;
}

}  // namespace analyzer
