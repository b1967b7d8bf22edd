#include "support/oracle.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <utility>

namespace oracle {
namespace {

#ifdef __SIZEOF_FLOAT128__
using Quad = __float128;
#else
using Quad = long double;  // It has 113 bits on aarch64.
#endif

template <class Real>
Real magnitude(Real x) {
  return x < 0 ? -x : x;
}

/// K has ones beside this diagonal.
std::vector<long double> diagonal(std::size_t n, Ends ends) {
  std::vector<long double> d(n);
  d.front() += ends.first;
  d.back() += ends.last;
  return d;
}

/// K has ρ in each corner that has no known sample next to it.
Ends corners(long double rho, Kind kind) {
  return {kind == Kind::residual ? 0 : rho, kind == Kind::residual_reversed ? 0 : rho};
}

/// Rising eigenvalues to ten digits, by bisection on Sturm counts.
std::vector<double> rough_eigenvalues(const std::vector<long double>& d) {
  const std::size_t n = d.size();
  std::vector<double> z(n, 0.0123);
  double step = 2;
  for (int round = 0; round < 36; ++round, step /= 2) {
    std::vector<double> pivot(n, INFINITY);
    std::vector<double> below(n);
    for (const long double entry : d) {
      const auto a = static_cast<double>(entry);
      for (std::size_t i = 0; i < n; ++i) {
        pivot[i] = a - z[i] - 1 / pivot[i];
        below[i] += 0.5 - std::copysign(0.5, pivot[i]);
      }
    }
    for (std::size_t i = 0; i < n; ++i) z[i] += below[i] > static_cast<double>(i) ? -step : step;
  }
  return z;
}

/// Overwrites v with (K − z)⁻¹v, by elimination with partial pivoting.
template <class Real>
void solve(const std::vector<long double>& d, Real z, std::vector<Real>& v) {
  struct Row {
    Real a, b, c, v;
  };
  const std::size_t n = d.size();
  std::vector<Row> upper(n);
  upper[0] = {d[0] - z, 1, 0, v[0]};
  for (std::size_t k = 1; k < n; ++k) {
    Row& top = upper[k - 1];
    Row next{1, d[k] - z, 1, v[k]};
    if (magnitude(top.a) < 1) std::swap(top, next);
    const Real f = next.a / top.a;
    upper[k] = {next.b - f * top.b, next.c - f * top.c, 0, next.v - f * top.v};
  }
  if (upper[n - 1].a == 0) upper[n - 1].a = 1e-40;
  Real after = 0;
  Real after_that = 0;
  for (std::size_t k = n; k-- > 0;) {
    v[k] = (upper[k].v - upper[k].b * after - upper[k].c * after_that) / upper[k].a;
    after_that = std::exchange(after, v[k]);
  }
}

/// Unit length, and a positive first entry.
template <class Real>
void normalize(std::vector<Real>& v) {
  Real square = 0;
  for (const Real x : v) square += x * x;
  Real scale = 1 / std::sqrt(static_cast<long double>(square));
  scale *= (3 - square * scale * scale) / (v[0] < 0 ? -2 : 2);
  for (Real& x : v) x *= scale;
}

template <class Real>
Basis diagonalize(std::size_t n, Ends ends, bool rising_z) {
  const auto d = diagonal(n, ends);
  const auto rough = rough_eigenvalues(d);
  std::mt19937 random(1);
  Basis result{n, {}, {}};
  for (std::size_t m = 0; m < n; ++m) {
    Real z = rough[rising_z ? m : n - 1 - m];
    std::vector<Real> v(n);
    for (Real& x : v) x = static_cast<double>(random()) - 2e9;
    for (int round = 0; round < 3; ++round) {
      solve(d, z, v);
      normalize(v);
      if (round == 0) continue;
      z = 0;  // The Rayleigh quotient.
      for (std::size_t k = 0; k < n; ++k) z += v[k] * (d[k] * v[k] + (k > 0 ? 2 * v[k - 1] : 0));
    }
    result.z.push_back(static_cast<long double>(z));
    for (const Real x : v) result.entries.push_back(static_cast<long double>(x));
  }
  return result;
}

using Square = std::vector<std::vector<Quad>>;

Quad root(Quad x) {
  const Quad rough = std::sqrt(static_cast<long double>(x));
  return (rough + x / rough) / 2;
}

/// Turns the coordinates p and q of `a` and of `rows` until a[p][q] is zero.
void jacobi_rotation(Square& a, Square& rows, std::size_t p, std::size_t q) {
  const Quad ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
  const Quad t = (ratio < 0 ? -1 : 1) / (magnitude(ratio) + root(1 + ratio * ratio));
  const Quad c = 1 / root(1 + t * t);
  const auto turn = [&](Quad& x, Quad& y) { y = c * (y + t * std::exchange(x, c * (x - t * y))); };
  for (std::size_t k = 0; k < a.size(); ++k) turn(a[p][k], a[q][k]);
  for (std::size_t k = 0; k < a.size(); ++k) turn(a[k][p], a[k][q]);
  for (std::size_t k = 0; k < a.size(); ++k) turn(rows[p][k], rows[q][k]);
}

Basis jacobi(Square a) {
  const std::size_t n = a.size();
  Square rows(n, std::vector<Quad>(n));
  Quad trace = 0;
  for (std::size_t k = 0; k < n; ++k) {
    rows[k][k] = 1;
    trace += a[k][k];
  }
  for (bool turned = true; std::exchange(turned, false);) {
    for (std::size_t p = 0; p < n; ++p) {
      for (std::size_t q = p + 1; q < n; ++q) {
        if (magnitude(a[p][q]) <= trace * 1e-33) continue;
        jacobi_rotation(a, rows, p, q);
        turned = true;
      }
    }
  }
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t i, std::size_t j) { return a[i][i] > a[j][j]; });
  Basis result{n, {}, {}};
  for (const std::size_t m : order) {
    const Quad first = *std::ranges::find_if(rows[m], [](Quad x) { return magnitude(x) > 1e-25; });
    result.z.push_back(static_cast<long double>(a[m][m]));
    for (const Quad x : rows[m]) {
      result.entries.push_back(static_cast<long double>(first < 0 ? -x : x));
    }
  }
  return result;
}

