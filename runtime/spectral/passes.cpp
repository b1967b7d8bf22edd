#include "spectral/passes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/passes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::CappedTag<T, line<T>>;
template <class T>
using Vec = hn::Vec<Tag<T>>;

template <class T>
HWY_INLINE std::ptrdiff_t lanes() {
  return static_cast<std::ptrdiff_t>(hn::Lanes(Tag<T>()));
}

template <class T>
void modulate(const Complexes<T>& factors, Range samples, const T* x, T* fft_in) {
  const Tag<T> d;
  const T* re = factors.re.data();
  const T* im = factors.im.data();
  for (auto k = samples.begin; k < samples.end; k += lanes<T>()) {
    const auto v = hn::LoadU(d, x + (k - samples.begin));
    hn::StoreInterleaved2(hn::Mul(v, hn::Load(d, re + k)), hn::Mul(v, hn::Load(d, im + k)), d,
                          fft_in + 2 * k);
  }
}

template <class T>
void demodulate(const Complexes<T>& factors, Range samples, const T* fft_out, T* x) {
  const Tag<T> d;
  const T* re = factors.re.data();
  const T* im = factors.im.data();
  for (auto k = samples.begin; k < samples.end; k += lanes<T>()) {
    Vec<T> u, v;
    hn::LoadInterleaved2(d, fft_out + 2 * k, v, u);
    hn::StoreU(hn::MulAdd(u, hn::Load(d, re + k), hn::Mul(v, hn::Load(d, im + k))), d,
               x + (k - samples.begin));
  }
}

/// (re + i·im) ← (re + i·im)(c + i·s)
template <class V>
HWY_INLINE void rotate(V& re, V& im, V c, V s) {
  const V rotated_re = hn::NegMulAdd(im, s, hn::Mul(re, c));
  im = hn::MulAdd(re, s, hn::Mul(im, c));
  re = rotated_re;
}

template <class T>
void twiddle(std::ptrdiff_t count, const Complexes<T>& a, std::ptrdiff_t a_first,
             const Complexes<T>& b, std::ptrdiff_t b_first, const T* in, T* out) {
  const Tag<T> d;
  const T *a_re = &a.re[a_first], *a_im = &a.im[a_first];
  const T *b_re = &b.re[b_first], *b_im = &b.im[b_first];
  for (std::ptrdiff_t i = 0; i < count; i += lanes<T>()) {
    Vec<T> re, im;
    hn::LoadInterleaved2(d, in + 2 * i, re, im);
    rotate(re, im, hn::Load(d, a_re + i), hn::Load(d, a_im + i));
    rotate(re, im, hn::Load(d, b_re + i), hn::Load(d, b_im + i));
    hn::StoreInterleaved2(re, im, d, out + 2 * i);
  }
}

// An even bin j has its parts at [j] and [j + 1] of the FFT's array, and an odd one, swapped, at
// [end − j] and [end − j − 1].
#if HWY_TARGET == HWY_SCALAR

template <class T>
HWY_INLINE void load_bins(const T* begin, const T* end, std::ptrdiff_t j, Vec<T>& u, Vec<T>& v) {
  u = hn::Set(Tag<T>(), j % 2 == 0 ? begin[j] : end[-j]);
  v = hn::Set(Tag<T>(), j % 2 == 0 ? begin[j + 1] : end[-j - 1]);
}

template <class T>
HWY_INLINE void store_bins(Vec<T> u, Vec<T> v, std::ptrdiff_t j, T* begin, T* end) {
  (j % 2 == 0 ? begin[j] : end[-j]) = hn::GetLane(u);
  (j % 2 == 0 ? begin[j + 1] : end[-j - 1]) = hn::GetLane(v);
}

#else

/// (a₀ a₁ …), (b₀ b₁ …) → (a₀ b₀ …), (a₁ b₁ …), in each pair of lanes.
template <class T>
HWY_INLINE void transpose_pairs(Vec<T> a, Vec<T> b, Vec<T>& first, Vec<T>& second) {
  if constexpr (sizeof(T) == 8) {
    first = hn::InterleaveLower(Tag<T>(), a, b);
    second = hn::InterleaveUpper(Tag<T>(), a, b);
  } else {
    first = hn::OddEven(hn::DupEven(b), a);
    second = hn::OddEven(b, hn::DupOdd(a));
  }
}

