// The two short engines are made of passes, each of which is fast for one layout.
#pragma once

#include <cstddef>
#include <memory>

#include "core/engine.hpp"
#include "folded/matrix.hpp"

namespace xklt::detail {

/// One direction of a transform over one layout, in place or not. The bits that it gives for a
/// signal do not depend on the signal's place in the batch.
///
/// In columns, sample k of signal j is at k * pitch + j, and `count` fills whole vectors.
/// In rows it is at j * pitch + k.
template <class T>
class Pass {
 public:
  virtual ~Pass() = default;

  /// In elements, a whole number of vectors.
  [[nodiscard]] virtual std::size_t scratch_size() const noexcept { return 0; }

  /// For the shortest rows, a way to transform one with no set-up.
  [[nodiscard]] virtual OneSignal<T> one_signal() const noexcept { return {}; }

  virtual void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                   std::size_t count, T* scratch) const noexcept = 0;
};

template <class T>
using PassPointer = std::unique_ptr<const Pass<T>>;

// Each of these binds to the best SIMD target, and is instantiated for float and double.

/// Columns, one signal in each lane.
template <class T>
PassPointer<T> column_pass(const Matrix& w, Direction direction);

/// Columns, with every sample in a register. Null where they do not fit, or the matrix folds.
template <class T>
PassPointer<T> narrow_pass(const Matrix& w, Direction direction);

/// Rows, one output in each lane. Null on a target with no vectors.
template <class T>
PassPointer<T> row_pass(const Matrix& w, Direction direction);

/// Rows, one signal in each vector. Null where it does not fit, or where two do.
template <class T>
PassPointer<T> resident_pass(const Matrix& w, Direction direction);

/// Rows, several signals in each vector. Null where two signals do not fit.
template <class T>
PassPointer<T> packed_pass(const Matrix& w, Direction direction);

/// An engine for every layout, from its passes for columns.
template <class T>
std::unique_ptr<Engine<T>> short_engine(const Matrix& w, PassPointer<T> forward,
                                        PassPointer<T> inverse);

}  // namespace xklt::detail
