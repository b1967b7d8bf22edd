// The products with a band.
//
// Taps alternate between the factors 1 and −i. So the loops take them in pairs, and a segment whose
// first tap has −i swaps the two parts of its inputs or outputs.
#include <algorithm>

#include "spectral/band.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/band_loops.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "spectral/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

template <class T>
void read_bins(const T* cells, const std::int32_t* homes, Range range, Parts<T> bins) {
  const Tag<T> d;
  for (auto v = range.begin / lanes<T>; v < range.end / lanes<T>; ++v) {
    const Cell<T> z = imaged(load_cell(cells + homes[v]), v);
    hn::Store(z.re, d, bins.first + (v * lanes<T> - range.begin));
    hn::Store(z.im, d, bins.second + (v * lanes<T> - range.begin));
  }
}

template <class T>
void write_bins(Parts<const T> bins, Range range, std::ptrdiff_t count, const std::int32_t* homes,
                T* cells) {
  const Tag<T> d;
  const auto cell_of = [&](std::ptrdiff_t v) XKLT_LAMBDA {
    const auto j = v * lanes<T> - range.begin;
    return imaged(Cell<T>{hn::Load(d, bins.first + j), hn::Load(d, bins.second + j)}, v);
  };
  const Range all{range.begin / lanes<T>, range.end / lanes<T>};
  const Range own{std::max<std::ptrdiff_t>(all.begin, 0), std::min(all.end, count / lanes<T>)};
  for (auto v = own.begin; v < own.end; ++v) store_cell(cell_of(v), cells + homes[v]);
  for (const Range images : {Range{all.begin, own.begin}, Range{own.end, all.end}}) {
    for (auto v = images.begin; v < images.end; ++v) add_to_cell(cell_of(v), cells + homes[v]);
  }
}

/// The two sums of V vectors of rows, over the inputs a and b. Without tilts, u is the sum of the
/// even taps times a, and v that of the odd taps times b. With tilts, u + iv is the sum of the
/// taps times a + ib, and the odd ones times −i too.
template <class T, int V, bool Tilted>
struct Sums {
  Vector<T> u[V];
  Vector<T> v[V];

  HWY_INLINE Sums() {
    HWY_UNROLL(4)
    for (int i = 0; i < V; ++i) u[i] = v[i] = hn::Zero(Tag<T>());
  }

  template <bool Odd>
  HWY_INLINE void add(const Vector<T> (&w)[V], const T* a, const T* b) {
    const Tag<T> d;
    HWY_UNROLL(4)
    for (int i = 0; i < V; ++i, a += lanes<T>, b += lanes<T>) {
      if (!Odd) u[i] = hn::MulAdd(w[i], hn::LoadU(d, a), u[i]);
      if (Odd != Tilted) v[i] = hn::MulAdd(w[i], hn::LoadU(d, b), v[i]);
      if (Odd && Tilted) {
        u[i] = hn::MulAdd(w[i], hn::LoadU(d, b), u[i]);
        v[i] = hn::NegMulAdd(w[i], hn::LoadU(d, a), v[i]);
      }
    }
  }

  /// `next(w)` gives the weights of one tap after another.
  template <class Next>
  HWY_INLINE void add_taps(int taps, const T* a, const T* b, const Next& next) {
    Vector<T> w[V];
    for (const T* last = a + taps - 1; a < last; a += 2, b += 2) {
      next(w);
      add<false>(w, a, b);
      next(w);
      add<true>(w, a + 1, b + 1);
    }
    if (taps % 2 == 0) return;
    next(w);
    add<false>(w, a, b);
  }
};

