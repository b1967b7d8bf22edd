// Complex values in pairs of vectors. Included once for each SIMD target.
#if defined(XKLT_SPECTRAL_COMPLEX_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef XKLT_SPECTRAL_COMPLEX_INL_HPP
#undef XKLT_SPECTRAL_COMPLEX_INL_HPP
#else
#define XKLT_SPECTRAL_COMPLEX_INL_HPP
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "core/lanes-inl.hpp"
#include "generated/butterflies-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;
using generated::HWY_NAMESPACE::Radix;

template <class T>
struct Cell {
  Vector<T> re;
  Vector<T> im;

  /// Value k of a generated butterfly is this part of its cell k / 2.
  [[nodiscard]] HWY_INLINE Vector<T> part(int k) const { return k % 2 == 0 ? re : im; }
};

template <class T>
HWY_INLINE Cell<T> load_cell(const T* from) {
  return {hn::Load(Tag<T>(), from), hn::Load(Tag<T>(), from + lanes<T>)};
}

template <class T>
HWY_INLINE void store_cell(Cell<T> z, T* to) {
  hn::Store(z.re, Tag<T>(), to);
  hn::Store(z.im, Tag<T>(), to + lanes<T>);
}

template <class T>
HWY_INLINE void add_to_cell(Cell<T> z, T* to) {
  const Cell<T> before = load_cell(to);
  store_cell({hn::Add(before.re, z.re), hn::Add(before.im, z.im)}, to);
}

/// One complex number in every lane.
template <class T>
HWY_INLINE Cell<T> broadcast_cell(const T* number) {
  return {hn::Set(Tag<T>(), number[0]), hn::Set(Tag<T>(), number[1])};
}

/// z w
template <class T>
HWY_INLINE Cell<T> times(Cell<T> z, Cell<T> w) {
  return {hn::NegMulAdd(z.im, w.im, hn::Mul(z.re, w.re)),
          hn::MulAdd(z.re, w.im, hn::Mul(z.im, w.re))};
}

/// z w*, which is the transpose of that.
template <class T>
HWY_INLINE Cell<T> times_conjugate(Cell<T> z, Cell<T> w) {
  return {hn::MulAdd(z.im, w.im, hn::Mul(z.re, w.re)),
          hn::NegMulAdd(z.re, w.im, hn::Mul(z.im, w.re))};
}

/// In one signal, an odd vector of bins is the image of its cell, and the other way round.
template <class T>
HWY_INLINE Cell<T> imaged(Cell<T> z, std::ptrdiff_t vector) {
  if (vector % 2 == 0) return z;
  return {hn::Reverse(Tag<T>(), z.im), hn::Reverse(Tag<T>(), z.re)};
}

/// The `store` of a generated butterfly, which calls take(m, cell) as each output becomes whole.
/// Once the butterfly is inlined, its flags are known to the compiler.
template <class T, int R, class Take>
struct Outputs {
  const Take& take;
  std::uint32_t begun;
  Vector<T> first_parts[R];

  HWY_INLINE void operator()(int k, Vector<T> v) {
    const int m = k / 2;
    if ((begun >> m & 1) == 0) {
      begun |= 1U << m;
      first_parts[m] = v;
    } else {
      take(m, k % 2 == 1 ? Cell<T>{first_parts[m], v} : Cell<T>{v, first_parts[m]});
    }
  }
};

template <class T, int R, class Take>
HWY_INLINE Outputs<T, R, Take> outputs(const Take& take) {
  return {take, 0, {}};
}

/// The cost of a pass for each cell, in operations. Beside the arithmetic of its butterflies it
/// pays for twiddles, for loads and stores, and for the values that do not fit the registers.
constexpr double pass_cost(int radix, int operations) {
  const int spilled = std::max(2 * radix + 4 - (has_32_registers ? 32 : 16), 0);
  return 7 + (operations + 1.0 * spilled) / radix;
}

}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
