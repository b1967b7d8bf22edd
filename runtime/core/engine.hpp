// What a plan asks of an engine.
#pragma once

#include <cstddef>
#include <memory>

#include "core/modes.hpp"
#include "core/workers.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

/// A transform to plan, already validated.
struct Problem {
  Source source;
  double tolerance;  ///< 0 for full accuracy.
};

enum class Direction { forward, inverse };

/// Scratch up to this size comes from the stack. The pool's atomic operations would slow a short
/// call.
inline constexpr std::size_t stack_bytes = 16384;

/// A direct call for one contiguous signal. For a short one, setting up a batch would take much of
/// the time.
template <class T>
struct OneSignal {
  void (*run)(const void* tables, const T* in, T* out) noexcept = nullptr;
  const void* tables = nullptr;
};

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

  /// Null where the engine has none. It gives the bits that `run` gives.
  [[nodiscard]] virtual OneSignal<T> one_signal(Direction /*direction*/) const noexcept {
    return {};
  }

  // A batch of too few signals to share goes to an engine that can split one, with the threads.

  /// The most workers that still make one signal faster.
  [[nodiscard]] virtual std::size_t most_workers() const noexcept { return 1; }

  /// The scratch, in one piece, that `run_together` needs with up to so many workers.
  [[nodiscard]] virtual std::size_t shared_scratch_bytes(std::size_t /*workers*/) const noexcept {
    return scratch_bytes();
  }

  /// Gives the bits that `run` gives, whatever the number of workers.
  virtual void run_together(Direction direction, const T* in, T* out, const xklt_batch& batch,
                            std::byte* scratch, const Workers& /*workers*/) const noexcept {
    run(direction, in, out, batch, scratch);
  }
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
