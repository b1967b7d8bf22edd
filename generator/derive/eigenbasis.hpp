// The roots and eigenvectors of a block at one ρ, in multiprecision.
#pragma once

#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

/// A block's matrix at one ρ, and its eigenvalues, falling.
struct Spectrum {
  std::vector<Real> diagonal;
  std::vector<Real> beside;
  std::vector<Real> roots;
};

/// From the radicals up to degree 4, and by Newton's method beyond.
Spectrum spectrum(const Block& block, const Rational& rho, int digits = working_digits);

/// A row of unit length, with a positive first entry, for each root.
Matrix eigenvectors(const Spectrum& spectrum);

/// The block's rows by falling variance: its eigenvectors at |ρ|, times diag((−1)^k) if ρ < 0.
/// With Parity::none, this is the whole transform.
Matrix basis(const Block& block, const Rational& rho, int digits = working_digits);

}  // namespace xklt
