// The variances of a transform's outputs, and coding gains, for a source with a value of ρ or a
// covariance.
#pragma once

#include <optional>
#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

/// ν = 1 + ρ² − ρz, the eigenvalue of the paper's T.
Real generator_eigenvalue(const Rational& rho, const Real& z);

/// λ = (1 − ρ²)/ν, for a source of unit variance. At ρ = ±1 one output may have all there is.
Real variance(const Source& source, int output, const Real& z);

/// The orthonormal DCT-II.
Matrix dct(int n, int digits);

/// Of any rows. Those need the digits that the covariance's precision_for asks for.
std::vector<Real> output_variances(const Matrix& rows, const Covariance& covariance, int digits);

/// In dB: the arithmetic over the geometric mean of the variances. Nothing stands for infinity,
/// the gain where a variance vanishes, as at ρ = ±1. With a known end the limit is finite.
using Gain = std::optional<Real>;

Gain klt_gain(const Source& source, int digits);

/// Of any orthonormal transform, in O(n²) for a value of ρ.
Gain coding_gain(const Matrix& rows, const Source& source, int digits);

}  // namespace xklt
