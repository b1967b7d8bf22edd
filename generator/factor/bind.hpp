// The matrices of a factorization at one ρ.
#pragma once

#include "factor/factorization.hpp"

namespace xklt {

Factorization bind(Factorization product, const Rational& rho, int digits = working_digits);

/// The product of a bound factorization, in double.
MatrixOf<double> multiply_out(const Factorization& product);

}  // namespace xklt
