// The matrices of a factorization whose ends have values.
#pragma once

#include "factor/factorization.hpp"

namespace xklt {

Factorization bind(Factorization product, int digits = working_digits);

/// The product of a bound factorization, in double.
MatrixOf<double> multiply_out(const Factorization& product);

}  // namespace xklt
