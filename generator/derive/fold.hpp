// From the source's matrix to its parity blocks and their characteristic polynomials.
#pragma once

#include <ginac/ginac.h>

#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

const GiNaC::realsymbol& symbol(Parameter parameter);
const GiNaC::realsymbol& z_symbol();

/// The end's value, or else its parameter.
GiNaC::ex expression(const End& end);

/// A symmetric tridiagonal matrix.
struct Tridiagonal {
  std::vector<GiNaC::ex> diagonal;
  std::vector<GiNaC::ex> beside;
};

/// K, or a parity block of B K Bᵀ. An AR(1) source's generator is T = (1 + ρ²)I − ρK. Both have the
/// same eigenvectors, but the eigenvalues z = 2 cos ω of K stay apart as ρ → 0.
Tridiagonal block_matrix(const Block& block);

/// det(zI − matrix), expanded.
GiNaC::ex characteristic_polynomial(const Tridiagonal& matrix);

/// A block of the source's own covariance, and its polynomial. These are for short blocks.
MatrixOf<GiNaC::ex> covariance_block(const Block& block);
GiNaC::ex characteristic_polynomial(const MatrixOf<GiNaC::ex>& matrix);

/// The value of a real expression, once its symbols have the given values.
Real evaluate(const GiNaC::ex& formula, const GiNaC::exmap& values, int digits);

}  // namespace xklt
