// Small square blocks of a plane, along both axes in one pass.
#pragma once

#include <cstddef>
#include <memory>

#include "core/engine.hpp"

namespace xklt::detail {

template <class T>
class Squares {
 public:
  virtual ~Squares() = default;

  /// One row of blocks, `width` samples wide, in place or not. This is the transform along the
  /// rows. `vertical` is of the same length and SIMD target.
  virtual void run(Direction direction, const Squares& vertical, const T* in,
                   std::ptrdiff_t in_stride, T* out, std::ptrdiff_t out_stride,
                   std::ptrdiff_t width) const noexcept = 0;
};

/// Null unless the source has a generated kernel, and whole rows of its blocks fill a vector.
template <class T>
std::unique_ptr<Squares<T>> make_squares(const Source& source);

}  // namespace xklt::detail
