#include "factor/bind.hpp"

#include <cmath>
#include <map>
#include <string>

#include "derive/eigenbasis.hpp"

namespace xklt {
namespace {

/// The eigenvectors a of K′ against the eigenvectors b of K, which differs from K′ at the ends
/// alone. Then a·b = aᵀ(K′ − K)b / (z′ − z), the paper's Cauchy form. Where a root all but meets
/// a pole, that is 0/0 and the plain sum takes over.
Matrix cauchy_stage(const Spectrum& to, Spectrum from) {
  const Matrix rows = eigenvectors(to);
  Matrix columns = eigenvectors(from);
  const std::size_t last = rows.size() - 1;
  if (columns.size() == last) {  // The centre sample borders K as an uncoupled coordinate.
    for (auto& column : columns) column.emplace_back(0);
    columns.push_back(identity(last + 1).back());
    from.diagonal.emplace_back(0);
    from.beside.emplace_back(0);
    from.roots.emplace_back(0);
  }
  const Real at_first = to.diagonal[0] - from.diagonal[0];
  const Real at_last = to.diagonal[last] - from.diagonal[last];
  const Real beside_last = to.beside[last - 1] - from.beside[last - 1];
  Matrix stage(last + 1);
  for (std::size_t i = 0; i <= last; ++i) {
    for (std::size_t m = 0; m <= last; ++m) {
      const auto& a = rows[i];
      const auto& b = columns[m];
      const Real gap = to.roots[i] - from.roots[m];
      const Real coupling = at_first * a[0] * b[0] + at_last * a[last] * b[last] +
                            beside_last * (a[last] * b[last - 1] + a[last - 1] * b[last]);
      stage[i].push_back(cln::abs(gap) * 1000000 < 1 ? dot(a, b) : coupling / gap);
    }
  }
  return stage;
}

Matrix matrix_of(const Factor& factor, int digits) {
  const Block& to = *factor.to;
  if (!factor.from) return basis(to, digits);
  const Block& from = *factor.from;
  if (to.source.covariance || to.source.alternates() != from.source.alternates()) {
    return times_transposed(basis(to, digits), basis(from, digits));
  }
  // The signs (−1)^k cancel between two bases that alternate, but stay on the centre sample.
  Matrix stage = cauchy_stage(spectrum(to, digits), spectrum(from, digits));
  if (factor.role == Role::arrowhead && to.source.alternates() && factor.size % 2 == 0) {
    for (auto& row : stage) row.back() = -row.back();
  }
  return stage;
}

MatrixOf<double> rounded_matrix(const Factor& factor) {
  if (!factor.matrix.empty()) return rounded(factor.matrix);
  const int n = factor.size;
  MatrixOf<double> matrix(n, std::vector<double>(n));
  if (is_permutation(factor.role)) {
    for (int k = 0; k < n; ++k) matrix[destination(factor, k)][k] = 1;
    return matrix;
  }
  const double weight = std::sqrt(0.5);
  const double mirrored = factor.alternation == Alternation::on ? -weight : weight;
  if (n % 2 == 1) matrix[n / 2][n / 2] = 1;
  for (int k = 0, difference = (n + 1) / 2; k < n / 2; ++k, ++difference) {
    matrix[k][k] = matrix[difference][k] = weight;
    matrix[k][n - 1 - k] = mirrored;
    matrix[difference][n - 1 - k] = -mirrored;
  }
  return matrix;
}

}  // namespace

Factorization bind(Factorization product, int digits) {
  std::map<std::string, Matrix> known;
  for (Stage& stage : product.stages) {
    for (Factor& factor : stage) {
      if (!factor.to) continue;
      Matrix& matrix = known[factor.name];
      if (matrix.empty()) matrix = matrix_of(factor, digits);
      factor.matrix = matrix;
    }
  }
  return product;
}

MatrixOf<double> multiply_out(const Factorization& product) {
  MatrixOf<double> result = identity<double>(product.size);
  for (const Stage& stage : product.stages) {
    for (const Factor& factor : stage) {
      const auto matrix = rounded_matrix(factor);
      const int size = static_cast<int>(matrix.size());
      const auto row = [&](int i) -> auto& { return result[factor.offset + place(factor, i)]; };
      MatrixOf<double> before(size, std::vector<double>(product.size));
      for (int i = 0; i < size; ++i) before[i].swap(row(i));
      for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) {
          if (matrix[i][j] == 0) continue;
          for (int k = 0; k < product.size; ++k) row(i)[k] += matrix[i][j] * before[j][k];
        }
      }
    }
  }
  return result;
}

}  // namespace xklt
