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
BlockCovariance block_covariance(const Matrix& windows, Blocks blocks, Shape shape);

/// Takes from each sample, in each direction in turn, ρ^distance times its boundary sample.
void subtract_prediction(Matrix& windows, Blocks blocks, const std::vector<double>& rho);

/// The covariance along a direction of each output of the transform across it, one below another.
Matrix slices(const BlockCovariance& covariance, std::size_t direction, const Matrix& across);

/// The mean covariance of the blocks' rows (direction 0) or columns (1).
Matrix marginal(const BlockCovariance& covariance, std::size_t direction);

/// Of every coefficient, when `along` transforms the slices.
std::vector<double> variances(const Matrix& slices, const Matrix& along);

}  // namespace analyzer
