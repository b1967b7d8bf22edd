// What a plan asks of an engine.
#pragma once

#include <cstddef>
#include <memory>

#include "core/modes.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

/// A transform to plan, already validated.
struct Problem {
  Source source;
  double tolerance;  ///< 0 for full accuracy.
  xklt_effort effort;
};

enum class Direction { forward, inverse };

/// Immutable tables for one problem, bound to the SIMD target that was best when they were made.
template <class T>
class Engine {
 public:
  virtual ~Engine() = default;

  /// The scratch that one call of `run` needs, whatever the batch.
  [[nodiscard]] virtual std::size_t scratch_bytes() const noexcept = 0;

  /// Cutting a batch at multiples of this many signals changes no bit of the result.
  [[nodiscard]] virtual std::size_t grain() const noexcept = 0;

  /// Transforms a valid batch of at least one signal, allocating nothing. `scratch` is aligned to
  /// 64 bytes and holds arbitrary values.
  virtual void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
                   std::byte* scratch) const noexcept = 0;
};

// Each is instantiated for float and double. It returns null where the engine does not serve the
// problem, and throws std::bad_alloc where memory runs out.
template <class T>
std::unique_ptr<Engine<T>> make_kernel_engine(const Problem& problem);
template <class T>
std::unique_ptr<Engine<T>> make_folded_engine(const Problem& problem);
template <class T>
std::unique_ptr<Engine<T>> make_recursive_engine(const Problem& problem);
template <class T>
std::unique_ptr<Engine<T>> make_spectral_engine(const Problem& problem);

}  // namespace xklt::detail
