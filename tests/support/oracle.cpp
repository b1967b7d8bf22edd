#include "support/oracle.hpp"

#include <cmath>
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

}  // namespace

Basis basis(std::size_t n, long double rho, Kind kind) {
  return diagonalize<long double>(n, corners(rho, kind), rho < 0);
}

Basis precise_basis(std::size_t n, long double rho, Kind kind) {
  return diagonalize<Quad>(n, corners(rho, kind), rho < 0);
}

Basis basis(std::size_t n, Ends ends) { return diagonalize<long double>(n, ends, false); }

Basis precise_basis(std::size_t n, Ends ends) { return diagonalize<Quad>(n, ends, false); }

}  // namespace oracle
