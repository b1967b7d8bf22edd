// The transposition of a square of vectors, in registers. Included once for each SIMD target.
#if defined(XKLT_CORE_TRANSPOSE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_CORE_TRANSPOSE_INL_HPP
#undef XKLT_CORE_TRANSPOSE_INL_HPP
#else
#define XKLT_CORE_TRANSPOSE_INL_HPP
#endif

#include <hwy/highway.h>

#include "folded/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

template <class D>
HWY_INLINE void transpose(D /*d*/, hn::Vec<D>* /*rows*/) {}

#else

/// (a₀ a₁ …), (b₀ b₁ …) → (a₀ b₀ …), (a₁ b₁ …) within each 128-bit block, where a₀ is a Unit.
template <class Unit, class D>
HWY_INLINE void zip(D d, hn::Vec<D>& a, hn::Vec<D>& b) {
  const hn::Repartition<Unit, D> units;
  const auto x = hn::BitCast(units, a), y = hn::BitCast(units, b);
  a = hn::BitCast(d, hn::InterleaveLower(units, x, y));
  b = hn::BitCast(d, hn::InterleaveUpper(units, x, y));
}

/// Leaves the even 128-bit blocks of a and then of b in a, and the odd ones in b.
template <class D>
HWY_INLINE void unzip_blocks(D d, hn::Vec<D>& a, hn::Vec<D>& b) {
  if constexpr (sizeof a == 32) {
    const auto even = hn::ConcatLowerLower(d, b, a);
    b = hn::ConcatUpperUpper(d, b, a);
    a = even;
  } else {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    const Tag<double> doubles;
    const auto x = hn::BitCast(doubles, a).raw, y = hn::BitCast(doubles, b).raw;
    a = hn::BitCast(d, Vector<double>{_mm512_maskz_shuffle_f64x2(0xFF, x, y, 0x88)});
    b = hn::BitCast(d, Vector<double>{_mm512_maskz_shuffle_f64x2(0xFF, x, y, 0xDD)});
#endif
  }
}

/// Lane j of rows[i] and lane i of rows[j] change places. The vectors have 16 bytes or more.
template <class D>
HWY_INLINE void transpose(D d, hn::Vec<D>* rows) {
  constexpr int size = hn::MaxLanes(D()), block = 16 / sizeof(hn::TFromD<D>);
  // First each small square within a block, and then those squares as wholes.
  HWY_UNROLL(8)
  for (int i = 0; i < size; i += block) {
    if constexpr (block == 2) {
      zip<double>(d, rows[i], rows[i + 1]);
    } else {
      zip<float>(d, rows[i], rows[i + 1]);
      zip<float>(d, rows[i + 2], rows[i + 3]);
      zip<double>(d, rows[i], rows[i + 2]);
      zip<double>(d, rows[i + 1], rows[i + 3]);
      const auto second = rows[i + 2];
      rows[i + 2] = rows[i + 1];
      rows[i + 1] = second;
    }
  }
  HWY_UNROLL(4)
  for (int i = 0; i < block; ++i) {
    if constexpr (size >= 2 * block) unzip_blocks(d, rows[i], rows[i + block]);
    if constexpr (size == 4 * block) {
      unzip_blocks(d, rows[i + 2 * block], rows[i + 3 * block]);
      unzip_blocks(d, rows[i], rows[i + 2 * block]);
      unzip_blocks(d, rows[i + block], rows[i + 3 * block]);
    }
  }
}

#endif

}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
