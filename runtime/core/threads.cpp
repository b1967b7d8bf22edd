#include "core/threads.hpp"

#include <algorithm>
#include <array>

#ifdef XKLT_HAS_OPENMP
#include <omp.h>
#include <pthread.h>
#endif

namespace xklt::detail {
namespace {

#ifdef XKLT_HAS_OPENMP
constexpr int most_threads = 256;

// libgomp waits for ever in a forked child for threads that only the parent has. Any library of the
// process may have started them, so every child keeps to one thread.
bool forked = false;
const bool forks_are_seen = pthread_atfork(nullptr, nullptr, [] { forked = true; }) == 0;

xklt_status run_together(const Work& work, std::size_t shares, int threads, ScratchPool& pool,
                         Share share, const void* context) {
  std::array<Scratch, most_threads> scratch;
  std::size_t ready = 0;
  while (ready < shares && scratch[ready].borrow(pool, work.scratch_bytes)) ++ready;
  if (ready == 0) return XKLT_ERROR_OUT_OF_MEMORY;

  const std::size_t grains = (work.items + work.grain - 1) / work.grain;
  const auto start = [&](std::size_t i) {
    return std::min(work.items, (grains / ready * i + std::min(i, grains % ready)) * work.grain);
  };
  // The team keeps its size whatever the shares: libgomp ends and starts threads when it changes.
#pragma omp parallel for num_threads(threads) schedule(static, 1)
  for (std::size_t i = 0; i < ready; ++i) {
    share(context, start(i), start(i + 1) - start(i), scratch[i].data());
  }
  return XKLT_OK;
}
#endif

}  // namespace

int usable_threads([[maybe_unused]] int asked) noexcept {
#ifdef XKLT_HAS_OPENMP
  // libgomp ends the process when it cannot start a thread, so it is never asked for idle ones.
  if (asked != 1) {
    const int cores = std::min(omp_get_num_procs(), most_threads);
    return asked == 0 ? cores : std::min(asked, cores);
  }
#endif
  return 1;
}

xklt_status spread(const Work& work, [[maybe_unused]] int threads, ScratchPool& pool, Share share,
                   const void* context) noexcept {
#ifdef XKLT_HAS_OPENMP
  if (threads > 1 && forks_are_seen && !forked) {
    const std::size_t shares = std::min(work.items / std::max(work.least_share, work.grain),
                                        static_cast<std::size_t>(threads));
    if (shares > 1 && omp_in_parallel() == 0) {
      return run_together(work, shares, threads, pool, share, context);
    }
  }
#endif
  Scratch scratch;
  if (!scratch.borrow(pool, work.scratch_bytes)) return XKLT_ERROR_OUT_OF_MEMORY;
  share(context, 0, work.items, scratch.data());
  return XKLT_OK;
}

}  // namespace xklt::detail
