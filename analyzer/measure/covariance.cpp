#include "measure/covariance.hpp"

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
void predict_line(double* line, std::size_t stride, Blocks blocks, double rho) {
  const bool reversed = blocks.kind == Kind::residual_reversed;
  double prediction = line[reversed ? blocks.n * stride : 0];
  for (std::size_t distance = 1; distance <= blocks.n; ++distance) {
    prediction *= rho;
    line[(reversed ? blocks.n - distance : distance) * stride] -= prediction;
  }
}

}  // namespace

BlockCovariance block_covariance(const Matrix& windows, Blocks blocks, Shape shape) {
  const std::size_t side = window_side(blocks);
  const std::size_t height = shape == Shape::picture ? blocks.n : 1;
  const std::size_t left = blocks.kind == Kind::residual ? 1 : 0;
  const std::size_t top = shape == Shape::picture ? left : 0;
  const auto at = [&](std::size_t i, std::size_t j) { return (top + i) * side + left + j; };

  const auto rows = pairs_below(height);
  const auto columns = pairs_below(blocks.n);
  Matrix vertical = zeros(rows.size(), columns.size());
  auto entry = vertical.entries.begin();
  for (const auto& [i, k] : rows) {
    for (const auto& [j, l] : columns) {
      *entry++ = (windows(at(i, j), at(k, l)) + windows(at(i, l), at(k, j))) / 2;
    }
  }
  return {{blocks.n, height}, {transposed(vertical), std::move(vertical)}};
}

/// P C Pᵀ = (C Pᵀ)ᵀ Pᵀ, and each row of C Pᵀ is a window less its prediction.
void subtract_prediction(Matrix& windows, Blocks blocks, const std::vector<double>& rho) {
  const std::size_t side = window_side(blocks);
  const auto predict_rows = [&] {
    for (std::size_t r = 0; r < windows.rows; ++r) {
      for (std::size_t k = 0; k < windows.columns; k += side) {
        predict_line(&windows(r, k), 1, blocks, rho[0]);
      }
      if (rho.size() == 1) continue;
      for (std::size_t k = 0; k < side; ++k) predict_line(&windows(r, k), side, blocks, rho[1]);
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
  const Matrix each = slices(covariance, direction, identity(lines));
  Matrix mean = zeros(n, n);
  for (std::size_t k = 0; k < each.entries.size(); ++k) {
    mean.entries[k % (n * n)] += each.entries[k] / double(lines);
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

}  // namespace analyzer
