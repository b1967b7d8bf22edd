#include "spectral/polynomial.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace xklt::detail::spectral {
namespace {

constexpr int most_nodes = 20;

}  // namespace

// The even and the odd powers are two sums, which do not wait on each other.
double evaluate(const Polynomial& p, double x) {
  double even = p.size() % 2 == 1 ? p[0] : 0, odd = 0;
  for (std::size_t k = p.size() % 2; k < p.size(); k += 2) {
    odd = odd * (x * x) + p[k];
    even = even * (x * x) + p[k + 1];
  }
  return even + x * odd;
}

// Leja's order: each row is as far as can be from those before, so any first few interpolate well.
Fitter::Fitter(std::ptrdiff_t rows) {
  std::vector<double> distance(rows, 1.0);
  while (std::ssize(nodes_) < most_nodes) {
    const auto row = std::max_element(distance.begin(), distance.end()) - distance.begin();
    nodes_.push_back({row, abscissa(row, rows)});
    for (std::ptrdiff_t i = 0; i < rows; ++i) {
      distance[i] *= std::fabs(static_cast<double>(i - row));
    }
  }
}

Polynomial Fitter::fit(const std::function<double(std::ptrdiff_t)>& f, double tolerance) const {
  std::array<double, most_nodes> differences{};
  int terms = 1;
  for (int n = 0; n < terms + 2; ++n) {
    if (n == most_nodes) return {};
    double residual = f(nodes_[n].row);
    double basis = 1;
    for (int i = 0; i < n; ++i) {
      residual -= differences[i] * basis;
      basis *= nodes_[n].x - nodes_[i].x;
    }
    differences[n] = residual / basis;
    if (std::fabs(residual) > tolerance) terms = n + 1;
  }
  // From Newton's form to powers of x.
  Polynomial p(terms);
  for (int length = 0; length < terms; ++length) {
    const int i = terms - 1 - length;
    p[length] = differences[i];
    for (int k = length; k > 0; --k) p[k] -= nodes_[i].x * p[k - 1];
  }
  return p;
}

}  // namespace xklt::detail::spectral
