// The transforms by general eigensolvers, which share no formula with the product.
#pragma once

#include <cstddef>
#include <vector>

namespace oracle {

/// In the order of the product's own enumerations.
enum class Kind { stationary, residual, residual_reversed };

struct Basis {
  std::size_t n;
  std::vector<long double> z;        ///< The eigenvalues of K or of a covariance, by output.
  std::vector<long double> entries;  ///< Row by row.

  long double operator()(std::size_t row, std::size_t k) const { return entries[row * n + k]; }
};

/// Works in long double, in O(n²): entries err by about 1e-16 at n = 1000.
Basis basis(std::size_t n, long double rho, Kind kind = Kind::stationary);

/// Works with 113 bits and rounds once, at ten times the cost.
Basis precise_basis(std::size_t n, long double rho, Kind kind = Kind::stationary);

/// The first and the last corner of K.
struct Ends {
  long double first;
  long double last;
};

/// The same for any two ends in [−1, 1], by rising frequency.
Basis basis(std::size_t n, Ends ends);
Basis precise_basis(std::size_t n, Ends ends);

/// The KLT of any covariance whose variances are distinct, by Jacobi's method with 113 bits.
Basis of_covariance(const std::vector<std::vector<double>>& covariance);

/// The same for x[k] = a[0] x[k−1] + a[1] x[k−2] + … + noise, at unit variance.
Basis of_autoregression(std::size_t n, const std::vector<double>& a);

}  // namespace oracle
