// Square matrices in double, and the fixed stages as the paper defines them.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/oracle.hpp"

namespace dense {

struct Dense {
  std::vector<std::vector<double>> rows;

  [[nodiscard]] int size() const { return static_cast<int>(rows.size()); }
  double operator()(int i, int j) const { return rows[i][j]; }
};

template <class Entry>
Dense square(int n, Entry entry) {
  Dense result{std::vector(n, std::vector<double>(n))};
  for (int i = 0; i < n * n; ++i) result.rows[i / n][i % n] = entry(i / n, i % n);
  return result;
}

inline Dense unit(int n) {
  return square(n, [](int i, int j) { return i == j; });
}

inline Dense transpose(const Dense& a) {
  return square(a.size(), [&](int i, int j) { return a(j, i); });
}

inline Dense operator*(const Dense& a, const Dense& b) {
  return square(a.size(), [&](int i, int j) {
    double sum = 0;
    for (int k = 0; k < a.size(); ++k) sum += a(i, k) * b.rows.at(k)[j];
    return sum;
  });
}

/// The direct sum.
inline Dense operator&(const Dense& a, const Dense& b) {
  const int m = a.size();
  return square(m + b.size(), [&](int i, int j) {
    return (i < m) != (j < m) ? 0 : i < m ? a(i, j) : b(i - m, j - m);
  });
}

/// Sums of mirrored samples, the centre, and their differences.
inline Dense butterfly(int n) {
  return square(n, [n](int i, int j) -> double {
    const bool is_sum = i < (n + 1) / 2;
    const int k = is_sum ? i : i - (n + 1) / 2;
    if (2 * k + 1 == n) return j == k;
    return std::sqrt(0.5) * (j == k ? 1 : j != n - 1 - k ? 0 : is_sum ? 1 : -1);
  });
}

inline Dense interleave(int n) {
  return square(n, [n](int i, int j) { return j == i / 2 + i % 2 * ((n + 1) / 2); });
}

inline Dense dct_ii(int n) {
  return square(n, [n](int m, int k) {
    return std::sqrt((m == 0 ? 1.0 : 2.0) / n) * std::cos(M_PI * m * (2 * k + 1) / (2 * n));
  });
}

inline Dense dst_vii(int m) {
  return square(m, [m](int i, int k) {
    return 2 / std::sqrt(2 * m + 1) * std::sin(M_PI * (2 * i + 1) * (k + 1) / (2 * m + 1));
  });
}

inline Dense dst_i(int n) {
  return square(n, [n](int m, int k) {
    return std::sqrt(2.0 / (n + 1)) * std::sin(M_PI * (m + 1) * (k + 1) / (n + 1));
  });
}

/// The oracle's transform.
inline Dense eigenvectors(int n, double rho, oracle::Kind kind = oracle::Kind::stationary) {
  return square(n, oracle::basis(n, rho, kind));
}

/// The sum of the entries' distances, which keeps a NaN.
inline double distance(const Dense& a, const Dense& b) {
  double sum = std::abs(a.size() - b.size());
  for (int i = 0; i < a.size(); ++i) {
    for (int j = 0; j < a.size(); ++j) sum += std::fabs(a(i, j) - b.rows.at(i)[j]);
  }
  return sum;
}

}  // namespace dense
