// The products with fixed diagonals.
#include <utility>

#include "core/engine.hpp"
#include "spectral/diagonals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/diagonal_loops.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "spectral/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

/// The lanes from S on of `low`, and then the first S of `high`.
template <int S, class T>
HWY_INLINE Vector<T> shifted(Vector<T> low, [[maybe_unused]] Vector<T> high) {
  if constexpr (S == 0) {
    return low;
  } else {
#if HWY_TARGET != HWY_SCALAR
    const Tag<T> d;
    constexpr int bytes = S * sizeof(T);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    const Tag<std::int32_t> words;
    const auto a = hn::BitCast(words, low).raw, b = hn::BitCast(words, high).raw;
    return hn::BitCast(d, Vector<std::int32_t>{_mm512_maskz_alignr_epi32(0xFFFF, b, a, bytes / 4)});
#else
    // Highway shifts within blocks of 16 bytes.
    if constexpr (sizeof low == 16) {
      return hn::CombineShiftRightBytes<bytes>(d, high, low);
    } else {
      const auto middle = hn::ConcatLowerUpper(d, high, low);
      if constexpr (bytes < 16) return hn::CombineShiftRightBytes<bytes>(d, middle, low);
      if constexpr (bytes > 16) return hn::CombineShiftRightBytes<bytes - 16>(d, high, middle);
      return middle;
    }
#endif
#endif
  }
}

/// The sums of the output vectors that are under way.
template <class T, int Half, bool Tilted, Direction Way>
class Sums {
 public:
  static constexpr int L = lanes<T>;
  static constexpr int first_shift = vector_shifts(Half, L).begin;
  static constexpr int count = vector_shifts(Half, L).end - first_shift;

  // The braces keep Cell's implicit constructor out, which GCC would compile for another target.
  HWY_INLINE Sums() : sums_{} {
    HWY_UNROLL(16)
    for (Cell<T>& sum : sums_) sum = zero();
  }

  static HWY_INLINE Cell<T> zero() { return {hn::Zero(Tag<T>()), hn::Zero(Tag<T>())}; }

  HWY_INLINE void add(const T* weights, Cell<T> low, Cell<T> high) {
    add(weights, low, high, std::make_integer_sequence<int, 2 * Half + 1>());
  }

  /// Takes out the oldest sum, which no further step adds to.
  HWY_INLINE Cell<T> take() {
    const Cell<T> oldest = sums_[count - 1];
    HWY_UNROLL(16)
    for (int i = count - 1; i > 0; --i) sums_[i] = sums_[i - 1];
    sums_[0] = zero();
    return oldest;
  }

 private:
  template <int... Tap>
  HWY_INLINE void add(const T* weights, Cell<T> low, Cell<T> high,
                      std::integer_sequence<int, Tap...> /*taps*/) {
    (add_diagonal<Tap - Half>(hn::Load(Tag<T>(), weights + Tap * L), low, high), ...);
  }

  /// Odd diagonals add w z, and even ones −i w z. Without tilts, only the real part of the sum
  /// counts forward, and its two terms stay apart. In the inverse, z is imaginary.
  template <int Diagonal>
  HWY_INLINE void add_diagonal(Vector<T> w, Cell<T> low, Cell<T> high) {
    constexpr int s = Diagonal & (L - 1);
    Cell<T>& sum = sums_[(Diagonal - s) / L - first_shift];
    const Cell<T> z{shifted<s, T>(low.re, high.re), shifted<s, T>(low.im, high.im)};
    if constexpr (Diagonal % 2 == 0) {
      sum.re = hn::MulAdd(w, z.im, sum.re);
      if (Tilted) sum.im = hn::NegMulAdd(w, z.re, sum.im);
    } else {
      if (Tilted) sum.re = hn::MulAdd(w, z.re, sum.re);
      sum.im = hn::MulAdd(w, Tilted || Way == Direction::inverse ? z.im : z.re, sum.im);
    }
  }

  Cell<T> sums_[count];
};

