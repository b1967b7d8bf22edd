// The coefficient variances of any separable transform, from the covariance of the blocks.
#pragma once

#include <array>
#include <vector>

#include "measure/matrix.hpp"
#include "measure/moments.hpp"

namespace analyzer {

/// Direction 0 is horizontal and 1 is vertical. A series is a picture of one row.
struct BlockCovariance {
  std::array<std::size_t, 2> sides;
  /// pairs[d] has a row for each pair j ≤ l of places along d, and a column for each pair i ≤ k
  /// across it. An entry is (E x_ij x_kl + E x_il x_kj)/2: no separable transform sees more.
  std::array<Matrix, 2> pairs;
};

/// The blocks within the windows.
BlockCovariance block_covariance(const Matrix& windows, const Tiling& tiling);

/// Of the blocks of both, where `a` has this share of them.
BlockCovariance pooled(const BlockCovariance& a, const BlockCovariance& b, double share);

/// Takes from each sample, in each direction in turn, ρ^distance times its boundary sample.
void subtract_prediction(Matrix& windows, const Tiling& tiling, const std::vector<double>& rho);

/// The covariance along a direction of each output of the transform across it, one below another.
Matrix slices(const BlockCovariance& covariance, std::size_t direction, const Matrix& across);

/// The mean covariance of the blocks' rows (direction 0) or columns (1).
Matrix marginal(const BlockCovariance& covariance, std::size_t direction);

/// Of every coefficient, when `along` transforms the slices.
std::vector<double> variances(const Matrix& slices, const Matrix& along);

/// The sums of each slice along its diagonals and antidiagonals, in one row for each slice.
Matrix diagonal_sums(const Matrix& slices);

/// As `variances` in n times fewer operations, where each row of `along` is a sinusoid.
std::vector<double> sinusoid_variances(const Matrix& diagonal_sums, const Matrix& along);

/// Of the signal's variance. Rounding leaves about 1e-15 in a variance that is truly zero.
inline constexpr double least_variance = 1e-12;

/// 10 log₁₀ of the arithmetic over the geometric mean.
double coding_gain(const std::vector<double>& variances);

}  // namespace analyzer
