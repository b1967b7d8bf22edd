// Loads and stores that touch only part of a vector, and sums in parts. Included once for each
// SIMD target.
#if defined(XKLT_CORE_LANES_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_CORE_LANES_INL_HPP
#undef XKLT_CORE_LANES_INL_HPP
#else
#define XKLT_CORE_LANES_INL_HPP
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>

// A lambda does not inherit its target from the function around it.
#define XKLT_LAMBDA __attribute__((always_inline)) HWY_ATTR

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::ScalableTag<T>;
template <class T>
using Vector = hn::Vec<Tag<T>>;
template <class T>
constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag<T>());

constexpr bool has_32_registers = HWY_ARCH_ARM_A64 || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3);

/// `from + step`, hidden from the optimizer. In an unrolled loop it would compute every multiple of
/// the step beforehand and keep them on the stack, and loading those slows the loads of the matrix.
template <class T>
HWY_INLINE T* stepped(T* from, std::ptrdiff_t step) {
  auto address = reinterpret_cast<std::uintptr_t>(from) + step * sizeof(T);
  asm("" : "+r"(address));
  return reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr)
}

/// The first `count` lanes, at least one, and zeros after them. Where a masked load might fault on
/// the lanes that it skips, the vector is put together from halves.
template <class D>
HWY_INLINE hn::Vec<D> load_first(D d, const hn::TFromD<D>* from,
                                 [[maybe_unused]] std::size_t count) {
  constexpr std::size_t half = hn::MaxLanes(D()) / 2;
  if constexpr (half == 0) {
    return hn::LoadU(d, from);
  } else if constexpr (!HWY_MEM_OPS_MIGHT_FAULT) {
    return hn::MaskedLoad(hn::FirstN(d, count), d, from);
  } else {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<D> h;
    if (count == 2 * half) return hn::LoadU(d, from);
    const bool upper = count > half;
    const auto part = load_first(h, upper ? from + half : from, upper ? count - half : count);
    return upper ? hn::Combine(d, part, hn::LoadU(h, from)) : hn::Combine(d, hn::Zero(h), part);
#endif
  }
}

/// Stores the first `count` lanes, at least one.
template <class D>
HWY_INLINE void store_first(hn::Vec<D> v, D d, hn::TFromD<D>* to,
                            [[maybe_unused]] std::size_t count) {
  constexpr std::size_t half = hn::MaxLanes(D()) / 2;
  if constexpr (half == 0) {
    hn::StoreU(v, d, to);
  } else if constexpr (!HWY_MEM_OPS_MIGHT_FAULT) {
    hn::BlendedStore(v, hn::FirstN(d, count), d, to);
  } else {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<D> h;
    if (count == 2 * half) return hn::StoreU(v, d, to);
    auto part = hn::LowerHalf(h, v);
    if (count > half) {
      hn::StoreU(part, h, to);
      part = hn::UpperHalf(h, v);
      to += half;
      count -= half;
    }
    store_first(part, h, to, count);
#endif
  }
}

/// The same two for a count that is known, where a whole vector needs no mask.
template <std::size_t Count, class D>
HWY_INLINE hn::Vec<D> load_first(D d, const hn::TFromD<D>* from) {
  return Count == hn::MaxLanes(D()) ? hn::LoadU(d, from) : load_first(d, from, Count);
}

template <std::size_t Count, class D>
HWY_INLINE void store_first(hn::Vec<D> v, D d, hn::TFromD<D>* to) {
  Count == hn::MaxLanes(D()) ? hn::StoreU(v, d, to) : store_first(v, d, to, Count);
}

/// Equal terms all round the same way, so a running sum of floats errs by up to 2e-8 for each term.
/// A longer sum than this is taken in parts, to stay within 2e-6.
constexpr std::ptrdiff_t longest_float_sum = 64;

/// The finished parts of R × V running sums.
template <class T, int R, int V>
class PartialSums {
 public:
  /// Takes over what the sums hold, and starts them again from zero.
  HWY_INLINE void set_aside(Vector<T> (&sum)[R][V]) {
    add_to(sum);
    HWY_UNROLL(16)
    for (int i = 0; i < R * V; ++i) {
      hn::Store(sum[i / V][i % V], Tag<T>(), parts_ + i * lanes<T>);
      sum[i / V][i % V] = hn::Zero(Tag<T>());
    }
  }

  HWY_INLINE void add_to(Vector<T> (&sum)[R][V]) const {
    HWY_UNROLL(16)
    for (int i = 0; i < R * V; ++i) {
      sum[i / V][i % V] = hn::Add(sum[i / V][i % V], hn::Load(Tag<T>(), parts_ + i * lanes<T>));
    }
  }

 private:
  alignas(64) T parts_[R * V * lanes<T>] = {};
};

}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
