// The loops on either side of the FFT of a vector of signals.
#include <algorithm>

#include "spectral/abreast.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/abreast_loops.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "spectral/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

template <class T, int P>
void spread_abreast(const FirstPass<T>& pass, const T* x, std::ptrdiff_t stride, T* cells) {
  const Tag<T> d;
  const FirstPass<T> p = pass;
  for (std::ptrdiff_t column = 0; column < p.columns; ++column) {
    const T* factors = p.factors + 3 * P * column;
    T* z = cells + p.places[column];
    const auto load = [&](int row) XKLT_LAMBDA {
      // The padding reads the last sample again, with a gain of 0.
      const auto k =
          2 * row < P ? row * p.columns + column : std::min(row * p.columns + column, p.n - 1);
      return hn::Mul(hn::LoadU(d, x + k * stride), hn::Set(d, factors[row]));
    };
    const auto take = [&](int piece, Cell<T> y) XKLT_LAMBDA {
      store_cell(times(y, broadcast_cell(factors + P + 2 * piece)), z + piece * p.piece_pitch);
    };
    spread(Radix<P>(), d, load, outputs<T, P>(take));
  }
}

template <class T, int P>
void collect_abreast(const FirstPass<T>& pass, const T* cells, T* x, std::ptrdiff_t stride) {
  const Tag<T> d;
  const FirstPass<T> p = pass;
  for (std::ptrdiff_t column = 0; column < p.columns; ++column) {
    const T* factors = p.factors + 3 * P * column;
    const T* z = cells + p.places[column];
    const auto load = [&](int k) XKLT_LAMBDA {
      const int piece = k / 2;
      const Cell<T> y = load_cell(z + piece * p.piece_pitch);
      return times_conjugate(y, broadcast_cell(factors + P + 2 * piece)).part(k);
    };
    const auto store = [&](int row, Vector<T> v) XKLT_LAMBDA {
      const auto k = row * p.columns + column;
      if (2 * row < P || HWY_LIKELY(k < p.n)) {
        hn::StoreU(hn::Mul(v, hn::Set(d, factors[row])), d, x + k * stride);
      }
    };
    collect(Radix<P>(), d, load, store);
  }
}

template <int Steps, class T>
HWY_INLINE void add_run(const std::int32_t*& program, const T*& weight, const T* in,
                        std::ptrdiff_t stride, Vector<T> (&sums)[block_outputs]) {
  const Tag<T> d;
  constexpr int inputs = block_outputs + Steps - 1;
  HWY_UNROLL(16)
  for (int i = 0; i < inputs; ++i) {
    const auto x = hn::LoadU(d, in + program[i] * stride);
    HWY_UNROLL(8)
    for (int g = 0; g < block_outputs; ++g) {
      if (g <= i && i < g + Steps) sums[g] = hn::MulAdd(hn::Set(d, *weight++), x, sums[g]);
    }
  }
  program += inputs;
}

template <class T>
HWY_INLINE void apply(const Stencil<T>& stencil, const T* in, std::ptrdiff_t in_stride, T* out,
                      std::ptrdiff_t out_stride) {
  const Tag<T> d;
  const T* weight = stencil.weights.data();
  const std::int32_t* program = stencil.program.data();
  for (const auto* end = program + stencil.program.size(); program != end;) {
    Vector<T> sums[block_outputs];
    HWY_UNROLL(8)
    for (int g = 0; g < block_outputs; ++g) sums[g] = hn::Zero(d);
    while (const int steps = *program++) {
      switch (steps) {
        case 1: add_run<1>(program, weight, in, in_stride, sums); break;
        case 2: add_run<2>(program, weight, in, in_stride, sums); break;
        case 3: add_run<3>(program, weight, in, in_stride, sums); break;
        case 4: add_run<4>(program, weight, in, in_stride, sums); break;
        case 5: add_run<5>(program, weight, in, in_stride, sums); break;
        case 6: add_run<6>(program, weight, in, in_stride, sums); break;
        case 7: add_run<7>(program, weight, in, in_stride, sums); break;
        case 8: add_run<8>(program, weight, in, in_stride, sums); break;
        default: add_run<most_steps>(program, weight, in, in_stride, sums);
      }
    }
    // A block with too few outputs repeats its last place. In falling order, the true sum is the
    // last to be stored there.
    HWY_UNROLL(8)
    for (int g = block_outputs - 1; g >= 0; --g) {
      hn::StoreU(sums[g], d, out + program[g] * out_stride);
    }
    program += block_outputs;
  }
}

template <class T>
void interpolate_abreast(const Stencil<T>& stencil, const T* cells, T* y, std::ptrdiff_t stride) {
  apply(stencil, cells, 1, y, stride);
}

template <class T>
void distribute_abreast(const Stencil<T>& stencil, const T* y, std::ptrdiff_t stride, T* cells) {
  apply(stencil, y, stride, cells, 1);
}

template <class T, int P>
typename AbreastLoops<T>::Spreader spreader(int operations) {
  return {P, pass_cost(P, operations), spread_abreast<T, P>, collect_abreast<T, P>};
}

template <class T>
AbreastLoops<T> abreast_loops() {
  return {{spreader<T, 8>(58), spreader<T, 4>(18)}, interpolate_abreast<T>, distribute_abreast<T>};
}

}  // namespace
}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail::spectral {
XKLT_DISPATCH(AbreastLoops<T>, abreast_loops, (), ())
}