/// The equations of Yule and Walker, r[k] = Σ a[j−1] r[|k−j|] with r[0] = 1, by elimination.
std::vector<Quad> autocorrelations(std::size_t n, const std::vector<double>& a) {
  const std::size_t count = std::max(n, a.size() + 1);
  Square system(count, std::vector<Quad>(count + 1));
  system[0][count] = 1;
  for (std::size_t k = 0; k < count; ++k) {
    system[k][k] = 1;
    for (std::size_t j = 1; k > 0 && j <= a.size(); ++j)
      system[k][k > j ? k - j : j - k] -= a[j - 1];
  }
  for (std::size_t k = 0; k < count; ++k) {
    const auto size = [&](const std::vector<Quad>& row) { return magnitude(row[k]); };
    std::swap(system[k], *std::ranges::max_element(system.begin() + k, system.end(), {}, size));
    for (std::size_t i = 0; i < count; ++i) {
      const Quad multiple = i == k ? 0 : system[i][k] / system[k][k];
      for (std::size_t j = k; j <= count; ++j) system[i][j] -= multiple * system[k][j];
    }
  }
  std::vector<Quad> lags(n);
  for (std::size_t k = 0; k < n; ++k) lags[k] = system[k][count] / system[k][k];
  return lags;
}

}  // namespace

Basis basis(std::size_t n, long double rho, Kind kind) {
  return diagonalize<long double>(n, corners(rho, kind), rho < 0);
}

Basis precise_basis(std::size_t n, long double rho, Kind kind) {
  return diagonalize<Quad>(n, corners(rho, kind), rho < 0);
}

Basis basis(std::size_t n, Ends ends) { return diagonalize<long double>(n, ends, false); }

Basis precise_basis(std::size_t n, Ends ends) { return diagonalize<Quad>(n, ends, false); }

Basis of_covariance(const std::vector<std::vector<double>>& covariance) {
  Square a;
  for (const auto& row : covariance) a.emplace_back(row.begin(), row.end());
  return jacobi(a);
}

Basis of_autoregression(std::size_t n, const std::vector<double>& a) {
  const std::vector<Quad> lags = autocorrelations(n, a);
  Square covariance(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) covariance[i].push_back(lags[i > j ? i - j : j - i]);
  }
  return jacobi(covariance);
}

}  // namespace oracle
