// A transform as a table of integers, scaled as those of HEVC and VVC are.
#pragma once

#include <cstdint>

#include "derive/number.hpp"
#include "derive/source.hpp"
#include "factor/search.hpp"

namespace xklt {

/// (64√n · 2^extra_bits)²
inline std::int64_t squared_scale(int n, int extra_bits) {
  return std::int64_t{n} << (12 + 2 * extra_bits);
}

/// The stage's shift is never more than this: that of a 64-point column, or of 8-bit output.
inline int largest_shift(int extra_bits) { return 12 + extra_bits; }

/// The table of format version 1, for an even n. It keeps the symmetries of the true matrix: the
/// parity of its rows, the alternation, the mirror image that exchanging the ends gives, and in the
/// DCT-II's even rows the shorter DCT-II.
IntegerMatrix integer_table(const Source& source, int extra_bits);

/// A bound on every sum of a stage in either direction, for any 16-bit input, rounding included.
std::int64_t largest_sum(const IntegerMatrix& table, int extra_bits);

}  // namespace xklt
