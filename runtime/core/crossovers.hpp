// Which engine XKLT_ENGINE_AUTO picks. The choice never depends on the number of threads.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/layout.hpp"
#include "core/modes.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

/// A smaller batch counts as single signals.
inline constexpr std::size_t fewest_of_a_batch = 8;

/// In columns, a longer generated kernel loses to FOLDED, whose tiles load each constant once for
/// several vectors.
inline std::size_t longest_fast_kernel(bool has_512_bits) { return has_512_bits ? 15 : 16; }

/// The lengths from which a long engine, SPECTRAL or else RECURSIVE, beats a short one, KERNEL or
/// else FOLDED. `./dev bench --filter ^engines` measures them.
struct Crossovers {
  std::size_t single_signals_from;
  std::size_t batches_in_rows_from;
  std::size_t other_batches_from;

  [[nodiscard]] bool is_long(std::size_t n, const xklt_batch& batch) const {
    if (batch.count < fewest_of_a_batch) return n >= single_signals_from;
    return n >= (is_in_rows(batch) ? batches_in_rows_from : other_batches_from);
  }

  [[nodiscard]] bool is_ever_long(std::size_t n) const {
    return n >= std::min({single_signals_from, batches_in_rows_from, other_batches_from});
  }

  [[nodiscard]] bool is_ever_short(std::size_t n) const {
    return n < std::max({single_signals_from, batches_in_rows_from, other_batches_from});
  }
};

/// Unequal ends double the work of FOLDED, and add a fifth to that of SPECTRAL. The widest vectors
/// help FOLDED's pass over rows most.
inline Crossovers crossovers(const Source& source, xklt_type type, bool has_512_bits) {
  if (type == XKLT_F32) {
    return source.folds() ? Crossovers{128, has_512_bits ? 208U : 128U, 112}
                          : Crossovers{96, has_512_bits ? 128U : 104U, 80};
  }
  return source.folds() ? Crossovers{112, has_512_bits ? 192U : 128U, 128}
                        : Crossovers{80, has_512_bits ? 112U : 96U, 96};
}

}  // namespace xklt::detail
