#include "core/threads.hpp"

#include <sched.h>

#include <array>
#include <thread>

#include "core/workers.hpp"

namespace xklt::detail {
namespace {

constexpr std::size_t most_threads = 256;

std::size_t cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(std::thread::hardware_concurrency(), 1U);
}

/// There are as many shares as there are workers for which scratch can be had.
xklt_status run_shares(const Work& work, const Workers& workers, ScratchPool& pool, Share share,
                       const void* context) {
  std::array<Scratch, most_threads> scratch;
  std::size_t shares = 0;
  while (shares < workers.size() && scratch[shares].borrow(pool, work.scratch_bytes)) ++shares;
  if (shares == 0) return XKLT_ERROR_OUT_OF_MEMORY;

  const std::size_t grains = (work.items + work.grain - 1) / work.grain;
  const auto start = [&](std::size_t i) {
    return std::min(work.items, (grains / shares * i + std::min(i, grains % shares)) * work.grain);
  };
  workers.run(shares, [&](std::size_t i, std::size_t /*worker*/) {
    share(context, start(i), start(i + 1) - start(i), scratch[i].data());
  });
  return XKLT_OK;
}

}  // namespace

std::size_t usable_threads(int asked) noexcept {
  if (asked == 1) return 1;
  const std::size_t most = std::min(cores(), most_threads);
  return asked == 0 ? most : std::min(static_cast<std::size_t>(asked), most);
}

xklt_status spread(const Work& work, const xklt_plan& plan, std::size_t threads, Share share,
                   const void* context) noexcept {
  const Workers workers(plan.crew.get(), threads > 1 ? work.shares(threads) : 1);
  if (workers.size() > 1) return run_shares(work, workers, plan.pool, share, context);
  Scratch scratch;
  if (!scratch.borrow(plan.pool, work.scratch_bytes)) return XKLT_ERROR_OUT_OF_MEMORY;
  share(context, 0, work.items, scratch.data());
  return XKLT_OK;
}

}  // namespace xklt::detail
