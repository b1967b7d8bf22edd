#include "spectral/least_squares.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace xklt::detail::spectral {
namespace {

/// A function of ν, at Chebyshev's nodes in (0, π/2).
using Samples = std::array<double, 24>;

template <class Function>
Samples sampled(const Function& f) {
  using std::numbers::pi;
  Samples values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = f(pi / 2 * std::cos(pi / 2 * (static_cast<double>(i) + 0.5) / values.size()));
  }
  return values;
}

double dot(const Samples& a, const Samples& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Least squares by modified Gram–Schmidt, which keeps the residual small however ill the columns
/// are conditioned.
class Solver {
 public:
  void add_column(Samples column) {
    overlaps_.push_back(take_off_columns(column));
    orthogonal_.push_back(column);
  }

  /// The factor of each column.
  [[nodiscard]] std::vector<double> solve(Samples target) const {
    std::vector<double> x = take_off_columns(target);
    for (std::size_t k = x.size(); k-- > 0;) {
      for (std::size_t j = 0; j < k; ++j) x[j] -= overlaps_[k][j] * x[k];
    }
    return x;
  }

 private:
  std::vector<double> take_off_columns(Samples& v) const {
    std::vector<double> factors;
    for (const Samples& q : orthogonal_) {
      factors.push_back(dot(q, v) / dot(q, q));
      for (std::size_t i = 0; i < v.size(); ++i) v[i] -= factors.back() * q[i];
    }
    return factors;
  }

  std::vector<Samples> orthogonal_;
  std::vector<std::vector<double>> overlaps_;
};

}  // namespace

// The aim is Σ_d w_d(u) e^{iνd} / spectrum(ν) = e^{iνu}, which holds power by power of u. Even
// powers are real, and give symmetric weights. Odd powers are imaginary, and give antisymmetric
// ones.
std::vector<Polynomial> least_squares_weights(Window window) {
  const int half = window.taps / 2;
  const int terms = window.taps + 3;  // The series of e^{iνu} has converged by then.
  std::vector<Polynomial> weights(half + 1, Polynomial(terms));
  for (const int parity : {0, 1}) {
    Solver solver;
    for (int d = parity; d <= half; ++d) {
      solver.add_column(sampled([&](double nu) {
        const double wave = parity == 0 ? std::cos(nu * d) : std::sin(nu * d);
        return (d == 0 ? 1 : 2) * wave / spectrum(window, nu);
      }));
    }
    for (int power = parity; power < terms; power += 2) {
      const auto x = solver.solve(sampled([&](double nu) {
        double term = power % 4 < 2 ? 1 : -1;
        for (int k = 1; k <= power; ++k) term *= nu / k;
        return term;
      }));
      for (int d = parity; d <= half; ++d) weights[d][terms - 1 - power] = x[d - parity];
    }
  }
  return weights;
}

}  // namespace xklt::detail::spectral
