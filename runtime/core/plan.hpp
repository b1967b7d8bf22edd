// What a plan holds.
#pragma once

#include <cstddef>
#include <memory>
#include <tuple>
#include <type_traits>

#include "core/crew.hpp"
#include "core/crossovers.hpp"
#include "core/engine.hpp"
#include "core/scratch.hpp"
#include "plane/squares.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

template <class T>
inline constexpr xklt_type type_of = std::is_same_v<T, float> ? XKLT_F32 : XKLT_F64;

/// An engine, and copies of what it says about itself, which spare each transform some virtual
/// calls.
struct Route {
  xklt_engine name = XKLT_ENGINE_AUTO;
  std::size_t scratch_bytes = 0;
  std::size_t grain = 1;
  std::size_t least_share = 1;   ///< Fewer signals than this are not worth a thread.
  std::size_t most_workers = 1;  ///< For one signal.
  std::shared_ptr<const void> tables;

  /// T is the type of the plan.
  template <class T>
  [[nodiscard]] const Engine<T>& engine() const noexcept {
    return *static_cast<const Engine<T>*>(tables.get());
  }
};

/// Faster ways for two special calls. Each may be null.
template <class T>
struct Shortcuts {
  OneSignal<T> forward;
  OneSignal<T> inverse;
  std::unique_ptr<const Squares<T>> squares;
};

/// The source is valid, and the options are of a known size. `result` is set only on success.
xklt_status make_plan(const Source& source, xklt_type type, const xklt_options& options,
                      xklt_plan*& result) noexcept;

}  // namespace xklt::detail

struct xklt_plan {
  xklt::detail::Source source;
  xklt_type type;
  std::size_t threads;
  const char* instruction_set;
  xklt::detail::Crossovers crossovers{};  ///< Zeros where the engine was named.
  xklt::detail::Route short_route;
  xklt::detail::Route long_route;  ///< Or that of the named engine.
  std::tuple<xklt::detail::Shortcuts<float>, xklt::detail::Shortcuts<double>> typed_shortcuts;
  mutable xklt::detail::ScratchPool pool;
  std::unique_ptr<xklt::detail::Crew> crew;  ///< Null for one thread.

  template <class T>
  [[nodiscard]] const xklt::detail::Shortcuts<T>& shortcuts() const noexcept {
    return std::get<xklt::detail::Shortcuts<T>>(typed_shortcuts);
  }

  /// The route of a whole batch, however it is then cut.
  [[nodiscard]] const xklt::detail::Route& route(const xklt_batch& batch) const noexcept {
    return crossovers.is_long(source.n, batch) ? long_route : short_route;
  }
};
