// Dense matrices, and the three operations on them that Eigen does for us.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace analyzer {

struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> entries;  ///< Row by row.

  double& operator()(std::size_t i, std::size_t j) { return entries[i * columns + j]; }
  double operator()(std::size_t i, std::size_t j) const { return entries[i * columns + j]; }
};

Matrix zeros(std::size_t rows, std::size_t columns);
Matrix identity(std::size_t n);
Matrix transposed(const Matrix& a);

/// a bᵀ
Matrix times_transposed(const Matrix& a, const Matrix& b);

/// Adds x xᵀ to the upper triangle of `sum`, for each of the vectors x that stand end to end.
void add_outer_products(Matrix& sum, std::span<const double> vectors);

/// One in each row.
Matrix eigenvectors(const Matrix& symmetric);

}  // namespace analyzer
