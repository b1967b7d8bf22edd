// Makes plans: checks the request, and finds engines for it.
#include "core/plan.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <cstdint>
#include <exception>
#include <string_view>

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
  route = {name,
           engine->scratch_bytes(),
           engine->grain(),
           least_share(problem.source.n),
           engine->most_workers(),
           engine};
  return XKLT_OK;
}

/// Makes the first of two engines that serves the problem.
template <class T>
bool make_either(xklt_engine first, xklt_engine second, const Problem& problem, Route& route) {
  return make_route<T>(first, problem, route) == XKLT_OK ||
         make_route<T>(second, problem, route) == XKLT_OK;
}

template <class T>
xklt_status make_routes(xklt_engine name, const Problem& problem, xklt_plan& plan) {
  if (name != XKLT_ENGINE_AUTO) return make_route<T>(name, problem, plan.long_route);
  const std::size_t n = problem.source.n;
  const bool has_512_bits = std::string_view(plan.instruction_set).starts_with("AVX3");
  plan.crossovers = crossovers(problem.source, type_of<T>, has_512_bits);
  if (plan.crossovers.is_ever_long(n) &&
      !make_either<T>(XKLT_ENGINE_SPECTRAL, XKLT_ENGINE_RECURSIVE, problem, plan.long_route)) {
    plan.crossovers = {SIZE_MAX, SIZE_MAX, SIZE_MAX};
  }
  const bool has_fast_kernel = n <= longest_fast_kernel(has_512_bits);
  if (plan.crossovers.is_ever_short(n) &&
      !make_either<T>(has_fast_kernel ? XKLT_ENGINE_KERNEL : XKLT_ENGINE_FOLDED, XKLT_ENGINE_FOLDED,
                      problem, plan.short_route)) {
    return XKLT_ERROR_ENGINE_NOT_BUILT;
  }
  return XKLT_OK;
}

constexpr xklt_batch single_signal{1, 1, 1, 1, 1};

/// Each layout that the crossovers tell apart leads to an engine, whose batches can be shared.
[[maybe_unused]] bool serves_every_batch(const xklt_plan& plan) {
  constexpr xklt_batch rows{fewest_of_a_batch, 1, 0, 1, 0}, columns{fewest_of_a_batch, 0, 1, 0, 1};
  return std::ranges::all_of(std::array{single_signal, rows, columns}, [&](const auto& batch) {
    const Route& route = plan.route(batch);
    return route.tables != nullptr && route.name != XKLT_ENGINE_AUTO && route.grain >= 1 &&
           route.least_share >= 1 && route.most_workers >= 1;
  });
}

template <class T>
xklt_status fill_plan(xklt_engine name, const Problem& problem, xklt_plan& plan) {
  const xklt_status status = make_routes<T>(name, problem, plan);
  if (status != XKLT_OK) return status;
  assert(serves_every_batch(plan));
  const Engine<T>& engine = plan.route(single_signal).template engine<T>();
  const bool allows_kernels = name == XKLT_ENGINE_AUTO || name == XKLT_ENGINE_KERNEL;
  std::get<Shortcuts<T>>(plan.typed_shortcuts) = {
      engine.one_signal(Direction::forward), engine.one_signal(Direction::inverse),
      allows_kernels ? make_squares<T>(problem.source) : nullptr};
  return XKLT_OK;
}

/// The engine that the caller named, or for AUTO the one whose code runs.
xklt_engine serving_engine(const xklt_plan& plan, const xklt_batch& batch) {
  const Route& route = plan.route(batch);
  // Wherever there are vectors, KERNEL leaves rows to the passes of FOLDED.
  const bool is_left_to_folded =
      &route == &plan.short_route && is_in_rows(batch) && route.grain > 1;
  return is_left_to_folded ? XKLT_ENGINE_FOLDED : route.name;
}

}  // namespace

xklt_status make_plan(const Source& source, xklt_type type, const xklt_options& options,
                      xklt_plan*& result) noexcept {
  assert(source.n >= 1 && source.n <= XKLT_MAX_LENGTH);
  assert(std::fabs(source.first) <= 1 && std::fabs(source.last) <= 1);
  assert(!source.alternating || (source.first >= 0 && source.last >= 0));
  if (type != XKLT_F32 && type != XKLT_F64) return XKLT_ERROR_TYPE;
  if (!is_in_range(options)) return XKLT_ERROR_OPTIONS;
  const Problem problem{source, options.tolerance};
  try {
    auto plan = std::make_unique<xklt_plan>();
    plan->source = source;
    plan->type = type;
    plan->threads = usable_threads(options.threads);
    if (plan->threads > 1) plan->crew = std::make_unique<Crew>(plan->threads - 1);
    plan->instruction_set = instruction_set();
    const auto make = type == XKLT_F32 ? fill_plan<float> : fill_plan<double>;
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
  *engine =
      xklt::detail::serving_engine(*plan, batch != nullptr ? *batch : xklt::detail::single_signal);
  return XKLT_OK;
}

const char* xklt_plan_instruction_set(const xklt_plan* plan) {
  return plan != nullptr ? plan->instruction_set : "";
}
