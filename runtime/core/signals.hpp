// Signals in memory, and copies between their layouts.
#pragma once

#include <cstddef>

namespace xklt::detail {

/// Sample k of signal j is at first + j · distance + k · stride.
template <class T>
struct Signals {
  T* first;
  std::ptrdiff_t stride;
  std::ptrdiff_t distance;

  [[nodiscard]] Signals from(std::ptrdiff_t j) const {
    return {first + j * distance, stride, distance};
  }
  operator Signals<const T>() const { return {first, stride, distance}; }
};

/// Copies `count` signals of n samples to a place apart. Between rows and columns it transposes in
/// registers.
template <class T>
using Copy = void (*)(Signals<const T> from, Signals<T> to, std::ptrdiff_t n, std::ptrdiff_t count);

/// For the best SIMD target, in float and double.
template <class T>
Copy<T> best_copy();

}  // namespace xklt::detail
