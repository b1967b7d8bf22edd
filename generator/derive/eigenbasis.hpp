// The roots and eigenvectors of a block whose ends have values, in multiprecision.
#pragma once

#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

/// A block's matrix, and its eigenvalues, falling.
struct Spectrum {
  std::vector<Real> diagonal;
  std::vector<Real> beside;
  std::vector<Real> roots;
};

/// From the radicals where there are any, and else by Newton's method.
Spectrum spectrum(const Block& block, int digits = working_digits);

/// A row of unit length, with a positive first entry, for each root.
Matrix eigenvectors(const Spectrum& spectrum);

/// The block's rows: its eigenvectors, times diag((−1)^k) if the source alternates.
/// With Parity::none, this is the whole transform. Unlike the rest, it takes a covariance too.
Matrix basis(const Block& block, int digits = working_digits);

}  // namespace xklt