template <class T, int Half, bool Tilted>
void from_bins(const DiagonalProduct<T>& product, const T* cells, T* y) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  const auto [vectors, first_weight, tilts, homes] = product;
  Sums<T, Half, Tilted, Direction::forward> sums;
  constexpr int first = sums.first_shift, late = sums.count - 1;
  const T* weights = first_weight;
  Cell<T> low = imaged(load_cell(cells + homes[first]), first);
  for (std::ptrdiff_t v = -late; v < vectors; ++v, weights += (2 * Half + 1) * L) {
    const auto next = v + late + first + 1;
    const Cell<T> high = imaged(load_cell(cells + homes[next]), next);
    sums.add(weights, std::exchange(low, high), high);
    const Cell<T> sum = sums.take();
    if (HWY_UNLIKELY(v < 0)) continue;
    hn::StoreU(
        Tilted ? hn::MulAdd(sum.im, hn::Load(d, tilts + v * L), sum.re) : hn::Add(sum.re, sum.im),
        d, y + v * L);
  }
}

/// The transpose is the same product: of tilt · y + iy, and it gives q + ip.
template <class T, int Half, bool Tilted>
void to_bins(const DiagonalProduct<T>& product, const T* y, T* cells) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  const auto [vectors, first_weight, tilts, homes] = product;
  Sums<T, Half, Tilted, Direction::inverse> sums;
  constexpr int above = -sums.first_shift, below = sums.count - above;
  const auto take = [&](std::ptrdiff_t v) XKLT_LAMBDA {
    const Cell<T> sum = sums.take();
    return imaged(Cell<T>{sum.im, sum.re}, v);
  };
  // The images below bin 0 wait until the bins that they mirror are there.
  HWY_ALIGN T images[2 * below * L];
  const T* weights = first_weight;
  Cell<T> low = sums.zero();
  for (std::ptrdiff_t next = 0; next <= vectors; ++next, weights += (2 * Half + 1) * L) {
    Cell<T> high = sums.zero();
    if (HWY_LIKELY(next < vectors)) {
      high.im = hn::LoadU(d, y + next * L);
      if (Tilted) high.re = hn::Mul(high.im, hn::Load(d, tilts + next * L));
    }
    sums.add(weights, std::exchange(low, high), high);
    const auto v = next - below;
    store_cell(take(v), HWY_UNLIKELY(v < 0) ? images + 2 * L * next : cells + homes[v]);
  }
  HWY_UNROLL(16)
  for (int i = 1 - below; i < above; ++i) {
    const auto v = vectors + i;
    (i < 0 ? store_cell<T> : add_to_cell<T>)(take(v), cells + homes[v]);
  }
  HWY_UNROLL(8)
  for (int i = 0; i < below; ++i) {
    add_to_cell(load_cell(images + 2 * L * i), cells + homes[i - below]);
  }
}

template <class T, int Half>
void diagonals_forward(const DiagonalProduct<T>& product, const T* cells, T* y) {
  (product.tilts != nullptr ? from_bins<T, Half, true> : from_bins<T, Half, false>)(product, cells,
                                                                                    y);
}

template <class T, int Half>
void diagonals_inverse(const DiagonalProduct<T>& product, const T* y, T* cells) {
  (product.tilts != nullptr ? to_bins<T, Half, true> : to_bins<T, Half, false>)(product, y, cells);
}

template <class T>
DiagonalLoops<T> diagonal_loops(int taps) {
  if (taps <= 7) return {3, diagonals_forward<T, 3>, diagonals_inverse<T, 3>};
  if constexpr (sizeof(T) == sizeof(double)) {
    if (taps <= 11) return {5, diagonals_forward<T, 5>, diagonals_inverse<T, 5>};
    if (taps <= 15) return {7, diagonals_forward<T, 7>, diagonals_inverse<T, 7>};
  }
  return {};
}

}  // namespace
}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail::spectral {
XKLT_DISPATCH(DiagonalLoops<T>, diagonal_loops, (int taps), (taps))
}
