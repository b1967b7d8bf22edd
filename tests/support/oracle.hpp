// The transforms by a general tridiagonal eigensolver, which shares no formula with the product.
#pragma once

#include <cstddef>
#include <vector>

namespace oracle {

/// In the order of the product's own enumerations.
enum class Kind { stationary, residual, residual_reversed };

struct Basis {
  std::size_t n;
  std::vector<long double> z;        ///< The eigenvalues of K, by output.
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

}  // namespace oracle