template <class T>
HWY_INLINE void load_bins(const T* begin, const T* end, std::ptrdiff_t j, Vec<T>& u, Vec<T>& v) {
  const Tag<T> d;
  transpose_pairs<T>(hn::Load(d, begin + j), hn::Reverse(d, hn::Load(d, end - j - lanes<T>())), u,
                     v);
}

template <class T>
HWY_INLINE void store_bins(Vec<T> u, Vec<T> v, std::ptrdiff_t j, T* begin, T* end) {
  const Tag<T> d;
  Vec<T> even, odd;
  transpose_pairs<T>(u, v, even, odd);
  hn::Store(even, d, begin + j);
  hn::Store(hn::Reverse(d, odd), d, end - j - lanes<T>());
}

#endif

/// Calls step(j, cos, sin) with the rotation of each vector of bins.
template <class T, class Step>
HWY_INLINE void for_each_rotation(const Tables<T>& tables, Range bins, const Step& step) {
  const Tag<T> d;
  const T* coarse_re = tables.coarse.re.data();
  const T* coarse_im = tables.coarse.im.data();
  const T* fine_re = tables.fine.re.data();
  const T* fine_im = tables.fine.im.data();
  for (auto j = bins.begin; j < bins.end; j += lanes<T>()) {
    const auto bin = static_cast<std::size_t>(j);
    auto c = hn::Load(d, fine_re + bin % fine_bins);
    auto s = hn::Load(d, fine_im + bin % fine_bins);
    rotate(c, s, hn::Set(d, coarse_re[bin / fine_bins]), hn::Set(d, coarse_im[bin / fine_bins]));
    step(j, c, s);
  }
}

template <class T>
void read_bins(const Tables<T>& tables, Range bins, const T* fft_out, T* re, T* im) {
  const T* end = fft_out + 2 * tables.bins;
  for_each_rotation(tables, bins, [=](std::ptrdiff_t j, Vec<T> c, Vec<T> s) HWY_ATTR {
    Vec<T> u, v;
    load_bins(fft_out, end, j, u, v);
    rotate(u, v, c, s);
    hn::Store(u, Tag<T>(), re + (j - bins.begin));
    hn::Store(v, Tag<T>(), im + (j - bins.begin));
  });
}

template <class T>
void write_bins(const Tables<T>& tables, Range bins, const T* re, const T* im, T* fft_in) {
  T* end = fft_in + 2 * tables.bins;
  for_each_rotation(tables, bins, [=](std::ptrdiff_t j, Vec<T> c, Vec<T> s) HWY_ATTR {
    auto u = hn::Load(Tag<T>(), im + (j - bins.begin));
    auto v = hn::Load(Tag<T>(), re + (j - bins.begin));
    rotate(u, v, c, s);
    store_bins<T>(u, v, j, fft_in, end);
  });
}

/// Four vectors of rows, which share each coefficient.
template <class T>
struct Block {
  Vec<T> a, b, c, d;
};

template <class T>
HWY_INLINE Block<T> load(const T* from) {
  const Tag<T> d;
  return {hn::LoadU(d, from), hn::LoadU(d, from + lanes<T>()), hn::LoadU(d, from + 2 * lanes<T>()),
          hn::LoadU(d, from + 3 * lanes<T>())};
}

template <class T>
HWY_INLINE void store(const Block<T>& x, T* to) {
  const Tag<T> d;
  hn::StoreU(x.a, d, to);
  hn::StoreU(x.b, d, to + lanes<T>());
  hn::StoreU(x.c, d, to + 2 * lanes<T>());
  hn::StoreU(x.d, d, to + 3 * lanes<T>());
}

template <class T>
HWY_INLINE Block<T> broadcast(T value) {
  const auto v = hn::Set(Tag<T>(), value);
  return {v, v, v, v};
}

