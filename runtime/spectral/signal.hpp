// One strided signal, and its way to and from contiguous buffers.
#pragma once

#include <algorithm>
#include <cstddef>

namespace xklt::detail::spectral {

struct Range {
  std::ptrdiff_t begin;
  std::ptrdiff_t end;

  [[nodiscard]] std::ptrdiff_t size() const { return end - begin; }
};

/// The caller's samples, or coefficients.
template <class T>
struct Signal {
  T* first;
  std::ptrdiff_t stride;
  std::ptrdiff_t n;

  /// Whether these samples exist, and lie side by side.
  [[nodiscard]] bool has_run(Range range) const {
    return stride == 1 && range.begin >= 0 && range.end <= n;
  }
};

/// Zeros stand for what lies past the signal's ends.
template <class T>
void gather(const Signal<const T>& from, Range range, T* to) {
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

/// What lies past the signal's end is dropped.
template <class T>
void scatter(const T* from, Range range, const Signal<T>& to) {
  const auto end = std::min(range.end, to.n);
  if (to.stride == 1 && range.begin < end) {
    std::copy(from, from + (end - range.begin), to.first + range.begin);
  } else {
    for (auto k = range.begin; k < end; ++k) to.first[k * to.stride] = *from++;
  }
}

}  // namespace xklt::detail::spectral
