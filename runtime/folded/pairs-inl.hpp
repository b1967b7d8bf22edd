// The vector operations that pairs.hpp calls for. Included once for each SIMD target.
#if defined(XKLT_FOLDED_PAIRS_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_FOLDED_PAIRS_INL_HPP
#undef XKLT_FOLDED_PAIRS_INL_HPP
#else
#define XKLT_FOLDED_PAIRS_INL_HPP
#endif

#include <hwy/highway.h>

#include <cstring>

#include "core/lanes-inl.hpp"
#include "folded/pairs.hpp"

#if HWY_TARGET != HWY_SCALAR
HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {

HWY_INLINE Vector<float> broadcast_pair(const float* pair) {
  std::uint64_t bits;
  std::memcpy(&bits, pair, sizeof bits);
  return hn::BitCast(Tag<float>(), hn::Set(Tag<std::uint64_t>(), bits));
}

HWY_INLINE Vector<double> broadcast_pair(const double* pair) {
  return hn::LoadDup128(Tag<double>(), pair);
}

/// The butterfly of a vector that folds onto itself.
template <class T>
class Middle {
 public:
  explicit Middle(const Pairs& shape) {
    for (std::ptrdiff_t i = 0; i < lanes<T>; ++i) {
      sign_[i] = static_cast<T>(shape.sign[i]);
      own_[i] = shape.own[i];
      partner_[i] = shape.partner[i];
    }
  }

  /// A function of one vector, which keeps its tables in registers.
  [[nodiscard]] HWY_INLINE auto butterfly(bool odd) const {
    const Tag<T> d;
    return [odd, own = hn::SetTableIndices(d, own_), sign = hn::Load(d, sign_),
            partner = hn::SetTableIndices(d, partner_)](Vector<T> v) XKLT_LAMBDA {
      const auto mirrored = hn::TableLookupLanes(v, partner);
      return hn::MulAdd(sign, mirrored, odd ? hn::TableLookupLanes(v, own) : v);
    };
  }

 private:
  HWY_ALIGN T sign_[lanes<T>];
  hwy::MakeSigned<T> own_[lanes<T>];
  hwy::MakeSigned<T> partner_[lanes<T>];
};

}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
