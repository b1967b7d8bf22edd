// Makes plans: checks the request, and finds engines for it.
#include "core/plan.hpp"

#include <algorithm>
#include <array>
#include <exception>

#include "core/crossovers.hpp"
#include "core/instruction_set.hpp"
#include "core/threads.hpp"

namespace xklt::detail {
namespace {

bool is_in_range(const xklt_options& options) {
  return options.engine >= XKLT_ENGINE_AUTO && options.engine <= XKLT_ENGINE_SPECTRAL &&
         options.tolerance >= 0 && options.tolerance < 1 && options.threads >= 0 &&
         (options.effort == XKLT_EFFORT_ESTIMATE || options.effort == XKLT_EFFORT_MEASURE);
}

template <class T>
using Maker = std::unique_ptr<Engine<T>> (*)(const Problem&);

/// Null for an engine that this build lacks.
template <class T>
Maker<T> maker(xklt_engine name) {
  switch (name) {
#ifdef XKLT_HAS_KERNEL
    case XKLT_ENGINE_KERNEL: return make_kernel_engine<T>;
#endif
#ifdef XKLT_HAS_FOLDED
    case XKLT_ENGINE_FOLDED: return make_folded_engine<T>;
#endif
#ifdef XKLT_HAS_RECURSIVE
    case XKLT_ENGINE_RECURSIVE: return make_recursive_engine<T>;
#endif
#ifdef XKLT_HAS_SPECTRAL
    case XKLT_ENGINE_SPECTRAL: return make_spectral_engine<T>;
#endif
    default: return nullptr;
  }
}

/// Waking a thread takes some tens of microseconds, and a share must take longer.
std::size_t least_share(std::size_t n) {
  const std::size_t samples = n <= 16 ? 1 << 17 : n <= 32 ? 1 << 16 : 1 << 15;
  return (samples + n - 1) / n;
}

template <class T>
xklt_status make_route(xklt_engine name, const Problem& problem, Route& route) {
  const Maker<T> make = maker<T>(name);
  if (make == nullptr) return XKLT_ERROR_ENGINE_NOT_BUILT;
  std::shared_ptr<const Engine<T>> engine = make(problem);
  if (engine == nullptr) return XKLT_ERROR_ENGINE_LENGTH;
  route = {name, engine->scratch_bytes(), engine->grain(), least_share(problem.source.n), engine};
  return XKLT_OK;
}

/// The first engine, from `wanted` on, that serves the problem. `made` is shared, not made again.
template <class T>
Route first_route(xklt_engine wanted, const Problem& problem, const Route& made) {
  std::array order{XKLT_ENGINE_KERNEL, XKLT_ENGINE_FOLDED, XKLT_ENGINE_SPECTRAL,
                   XKLT_ENGINE_RECURSIVE};
  std::rotate(order.begin(), std::find(order.begin(), order.end(), wanted), order.end());
  Route route;
  for (const xklt_engine name : order) {
    if (name == made.name) return made;
    if (make_route<T>(name, problem, route) == XKLT_OK) break;
  }
  return route;
}

template <class T>
xklt_status make_routes(xklt_engine name, const Problem& problem, xklt_plan& plan) {
  if (name != XKLT_ENGINE_AUTO) return make_route<T>(name, problem, plan.many);
  const Crossover choice = crossover(problem.source, type_of<T>);
  plan.many = first_route<T>(choice.many, problem, {});
  if (plan.many.tables == nullptr) return XKLT_ERROR_ENGINE_NOT_BUILT;
  plan.few = first_route<T>(choice.few, problem, plan.many);
  plan.many_from = choice.many_from;
  return XKLT_OK;
}

}  // namespace

xklt_status make_plan(const Source& source, xklt_type type, const xklt_options& options,
                      xklt_plan*& result) noexcept {
  if (type != XKLT_F32 && type != XKLT_F64) return XKLT_ERROR_TYPE;
  if (!is_in_range(options)) return XKLT_ERROR_OPTIONS;
  const Problem problem{source, options.tolerance, options.effort};
  try {
    auto plan = std::make_unique<xklt_plan>();
    plan->source = source;
    plan->type = type;
    plan->threads = usable_threads(options.threads);
    plan->instruction_set = instruction_set();
    const auto make = type == XKLT_F32 ? make_routes<float> : make_routes<double>;
    const xklt_status status = make(options.engine, problem, *plan);
    if (status == XKLT_OK) result = plan.release();
    return status;
  } catch (const std::exception&) {  // Only allocations throw.
    return XKLT_ERROR_OUT_OF_MEMORY;
  }
}

}  // namespace xklt::detail

void xklt_plan_destroy(xklt_plan* plan) { delete plan; }

xklt_status xklt_plan_engine(const xklt_plan* plan, const xklt_batch* batch, xklt_engine* engine) {
  if (plan == nullptr || engine == nullptr) return XKLT_ERROR_NULL_POINTER;
  *engine = plan->route(batch != nullptr ? batch->count : 1).name;
  return XKLT_OK;
}

const char* xklt_plan_instruction_set(const xklt_plan* plan) {
  return plan != nullptr ? plan->instruction_set : "";
}
