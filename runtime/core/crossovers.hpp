// Which engine XKLT_ENGINE_AUTO asks for. The choice never depends on the number of threads.
#pragma once

#include <cstddef>

#include "core/modes.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

/// Up to length `longest`, batches of `many_from` signals or more go to `many`, the rest to `few`.
/// An engine that is not built, or does not serve the source, passes it on in the order KERNEL,
/// FOLDED, SPECTRAL, RECURSIVE.
struct Crossover {
  std::size_t longest;
  xklt_engine few;
  std::size_t many_from;
  xklt_engine many;
};

inline constexpr Crossover crossovers[] = {
#ifdef XKLT_HAS_SPECTRAL
    {96, XKLT_ENGINE_KERNEL, 1, XKLT_ENGINE_KERNEL},
    {320, XKLT_ENGINE_SPECTRAL, 8, XKLT_ENGINE_KERNEL},
#else
    {512, XKLT_ENGINE_KERNEL, 1, XKLT_ENGINE_KERNEL},
#endif
    {XKLT_MAX_LENGTH, XKLT_ENGINE_SPECTRAL, 1, XKLT_ENGINE_SPECTRAL},
};

inline Crossover crossover(const Source& source, xklt_type /*type*/) {
  const Crossover* row = crossovers;
  while (row->longest < source.n) ++row;
  return *row;
}

}  // namespace xklt::detail
