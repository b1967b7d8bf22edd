#include "core/signals.hpp"

#include <algorithm>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/signals.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/transpose-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

template <class T>
void copy_one_by_one(Signals<const T> from, Signals<T> to, std::ptrdiff_t n, std::ptrdiff_t count) {
  if (count < n) {
    std::swap(from.stride, from.distance);
    std::swap(to.stride, to.distance);
    std::swap(n, count);
  }
  for (std::ptrdiff_t k = 0; k < n; ++k) {
    const T* source = from.first + k * from.stride;
    T* target = to.first + k * to.stride;
    HWY_UNROLL(4)
    for (std::ptrdiff_t j = 0; j < count; ++j) target[j * to.distance] = source[j * from.distance];
  }
}

template <class T>
void copy_rows(Signals<const T> from, Signals<T> to, std::ptrdiff_t n, std::ptrdiff_t count) {
  const Tag<T> d;
  for (std::ptrdiff_t j = 0; j < count; ++j) {
    const T* source = from.from(j).first;
    T* target = to.from(j).first;
    std::ptrdiff_t k = 0;
    for (; k + lanes<T> <= n; k += lanes<T>) hn::StoreU(hn::LoadU(d, source + k), d, target + k);
    if (k < n) store_first(load_first(d, source + k, n - k), d, target + k, n - k);
  }
}

/// By the largest squares that fit. The last of a row or column of squares overlaps its neighbour.
template <class T, std::ptrdiff_t Side = lanes<T>>
void rows_to_columns(Signals<const T> from, Signals<T> to, std::ptrdiff_t n, std::ptrdiff_t count) {
  if constexpr (Side * sizeof(T) < 16) {
    copy_one_by_one(from, to, n, count);
  } else {
    if (std::min(n, count) < Side) return rows_to_columns<T, Side / 2>(from, to, n, count);
    const hn::CappedTag<T, Side> d;
    for (std::ptrdiff_t down = 0; down < count; down += Side) {
      const auto j = std::min(down, count - Side);
      for (std::ptrdiff_t along = 0; along < n; along += Side) {
        const auto k = std::min(along, n - Side);
        hn::Vec<decltype(d)> square[Side];
        const T* source = from.from(j).first + k;
        HWY_UNROLL(16)
        for (int i = 0; i < Side; ++i, source = stepped(source, from.distance)) {
          square[i] = hn::LoadU(d, source);
        }
        transpose(d, square);
        T* target = to.first + k * to.stride + j;
        HWY_UNROLL(16)
        for (int i = 0; i < Side; ++i, target = stepped(target, to.stride)) {
          hn::StoreU(square[i], d, target);
        }
      }
    }
  }
}

template <class T>
void copy_signals(Signals<const T> from, Signals<T> to, std::ptrdiff_t n, std::ptrdiff_t count) {
  // A copy does not care which of the two axes is the signals'.
  if (from.stride != 1) {
    std::swap(from.stride, from.distance);
    std::swap(to.stride, to.distance);
    std::swap(n, count);
  }
  if (from.stride == 1 && to.stride == 1) return copy_rows(from, to, n, count);
  if (from.stride == 1 && to.distance == 1) return rows_to_columns(from, to, n, count);
  copy_one_by_one(from, to, n, count);
}

template <class T>
Copy<T> best_copy() {
  return copy_signals<T>;
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(Copy<T>, best_copy, (), ())
}
