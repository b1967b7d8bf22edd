// Strided signals, and their way to and from contiguous buffers.
#pragma once

#include <algorithm>
#include <cstddef>

#include "spectral/band.hpp"

namespace xklt::detail::spectral {

/// The caller's samples, or coefficients.
template <class T>
struct Signal {
  T* first;
  std::ptrdiff_t stride;
  std::ptrdiff_t n;
};

/// Zeros stand for what lies past the signal's ends.
template <class T>
void gather(Signal<const T> from, Range range, T* to) {
  const auto begin = std::clamp<std::ptrdiff_t>(0, range.begin, range.end);
  const auto end = std::clamp(from.n, begin, range.end);
  to = std::fill_n(to, begin - range.begin, T{0});
  if (from.stride == 1 && begin < end) {
    to = std::copy(from.first + begin, from.first + end, to);
  } else {
    for (auto k = begin; k < end; ++k) *to++ = from.first[k * from.stride];
  }
  std::fill_n(to, range.end - end, T{0});
}

template <class T>
void scatter(const T* from, Range range, Signal<T> to) {
  const auto end = std::min(range.end, to.n);
  if (to.stride == 1) {
    std::copy(from, from + (end - range.begin), to.first + range.begin);
  } else {
    for (auto k = range.begin; k < end; ++k) to.first[k * to.stride] = *from++;
  }
}

}  // namespace xklt::detail::spectral
