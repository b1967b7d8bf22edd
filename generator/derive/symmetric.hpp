// The eigenvectors of any symmetric matrix, in multiprecision.
#pragma once

#include <functional>
#include <vector>

#include "derive/number.hpp"

namespace xklt {

/// Is told the share of a long task that is done, from 0 to 1.
using Progress = std::function<void(double)>;

struct Eigensystem {
  std::vector<Real> values;  ///< In no order.
  Matrix rows;               ///< An orthonormal eigenvector for each value.
};

/// Exact for a matrix that differs from this one by about `negligible` in each entry. The entries
/// are floats, whose rounding errors lie far below that.
Eigensystem diagonalize(Matrix matrix, const Real& negligible, const Progress& progress);

}  // namespace xklt
