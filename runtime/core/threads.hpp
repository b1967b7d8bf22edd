// Shares the items of a call, such as signals or rows of blocks, among threads.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/plan.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

/// The option `threads` as a count: no more than the cores that the calling thread may run on.
std::size_t usable_threads(int asked) noexcept;

struct Work {
  std::size_t items;
  std::size_t grain;          ///< Shares begin at multiples of this many items.
  std::size_t least_share;    ///< Fewer items than this are not worth a thread. At least 1.
  std::size_t scratch_bytes;  ///< For each share.

  /// How many of these threads the items can keep busy.
  [[nodiscard]] std::size_t shares(std::size_t threads) const noexcept {
    return std::clamp<std::size_t>(items / std::max(least_share, grain), 1, threads);
  }
};

using Share = void (*)(const void* context, std::size_t first, std::size_t count,
                       std::byte* scratch);

/// Runs `share` over consecutive ranges that cover the items, on up to `threads` of the plan's
/// threads. Its scratch is borrowed first, so nothing has run if the status is
/// XKLT_ERROR_OUT_OF_MEMORY.
xklt_status spread(const Work& work, const xklt_plan& plan, std::size_t threads, Share share,
                   const void* context) noexcept;

/// The same for a callable, `share(first, count, scratch)`.
template <class Callable>
xklt_status spread(const Work& work, const xklt_plan& plan, std::size_t threads,
                   const Callable& share) noexcept {
  const Share call = [](const void* context, std::size_t first, std::size_t count,
                        std::byte* scratch) {
    (*static_cast<const Callable*>(context))(first, count, scratch);
  };
  return spread(work, plan, threads, call, &share);
}

}  // namespace xklt::detail
