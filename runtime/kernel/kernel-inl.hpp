// The generated kernels by their lengths. Included once for each SIMD target.
#if defined(XKLT_KERNEL_KERNEL_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_KERNEL_KERNEL_INL_HPP
#undef XKLT_KERNEL_KERNEL_INL_HPP
#else
#define XKLT_KERNEL_KERNEL_INL_HPP
#endif

#include <hwy/highway.h>

#include "constants.hpp"
#include "core/engine.hpp"
#include "core/lanes-inl.hpp"
#include "kernels-inl.hpp"
#include "sizes.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {

/// A kernel takes ρ. Ends that both equal a negative ρ have its rows, from the last to the first.
template <class T, int N>
struct Kernel;

#define XKLT_DESCRIBE(N)                                                                        \
  template <class T>                                                                            \
  struct Kernel<T, N> {                                                                         \
    explicit Kernel(const Source& source)                                                       \
        : constants(                                                                            \
              generated::constants##N<T>(source.alternating ? -source.first : source.first)) {} \
    template <Direction Way, class Load, class Store>                                           \
    HWY_INLINE void run(Load load, Store store) const {                                         \
      if constexpr (Way == Direction::forward) {                                                \
        generated::HWY_NAMESPACE::forward##N(Tag<T>(), constants, load, store);                 \
      } else {                                                                                  \
        generated::HWY_NAMESPACE::inverse##N(Tag<T>(), constants, load, store);                 \
      }                                                                                         \
    }                                                                                           \
    generated::Constants##N<T> constants;                                                       \
  };
XKLT_KERNEL_SIZES(XKLT_DESCRIBE)
#undef XKLT_DESCRIBE

}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
