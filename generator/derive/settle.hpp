// Decisions about integers that no last digit can sway.
#pragma once

#include "derive/number.hpp"

namespace xklt {

/// x to 128 binary places, all of them right. Integer kernels round and compare such values, so
/// that a tie is one in fact, whatever the last digits of the arithmetic were.
inline Rational settled(const Real& x) {
  const cln::cl_I unit = cln::ash(1, 128);
  return Rational(cln::round1(x * unit)) / unit;
}

}  // namespace xklt
