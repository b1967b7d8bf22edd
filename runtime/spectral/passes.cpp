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
void modulate(const Tables<T>& tables, Range samples, const T* x, T* fft_in) {
  const Tag<T> d;
  const T* re = tables.modulation.re.data();
  const T* im = tables.modulation.im.data();
  for (auto k = samples.begin; k < samples.end; k += lanes<T>()) {
    const auto v = hn::LoadU(d, x + (k - samples.begin));
    hn::StoreInterleaved2(hn::Mul(v, hn::Load(d, re + k)), hn::Mul(v, hn::Load(d, im + k)), d,
                          fft_in + 2 * k);
  }
}

template <class T>
void demodulate(const Tables<T>& tables, Range samples, const T* fft_out, T* x) {
  const Tag<T> d;
  const T* re = tables.modulation.re.data();
  const T* im = tables.modulation.im.data();
  for (auto k = samples.begin; k < samples.end; k += lanes<T>()) {
    Vec<T> u, v;
    hn::LoadInterleaved2(d, fft_out + 2 * k, v, u);
    hn::StoreU(hn::MulAdd(u, hn::Load(d, re + k), hn::Mul(v, hn::Load(d, im + k))), d,
               x + (k - samples.begin));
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
    const auto a = hn::Set(d, coarse_re[bin / fine_bins]);
    const auto b = hn::Set(d, coarse_im[bin / fine_bins]);
    const auto c = hn::Load(d, fine_re + bin % fine_bins);
    const auto s = hn::Load(d, fine_im + bin % fine_bins);
    step(j, hn::NegMulAdd(b, s, hn::Mul(a, c)), hn::MulAdd(b, c, hn::Mul(a, s)));
  }
}

template <class T>
void read_bins(const Tables<T>& tables, Range bins, const T* fft_out, T* re, T* im) {
  const T* end = fft_out + 2 * tables.bins;
  for_each_rotation(tables, bins, [=](std::ptrdiff_t j, Vec<T> c, Vec<T> s) HWY_ATTR {
    Vec<T> u, v;
    load_bins(fft_out, end, j, u, v);
    hn::Store(hn::NegMulAdd(s, v, hn::Mul(c, u)), Tag<T>(), re + (j - bins.begin));
    hn::Store(hn::MulAdd(s, u, hn::Mul(c, v)), Tag<T>(), im + (j - bins.begin));
  });
}

template <class T>
void write_bins(const Tables<T>& tables, Range bins, const T* re, const T* im, T* fft_in) {
  T* end = fft_in + 2 * tables.bins;
  for_each_rotation(tables, bins, [=](std::ptrdiff_t j, Vec<T> c, Vec<T> s) HWY_ATTR {
    const auto p = hn::Load(Tag<T>(), re + (j - bins.begin));
    const auto q = hn::Load(Tag<T>(), im + (j - bins.begin));
    store_bins<T>(hn::NegMulAdd(s, p, hn::Mul(c, q)), hn::MulAdd(s, q, hn::Mul(c, p)), j, fft_in,
                  end);
  });
}

/// Four vectors of rows at a time, which share each coefficient. Scalable vectors allow no arrays.
template <class T>
void multiply(const Band<T>& band, const typename Band<T>::Chunk& chunk, const T* in, T* out) {
  const Tag<T> d;
  const auto step = lanes<T>();
  const auto* taps = band.taps.data() + chunk.first_tap;
  const T* coefficients = band.coefficients.data() + chunk.first_coefficient;
  const T* weights = band.weights.data() + chunk.first_weight;
  for (auto index = chunk.segments.begin; index < chunk.segments.end; ++index) {
    const auto segment = band.segments[index];
    const T* coefficient = coefficients;
    const T* weight = weights;
    for (std::ptrdiff_t row = 0; row < segment.rows; row += 4 * step) {
      const T* t = band.abscissae.data() + row;
      const auto t0 = hn::Load(d, t), t1 = hn::Load(d, t + step);
      const auto t2 = hn::Load(d, t + 2 * step), t3 = hn::Load(d, t + 3 * step);
      auto y0 = hn::Zero(d), y1 = y0, y2 = y0, y3 = y0;
      coefficient = coefficients;
      weight = weights;
      for (const auto* tap = taps; tap != taps + segment.taps; ++tap) {
        Vec<T> w0, w1, w2, w3;
        if (tap->terms == 0) {
          w0 = hn::Load(d, weight + row);
          w1 = hn::Load(d, weight + row + step);
          w2 = hn::Load(d, weight + row + 2 * step);
          w3 = hn::Load(d, weight + row + 3 * step);
          weight += segment.rows;
        } else {
          const T* end = coefficient + tap->terms;
          w0 = w1 = w2 = w3 = hn::Set(d, *coefficient);
          while (++coefficient != end) {
            const auto c = hn::Set(d, *coefficient);
            w0 = hn::MulAdd(w0, t0, c);
            w1 = hn::MulAdd(w1, t1, c);
            w2 = hn::MulAdd(w2, t2, c);
            w3 = hn::MulAdd(w3, t3, c);
          }
        }
        const T* x = in + tap->offset + row;
        y0 = hn::MulAdd(w0, hn::LoadU(d, x), y0);
        y1 = hn::MulAdd(w1, hn::LoadU(d, x + step), y1);
        y2 = hn::MulAdd(w2, hn::LoadU(d, x + 2 * step), y2);
        y3 = hn::MulAdd(w3, hn::LoadU(d, x + 3 * step), y3);
      }
      T* y = out + segment.offset + row;
      hn::StoreU(y0, d, y);
      hn::StoreU(y1, d, y + step);
      hn::StoreU(y2, d, y + 2 * step);
      hn::StoreU(y3, d, y + 3 * step);
    }
    taps += segment.taps;
    coefficients = coefficient;
    weights = weight;
  }
}

template <class T>
Passes<T> passes() {
  return {4 * lanes<T>(), modulate<T>, read_bins<T>, multiply<T>, write_bins<T>, demodulate<T>};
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
