// The source x[k] = a₁ x[k−1] + … + a_p x[k−p] + noise, in exact arithmetic.
#pragma once

#include <vector>

#include "derive/number.hpp"

namespace xklt {

/// The best predictors from p, p − 1, …, 1 samples, where the first is `a` itself. The last
/// coefficient of each is a reflection coefficient, and the source is stationary if all of those
/// lie inside (−1, 1). The list stops at the first that does not.
MatrixOf<Rational> predictors(const std::vector<Rational>& a);

/// Of a stationary source of unit variance, from its predictors: the variance of the noise,
Rational noise_variance(const MatrixOf<Rational>& predictors);

/// and the autocovariances at the lags from 0 to count − 1.
std::vector<Rational> autocovariances(const MatrixOf<Rational>& predictors, int count);

cln::cl_I common_denominator(const std::vector<Rational>& values);

}  // namespace xklt
