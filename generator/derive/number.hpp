// Exact and multiprecision numbers, and dense matrices of them.
#pragma once

#include <cln/float.h>
#include <cln/integer.h>
#include <cln/rational.h>
#include <cln/real.h>

#include <cstddef>
#include <vector>

namespace xklt {

using Rational = cln::cl_RA;

/// A rational, or a float. Arithmetic keeps the precision of its least precise float.
using Real = cln::cl_R;

/// Constants are worked to this many digits, of which at least 60 are right at every length.
inline constexpr int working_digits = 80;

inline Real with_digits(const Real& x, int digits = working_digits) {
  return cln::cl_float(x, cln::float_format(digits));
}

/// 2^(−count/2): the factor that `count` butterflies leave out.
inline Real root_half(int count, int digits = working_digits) {
  const Real whole = cln::expt(Rational(1) / 2, count / 2);
  return count % 2 == 0 ? whole : whole / cln::sqrt(with_digits(2, digits));
}

/// Row by row.
template <class T>
using MatrixOf = std::vector<std::vector<T>>;
using Matrix = MatrixOf<Real>;

template <class T>
Matrix with_digits(const MatrixOf<T>& a, int digits) {
  Matrix result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const T& x : a[i]) result[i].push_back(with_digits(x, digits));
  }
  return result;
}

template <class T = Real>
MatrixOf<T> identity(std::size_t n) {
  MatrixOf<T> result(n, std::vector<T>(n));
  for (std::size_t i = 0; i < n; ++i) result[i][i] = 1;
  return result;
}

template <class T>
T dot(const std::vector<T>& a, const std::vector<T>& b) {
  T sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum = sum + a[k] * b[k];
  return sum;
}

template <class T>
MatrixOf<T> transposed(const MatrixOf<T>& a) {
  MatrixOf<T> result(a.front().size());
  for (const auto& row : a) {
    for (std::size_t j = 0; j < row.size(); ++j) result[j].push_back(row[j]);
  }
  return result;
}

/// a bᵀ
template <class T>
MatrixOf<T> times_transposed(const MatrixOf<T>& a, const MatrixOf<T>& b) {
  MatrixOf<T> result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const auto& row : b) result[i].push_back(dot(a[i], row));
  }
  return result;
}

inline MatrixOf<double> rounded(const Matrix& a) {
  MatrixOf<double> result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (const Real& x : a[i]) result[i].push_back(cln::double_approx(x));
  }
  return result;
}

}  // namespace xklt
