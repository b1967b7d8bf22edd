// The passes of the FFT: loops around the generated butterflies.
#include "spectral/fft.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/fft_loops.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "spectral/complex-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::spectral::HWY_NAMESPACE {
namespace {

template <class T, int R>
HWY_INLINE void forward_butterfly(T* z, std::ptrdiff_t pitch, const T* twiddles) {
  const auto load = [&](int k) XKLT_LAMBDA { return load_cell(z + k / 2 * pitch).part(k); };
  const auto take = [&](int m, Cell<T> y) XKLT_LAMBDA {
    store_cell(times(y, broadcast_cell(twiddles + 2 * m)), z + m * pitch);
  };
  dft(Radix<R>(), Tag<T>(), load, outputs<T, R>(take));
}

/// The transpose of a Fourier transform is its conjugate, which swaps the parts on both sides.
template <class T, int R>
HWY_INLINE void inverse_butterfly(T* z, std::ptrdiff_t pitch, const T* twiddles) {
  const auto load = [&](int k) XKLT_LAMBDA {
    const int m = k / 2;
    return times_conjugate(load_cell(z + m * pitch), broadcast_cell(twiddles + 2 * m)).part(k + 1);
  };
  const auto store = [&](int k, Vector<T> v) XKLT_LAMBDA {
    hn::Store(v, Tag<T>(), z + k / 2 * pitch + (1 - k % 2) * lanes<T>);
  };
  dft(Radix<R>(), Tag<T>(), load, store);
}

template <class T, int R, Direction Way>
HWY_INLINE void each_butterfly(const Sweep<T>& sweep, std::ptrdiff_t pitch) {
  for (std::ptrdiff_t copy = 0; copy < sweep.copies; ++copy) {
    T* const data = sweep.data + copy * sweep.copy_pitch;
    const T* twiddles = sweep.twiddles;
    const std::int32_t* place = sweep.places;
    for (auto left = sweep.count; left > 0; --left, place += sweep.step, twiddles += 2 * R) {
      if constexpr (Way == Direction::forward) {
        forward_butterfly<T, R>(data + *place, pitch, twiddles);
      } else {
        inverse_butterfly<T, R>(data + *place, pitch, twiddles);
      }
    }
  }
}

/// In the last pass the cells are neighbours, so a second copy of the loop can have constant
/// offsets. That is worth its size only for the large radices of the wide targets.
template <class T, int R, Direction Way>
void pass(const Sweep<T>& sweep) {
  constexpr std::ptrdiff_t cell = 2 * lanes<T>;
  if constexpr (R % 8 == 0 && sizeof(Vector<T>) > 16) {
    if (sweep.pitch == cell) return each_butterfly<T, R, Way>(sweep, cell);
  }
  each_butterfly<T, R, Way>(sweep, sweep.pitch);
}

template <class T, int R>
Butterflies<T> butterflies(int operations) {
  return {R, pass_cost(R, operations), pass<T, R, Direction::forward>,
          pass<T, R, Direction::inverse>};
}

template <class T>
FftLoops<T> fft_loops() {
  return {lanes<T>,
          {butterflies<T, 16>(144), butterflies<T, 12>(96), butterflies<T, 10>(84),
           butterflies<T, 8>(52), butterflies<T, 7>(60), butterflies<T, 6>(36),
           butterflies<T, 5>(32), butterflies<T, 4>(16), butterflies<T, 3>(12)}};
}

}  // namespace
}  // namespace xklt::detail::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail::spectral {
XKLT_DISPATCH(FftLoops<T>, fft_loops, (), ())
}
