// The loops on either side of the FFT of one signal.
#include <algorithm>

#include "spectral/split.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/split_loops.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/transpose-inl.hpp"
#include "spectral/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

template <class T, bool HasCommon>
HWY_INLINE Cell<T> twiddle_of(const Strip<T>& strip, std::ptrdiff_t column, int piece) {
  const Cell<T> own = load_cell(strip.twiddles + 2 * lanes<T> * (column + piece));
  if constexpr (HasCommon) return times(own, broadcast_cell(strip.common_twiddles + 2 * piece));
  return own;
}

template <class T, bool HasCommon>
HWY_INLINE void spread_columns(const Strip<T> strip, const T* x, const T* last_row, T* cells) {
  const Tag<T> d;
  constexpr int L = lanes<T>;
  for (std::ptrdiff_t column = 0; column < strip.columns; column += L) {
    Vector<T> parts[2][L];
    const auto load = [&](int row) XKLT_LAMBDA {
      return hn::Mul(hn::LoadU(d, (row == L - 1 ? last_row : x + row * strip.pitch) + column),
                     hn::Load(d, strip.gains + (column + row) * L));
    };
    const auto take = [&](int piece, Cell<T> y) XKLT_LAMBDA {
      y = times(y, twiddle_of<T, HasCommon>(strip, column, piece));
      parts[0][piece] = y.re;
      parts[1][piece] = y.im;
    };
    spread(Radix<L>(), d, load, outputs<T, L>(take));
    HWY_UNROLL(2)
    for (int part = 0; part < 2; ++part) {
      transpose(d, parts[part]);
      HWY_UNROLL(16)
      for (int i = 0; i < L; ++i) {
        hn::Store(parts[part][i], d, cells + strip.places[column + i] + part * L);
      }
    }
  }
}

template <class T, bool HasCommon>
HWY_INLINE void collect_columns(const Strip<T> strip, const T* cells, T* x, T* last_row) {
  const Tag<T> d;
  constexpr int L = lanes<T>;
  for (std::ptrdiff_t column = strip.columns - L; column >= 0; column -= L) {
    Vector<T> parts[2][L];
    HWY_UNROLL(2)
    for (int part = 0; part < 2; ++part) {
      HWY_UNROLL(16)
      for (int i = 0; i < L; ++i) {
        parts[part][i] = hn::Load(d, cells + strip.places[column + i] + part * L);
      }
      transpose(d, parts[part]);
    }
    const auto load = [&](int k) XKLT_LAMBDA {
      const Cell<T> y{parts[0][k / 2], parts[1][k / 2]};
      return times_conjugate(y, twiddle_of<T, HasCommon>(strip, column, k / 2)).part(k);
    };
    const auto store = [&](int row, Vector<T> v) XKLT_LAMBDA {
      hn::StoreU(hn::Mul(v, hn::Load(d, strip.gains + (column + row) * L)), d,
                 (row == L - 1 ? last_row : x + row * strip.pitch) + column);
    };
    collect(Radix<L>(), d, load, store);
  }
}

template <class T>
void spread_strip(const Strip<T>& strip, const T* x, const T* last_row, T* cells) {
  if (strip.common_twiddles != nullptr) return spread_columns<T, true>(strip, x, last_row, cells);
  spread_columns<T, false>(strip, x, last_row, cells);
}

template <class T>
void collect_strip(const Strip<T>& strip, const T* cells, T* x, T* last_row) {
  if (strip.common_twiddles != nullptr) return collect_columns<T, true>(strip, cells, x, last_row);
  collect_columns<T, false>(strip, cells, x, last_row);
}

template <class T>
SplitLoops<T> split_loops() {
  return {spread_strip<T>, collect_strip<T>};
}

}  // namespace
}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail::spectral {
XKLT_DISPATCH(SplitLoops<T>, split_loops, (), ())
}