template <class T>
HWY_INLINE Block<T> mul_add(const Block<T>& x, const Block<T>& y, const Block<T>& z) {
  return {hn::MulAdd(x.a, y.a, z.a), hn::MulAdd(x.b, y.b, z.b), hn::MulAdd(x.c, y.c, z.c),
          hn::MulAdd(x.d, y.d, z.d)};
}

/// Takes `steps` steps of Horner's rule.
template <int steps, class T>
HWY_INLINE Block<T> horner(const Block<T>& value, const Block<T>& t, const T* coefficients) {
  if constexpr (steps == 0) {
    return value;
  } else {
    return horner<steps - 1>(mul_add(value, t, broadcast(*coefficients)), t, coefficients + 1);
  }
}

/// A place in the band's tables.
template <class T>
struct Cursor {
  const std::int16_t* offset;
  const T* coefficient;
  const T* weight;
};

/// Adds a group of diagonals of at least `unrolled` terms to y.
template <int unrolled, bool longer = false, class T>
HWY_INLINE void add_group(typename Band<T>::Group group, Cursor<T>& at, const Block<T>& t,
                          const T* x, Block<T>& y) {
  for (const auto* end = at.offset + group.diagonals; at.offset != end; ++at.offset) {
    Block<T> w = horner<unrolled - 1>(broadcast(*at.coefficient), t, at.coefficient + 1);
    at.coefficient += unrolled;
    for (int k = unrolled; longer && k < group.terms; ++k) w = horner<1>(w, t, at.coefficient++);
    y = mul_add(w, load(x + *at.offset), y);
  }
}

template <class T>
void multiply(const Band<T>& band, const typename Band<T>::Chunk& chunk, const T* in, T* out) {
  const auto* groups = band.groups.data() + chunk.first_group;
  Cursor<T> at{band.offsets.data() + chunk.first_offset,
               band.coefficients.data() + chunk.first_coefficient,
               band.weights.data() + chunk.first_weight};
  for (auto index = chunk.segments.begin; index < chunk.segments.end; ++index) {
    const auto segment = band.segments[index];
    const Cursor<T> start = at;
    for (std::ptrdiff_t row = 0; row < segment.rows; row += 4 * lanes<T>()) {
      const Block<T> t = load(band.abscissae.data() + row);
      const T* x = in + row;
      Block<T> y = broadcast(T{0});
      at = start;
      for (const auto* group = groups; group != groups + segment.groups; ++group) {
        switch (group->terms) {
          case 0:
            for (int i = 0; i < group->diagonals; ++i, at.weight += segment.rows) {
              y = mul_add(load(at.weight + row), load(x + *at.offset++), y);
            }
            break;
          case 1: add_group<1>(*group, at, t, x, y); break;
          case 2: add_group<2>(*group, at, t, x, y); break;
          case 3: add_group<3>(*group, at, t, x, y); break;
          case 4: add_group<4>(*group, at, t, x, y); break;
          case 5: add_group<5>(*group, at, t, x, y); break;
          case 6:
          case 7:
          case 8: add_group<6, true>(*group, at, t, x, y); break;
          default: add_group<9, true>(*group, at, t, x, y);
        }
      }
      store(y, out + segment.offset + row);
    }
    groups += segment.groups;
  }
}

template <class T>
Passes<T> passes() {
  return {4 * lanes<T>(), modulate<T>,   read_bins<T>, multiply<T>,
          write_bins<T>,  demodulate<T>, twiddle<T>};
}

}  // namespace

Passes<float> float_passes() { return passes<float>(); }
Passes<double> double_passes() { return passes<double>(); }

}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xklt::detail::spectral {

HWY_EXPORT(float_passes);
HWY_EXPORT(double_passes);

template <>
Passes<float> best_passes() {
  return HWY_DYNAMIC_DISPATCH(float_passes)();
}

template <>
Passes<double> best_passes() {
  return HWY_DYNAMIC_DISPATCH(double_passes)();
}

}  // namespace xklt::detail::spectral
#endif