/// Calls finish(row, u, v, swapped) for each vector of the chunk's rows, counted from its first.
template <bool Tilted, class T, class Finish>
HWY_INLINE void multiply(const Band<T>& band, const typename Band<T>::Chunk& chunk,
                         Parts<const T> in, const Finish& finish) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  constexpr int V = fitted_vectors;
  const T* weight = band.weights.data() + chunk.first_weight;
  const std::uint8_t* terms = band.terms.data() + chunk.first_terms;
  const T* coefficient = band.coefficients.data() + chunk.first_coefficient;
  const auto* end = band.segments.data() + chunk.segments.end;
  std::ptrdiff_t row = 0;
  for (const auto* at = band.segments.data() + chunk.segments.begin; at != end; ++at) {
    const auto segment = *at;
    const T* a = (segment.swapped ? in.second : in.first) + segment.column;
    const T* b = (segment.swapped ? in.first : in.second) + segment.column;
    if (HWY_LIKELY(segment.vectors == 1)) {
      Sums<T, 1, Tilted> sums;
      sums.add_taps(segment.taps, a, b, [&](Vector<T>(&w)[1]) XKLT_LAMBDA {
        w[0] = hn::Load(d, weight);
        weight += L;
      });
      finish(row, sums.u[0], sums.v[0], segment.swapped);
      row += L;
      continue;
    }
    const std::uint8_t* const first_terms = terms;
    const T* const first_coefficient = coefficient;
    for (std::ptrdiff_t within = 0; within < segment.vectors * L; within += V * L) {
      terms = first_terms;
      coefficient = first_coefficient;
      Vector<T> x[V];
      HWY_UNROLL(4)
      for (int i = 0; i < V; ++i) x[i] = hn::Load(d, band.abscissae.data() + within + i * L);
      Sums<T, V, Tilted> sums;
      sums.add_taps(segment.taps, a + within, b + within, [&](Vector<T>(&w)[V]) XKLT_LAMBDA {
        const T* const stop = coefficient + *terms++;
        w[0] = hn::Set(d, *coefficient++);
        HWY_UNROLL(4)
        for (int i = 1; i < V; ++i) w[i] = w[0];
        for (; coefficient != stop; ++coefficient) {
          HWY_UNROLL(4)
          for (int i = 0; i < V; ++i) w[i] = hn::MulAdd(w[i], x[i], hn::Set(d, *coefficient));
        }
      });
      HWY_UNROLL(4)
      for (int i = 0; i < V; ++i, row += L) finish(row, sums.u[i], sums.v[i], segment.swapped);
    }
  }
}

template <class T>
void band_forward(const Band<T>& band, const typename Band<T>::Chunk& chunk, Parts<const T> bins,
                  const T* tilts, T* y) {
  const Tag<T> d;
  if (tilts == nullptr) {
    multiply<false>(band, chunk, bins,
                    [&](std::ptrdiff_t row, Vector<T> u, Vector<T> v, bool /*swapped*/)
                        XKLT_LAMBDA { hn::StoreU(hn::Add(u, v), d, y + row); });
    return;
  }
  multiply<true>(band, chunk, bins,
                 [&](std::ptrdiff_t row, Vector<T> u, Vector<T> v, bool swapped) XKLT_LAMBDA {
                   const auto tilt = hn::Load(d, tilts + row);
                   hn::StoreU(hn::MulAdd(swapped ? hn::Neg(v) : v, tilt, u), d, y + row);
                 });
}

/// The transpose is the same product: of tilt · y + iy, and it gives q + ip.
template <class T>
void band_inverse(const Band<T>& band, const typename Band<T>::Chunk& chunk, const T* y,
                  const T* tilts, T* tilted, Parts<T> bins) {
  const Tag<T> d;
  if (tilts == nullptr) {
    multiply<false>(band, chunk, {y, y},
                    [&](std::ptrdiff_t row, Vector<T> u, Vector<T> v, bool swapped) XKLT_LAMBDA {
                      hn::Store(u, d, (swapped ? bins.second : bins.first) + row);
                      hn::Store(v, d, (swapped ? bins.first : bins.second) + row);
                    });
    return;
  }
  for (std::ptrdiff_t m = 0, size = chunk.columns.size(); m < size; m += lanes<T>) {
    hn::Store(hn::Mul(hn::LoadU(d, y + m), hn::Load(d, tilts + m)), d, tilted + m);
  }
  multiply<true>(band, chunk, {tilted, y},
                 [&](std::ptrdiff_t row, Vector<T> u, Vector<T> v, bool swapped) XKLT_LAMBDA {
                   hn::Store(swapped ? hn::Neg(v) : v, d, bins.first + row);
                   hn::Store(u, d, bins.second + row);
                 });
}

template <class T>
BandLoops<T> band_loops() {
  return {read_bins<T>, write_bins<T>, band_forward<T>, band_inverse<T>};
}

}  // namespace
}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail::spectral {
XKLT_DISPATCH(BandLoops<T>, band_loops, (), ())
}
