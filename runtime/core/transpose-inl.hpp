// The transposition of a square of vectors, in registers. Included once for each SIMD target.
#if defined(XKLT_CORE_TRANSPOSE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_CORE_TRANSPOSE_INL_HPP
#undef XKLT_CORE_TRANSPOSE_INL_HPP
#else
#define XKLT_CORE_TRANSPOSE_INL_HPP
#endif

#include <hwy/highway.h>

#include "core/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

template <class D>
HWY_INLINE void transpose(D /*d*/, hn::Vec<D> (&/*rows*/)[1]) {}

#else

/// (a₀ a₁ …), (b₀ b₁ …) → (a₀ b₀ …), (a₁ b₁ …) within each 128-bit block, where a₀ is a Unit.
template <class Unit, class D>
HWY_INLINE void zip(D d, hn::Vec<D>& a, hn::Vec<D>& b) {
  const hn::Repartition<Unit, D> units;
  const auto x = hn::BitCast(units, a), y = hn::BitCast(units, b);
  a = hn::BitCast(d, hn::InterleaveLower(units, x, y));
  b = hn::BitCast(d, hn::InterleaveUpper(units, x, y));
}

/// The same for 128-bit blocks: (a₀ b₀ a₂ b₂), (a₁ b₁ a₃ b₃).
template <class D>
HWY_INLINE void zip_blocks(D d, hn::Vec<D>& a, hn::Vec<D>& b) {
  if constexpr (sizeof a == 32) {
    const auto even = hn::ConcatLowerLower(d, b, a);
    b = hn::ConcatUpperUpper(d, b, a);
    a = even;
  } else {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    const Tag<double> doubles;
    const auto x = hn::BitCast(doubles, a).raw, y = hn::BitCast(doubles, b).raw;
    a = hn::BitCast(d, Vector<double>{_mm512_mask_shuffle_f64x2(x, 0xCC, y, y, 0xA0)});
    b = hn::BitCast(d, Vector<double>{_mm512_mask_shuffle_f64x2(y, 0x33, x, x, 0xF5)});
#endif
  }
}

/// (a₀ a₂ b₀ b₂), (a₁ a₃ b₁ b₃), for vectors of four blocks. Two rounds transpose four of them.
template <class D>
HWY_INLINE void unzip_blocks([[maybe_unused]] D d, [[maybe_unused]] hn::Vec<D>& a,
                             [[maybe_unused]] hn::Vec<D>& b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const Tag<double> doubles;
  const auto x = hn::BitCast(doubles, a).raw, y = hn::BitCast(doubles, b).raw;
  a = hn::BitCast(d, Vector<double>{_mm512_maskz_shuffle_f64x2(0xFF, x, y, 0x88)});
  b = hn::BitCast(d, Vector<double>{_mm512_maskz_shuffle_f64x2(0xFF, x, y, 0xDD)});
#endif
}

/// Transposes each of the squares that lie side by side in these vectors. A row of a square takes
/// 16 bytes or more.
template <class D, int Side>
HWY_INLINE void transpose(D d, hn::Vec<D> (&rows)[Side]) {
  constexpr int block = 16 / sizeof(hn::TFromD<D>);
  // First each small square within a block, and then those squares as wholes.
  HWY_UNROLL(8)
  for (int i = 0; i < Side; i += block) {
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
    if constexpr (Side == 2 * block) zip_blocks(d, rows[i], rows[i + block]);
    if constexpr (Side == 4 * block) {
      unzip_blocks(d, rows[i], rows[i + block]);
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
