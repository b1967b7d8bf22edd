// Takes a batch from the C interface to an engine.
#include <hwy/base.h>

#include <algorithm>

#include "core/layout.hpp"
#include "core/plan.hpp"
#include "core/threads.hpp"

namespace xklt::detail {
namespace {

template <class T>
HWY_NOINLINE void run_on_stack(const Route& route, Direction direction, const T* in, T* out,
                               const xklt_batch& batch) {
  alignas(64) std::byte scratch[stack_bytes];
  route.engine<T>().run(direction, in, out, batch, scratch);
}

/// Lets the engine split each signal among the workers. It is false, and nothing has run, where
/// there is no second worker or no memory for their scratch.
template <class T>
bool run_split(const xklt_plan& plan, const Engine<T>& engine, std::size_t wanted,
               Direction direction, const T* in, T* out, const xklt_batch& batch) {
  const Workers workers(plan.crew.get(), wanted);
  Scratch scratch;
  if (workers.size() == 1 || !scratch.borrow(plan.pool, engine.shared_scratch_bytes(wanted))) {
    return false;
  }
  engine.run_together(direction, in, out, batch, scratch.data(), workers);
  return true;
}

template <class T>
HWY_NOINLINE xklt_status run_in_shares(const xklt_plan& plan, const Route& route,
                                       Direction direction, const T* in, T* out,
                                       const xklt_batch& batch) {
  const Work work{batch.count, route.grain, route.least_share, route.scratch_bytes};
  const std::size_t splitters = std::min(plan.threads, route.most_workers);
  if (splitters > 1 && splitters > work.shares(plan.threads) &&
      run_split(plan, route.engine<T>(), splitters, direction, in, out, batch)) {
    return XKLT_OK;
  }
  const auto share = [&](std::size_t first, std::size_t count, std::byte* scratch) {
    xklt_batch part = batch;
    part.count = count;
    const auto j = static_cast<std::ptrdiff_t>(first);
    route.engine<T>().run(direction, in + j * batch.in_distance, out + j * batch.out_distance, part,
                          scratch);
  };
  return spread(work, plan, plan.threads, share);
}

template <class T>
HWY_INLINE xklt_status run(const xklt_plan& plan, Direction direction, const T* in, T* out,
                           const xklt_batch& batch) {
  const Route& route = plan.route(batch);
  if (route.scratch_bytes > stack_bytes ||
      (plan.threads > 1 && (batch.count > route.least_share || route.most_workers > 1))) {
    return run_in_shares(plan, route, direction, in, out, batch);
  }
  if (route.scratch_bytes == 0) {
    route.engine<T>().run(direction, in, out, batch, nullptr);
  } else {
    run_on_stack(route, direction, in, out, batch);
  }
  return XKLT_OK;
}

template <class T>
HWY_NOINLINE xklt_status check_and_run(const xklt_plan& plan, Direction direction, const T* in,
                                       T* out, const xklt_batch& given) {
  const xklt_batch batch = with_idle_steps_reset(given, plan.source.n);
  if (!is_possible(batch, plan.source.n, sizeof(T), in, out)) return XKLT_ERROR_LAYOUT;
  return run(plan, direction, in, out, batch);
}

template <class T>
HWY_INLINE xklt_status transform(const xklt_plan* plan, Direction direction, const T* in, T* out,
                                 const xklt_batch* batch) {
  if (plan == nullptr) return XKLT_ERROR_NULL_POINTER;
  if (plan->type != type_of<T>) return XKLT_ERROR_TYPE;
  if (batch != nullptr && batch->count == 0) return XKLT_OK;
  if (in == nullptr || out == nullptr) return XKLT_ERROR_NULL_POINTER;
  const std::size_t n = plan->source.n;
  if (batch == nullptr || (batch->count == 1 && is_in_rows(*batch))) {
    if (is_near(in, out, n * sizeof(T))) return XKLT_ERROR_LAYOUT;
    const Shortcuts<T>& shortcuts = plan->shortcuts<T>();
    const OneSignal<T>& one =
        direction == Direction::forward ? shortcuts.forward : shortcuts.inverse;
    if (one.run != nullptr) {
      one.run(one.tables, in, out);
      return XKLT_OK;
    }
    const auto distance = static_cast<std::ptrdiff_t>(n);
    return run(*plan, direction, in, out, {1, 1, distance, 1, distance});
  }
  if (is_plain(*batch, n, sizeof(T), in, out)) return run(*plan, direction, in, out, *batch);
  return check_and_run(*plan, direction, in, out, *batch);
}

}  // namespace
}  // namespace xklt::detail

using xklt::detail::Direction;
using xklt::detail::transform;

xklt_status xklt_forward_f32(const xklt_plan* plan, const float* in, float* out,
                             const xklt_batch* batch) {
  return transform(plan, Direction::forward, in, out, batch);
}

xklt_status xklt_inverse_f32(const xklt_plan* plan, const float* in, float* out,
                             const xklt_batch* batch) {
  return transform(plan, Direction::inverse, in, out, batch);
}

xklt_status xklt_forward_f64(const xklt_plan* plan, const double* in, double* out,
                             const xklt_batch* batch) {
  return transform(plan, Direction::forward, in, out, batch);
}

xklt_status xklt_inverse_f64(const xklt_plan* plan, const double* in, double* out,
                             const xklt_batch* batch) {
  return transform(plan, Direction::inverse, in, out, batch);
}
