// The variances of a transform's outputs, and coding gains.
#pragma once

#include <optional>
#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

/// ν = 1 + ρ² − ρz, the eigenvalue of the paper's T.
Real generator_eigenvalue(const Rational& rho, const Real& z);

/// λ = (1 − ρ²)/ν, for a source of unit variance. At ρ = ±1 one output may have all there is.
Real variance(int n, Kind kind, const Rational& rho, int output, const Real& z);

/// The orthonormal DCT-II.
Matrix dct(int n, int digits);

/// In dB: the arithmetic over the geometric mean of the variances. Nothing stands for infinity,
/// the gain for a stationary source at ρ = ±1. For a residual kind the limit is finite.
using Gain = std::optional<Real>;

Gain klt_gain(int n, Kind kind, const Rational& rho, int digits);

/// Of any orthonormal transform, in O(n²).
Gain coding_gain(const Matrix& rows, Kind kind, const Rational& rho, int digits);

}  // namespace xklt
