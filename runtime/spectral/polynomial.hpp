// Short polynomials that stand for a smooth function of a row.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace xklt::detail::spectral {

/// The argument of a polynomial at one of so many rows. It lies in (−1, 1).
inline double abscissa(std::ptrdiff_t row, std::ptrdiff_t rows) {
  return static_cast<double>(2 * row + 1 - rows) / static_cast<double>(rows);
}

/// The coefficients, highest first.
using Polynomial = std::vector<double>;

double evaluate(const Polynomial& p, double x);

class Fitter {
 public:
  /// There are at least 32 rows.
  explicit Fitter(std::ptrdiff_t rows);

  /// Interpolates at one row after another, until two in a row were already within the tolerance.
  /// The result is empty if 18 terms do not suffice.
  [[nodiscard]] Polynomial fit(const std::function<double(std::ptrdiff_t row)>& f,
                               double tolerance) const;

 private:
  struct Node {
    std::ptrdiff_t row;
    double x;
  };

  std::vector<Node> nodes_;
};

}  // namespace xklt::detail::spectral
