#include "measure/matrix.hpp"

#include <Eigen/Eigenvalues>

namespace analyzer {
namespace {

/// Eigen stores by columns, so it sees the transpose.
Eigen::Map<const Eigen::MatrixXd> transposed_view(const Matrix& a) {
  return {a.entries.data(), Eigen::Index(a.columns), Eigen::Index(a.rows)};
}

Eigen::Map<Eigen::MatrixXd> transposed_view(Matrix& a) {
  return {a.entries.data(), Eigen::Index(a.columns), Eigen::Index(a.rows)};
}

}  // namespace

Matrix zeros(std::size_t rows, std::size_t columns) {
  return {rows, columns, std::vector<double>(rows * columns)};
}

Matrix identity(std::size_t n) {
  Matrix result = zeros(n, n);
  for (std::size_t i = 0; i < n; ++i) result(i, i) = 1;
  return result;
}

Matrix transposed(const Matrix& a) {
  Matrix result = zeros(a.columns, a.rows);
  transposed_view(result) = transposed_view(a).transpose();
  return result;
}

Matrix times_transposed(const Matrix& a, const Matrix& b) {
  Matrix result = zeros(a.rows, b.rows);
  transposed_view(result).noalias() = transposed_view(b).transpose() * transposed_view(a);
  return result;
}

void add_outer_products(Matrix& sum, std::span<const double> vectors) {
  const Eigen::Map<const Eigen::MatrixXd> columns(vectors.data(), Eigen::Index(sum.rows),
                                                  Eigen::Index(vectors.size() / sum.rows));
  transposed_view(sum).selfadjointView<Eigen::Lower>().rankUpdate(columns);
}

Matrix eigenvectors(const Matrix& symmetric) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(transposed_view(symmetric));
  Matrix result = zeros(symmetric.rows, symmetric.rows);
  transposed_view(result) = solver.eigenvectors();
  return result;
}

}  // namespace analyzer
