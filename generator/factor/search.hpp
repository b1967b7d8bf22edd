// The search of format version 1 for a nearly orthogonal table of integers. Every constant and
// tie-break here defines bitstreams: a better search must come as another version.
#pragma once

#include <cstdint>
#include <vector>

namespace xklt {

/// Row by row.
using IntegerMatrix = std::vector<std::vector<int>>;

/// An entry of the scaled matrix.
struct Rounding {
  int nearest;
  int remainder;  ///< The true value less `nearest`, in 256ths.
  bool is_exact;  ///< The true value is a whole number.
};

/// In magnitude.
int largest_entry(const IntegerMatrix& matrix);

/// max |M Mᵀ − norm · I|
std::int64_t gram_error(const IntegerMatrix& table, std::int64_t norm);

/// A square table whose rows should have the squared length `norm`. It is the rounded
/// one if that has a gram_error of at most 0.003 × norm. Otherwise entries that are not exact may
/// move by one. Of the tables that the search meets, the result is the nearest to the true matrix
/// that keeps within `aim` thousandths of the norm, or else the one that exceeds that least.
IntegerMatrix search_table(const std::vector<std::vector<Rounding>>& entries, std::int64_t norm,
                           int aim);

}  // namespace xklt
