// Rows that take one vector each. The whole matrix stays in registers, and each signal is broadcast
// past it: in pairs if the matrix folds, as pairs.hpp describes, and otherwise a sample at a time.
#include <algorithm>

#include "folded/pairs.hpp"
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/resident.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "folded/pairs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

template <class T>
PassPointer<T> resident_pass(const Matrix& /*w*/, Direction /*direction*/) {
  return nullptr;
}

#else

template <class T>
class Resident final : public Pass<T> {
 public:
  struct Loops {
    void (*many)(const Resident&, const T*, std::ptrdiff_t, T*, std::ptrdiff_t, std::size_t);
    decltype(OneSignal<T>::run) one;
  };

  Resident(const Pairs& shape, Loops chosen)
      : loops_(chosen), entries_(rounded<T>(shape.entries)), middle_(shape) {}

  [[nodiscard]] OneSignal<T> one_signal() const noexcept override { return {loops_.one, this}; }

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* /*scratch*/) const noexcept override {
    loops_.many(*this, in, in_pitch, out, out_pitch, count);
  }

  template <int N, Butterfly Where>
  static Loops loops() {
    return {loop<N, Where>, one<N, Where>};
  }

 private:
  template <int N, Butterfly Where>
  static void one(const void* pass, const T* in, T* out) noexcept {
    static_cast<const Resident*>(pass)->groups<N, Where, 1>(in, 0, out, 0, 1);
  }

  template <int N, Butterfly Where>
  static void loop(const Resident& pass, const T* in, std::ptrdiff_t in_pitch, T* out,
                   std::ptrdiff_t out_pitch, std::size_t count) {
    // Each sum waits on its products in turn, so several signals advance together.
    constexpr int together = has_32_registers ? 8 : 4;
    const auto whole = static_cast<std::ptrdiff_t>(count / together * together);
    if (N == lanes<T> && in_pitch == N && out_pitch == N && whole != 0) {
      pass.groups<N, Where, together, N == lanes<T> >(in, N, out, N, count / together);
    } else if (whole != 0) {
      pass.groups<N, Where, together>(in, in_pitch, out, out_pitch, count / together);
    }
    if (count % together != 0) {
      pass.groups<N, Where, 1>(in + whole * in_pitch, in_pitch, out + whole * out_pitch, out_pitch,
                               count % together);
    }
  }

  /// A pitch that is known at compile time folds into the addresses of the loads and stores.
  template <bool Known, class Sample>
  static HWY_INLINE Sample* next(Sample* signal, std::ptrdiff_t pitch) {
    return Known ? signal + pitch : stepped(signal, pitch);
  }

  template <int N, Butterfly Where, int S, bool Gapless = false>
  HWY_INLINE void groups(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                         std::size_t count) const {
    const Tag<T> d;
    constexpr int L = lanes<T>, steps = Where == Butterfly::none ? N : (N + 1) / 2;
    Vector<T> entries[steps];
    HWY_UNROLL(16)
    for (int i = 0; i < steps; ++i) entries[i] = hn::Load(d, entries_.get() + i * L);
    const auto butterfly = middle_.butterfly(N % 2 == 1);

    // The sums and differences go through memory: a load can broadcast a pair at no cost, where a
    // register would take a shuffle. Each group is folded one turn early, so that its stores have
    // landed by then.
    HWY_ALIGN T stages[2][S * L];
    const auto fold = [&](T* to) XKLT_LAMBDA {
      HWY_UNROLL(8)
      for (int s = 0; s < S; ++s, in = next<Gapless>(in, in_pitch)) {
        hn::Store(butterfly(load_first<N>(d, in)), d, to + s * L);
      }
      asm("" : "+m"(stages));
    };

    if (Where == Butterfly::before) fold(stages[count % 2]);
    for (; count > 0; --count) {
      const T* staged = stages[count % 2];
      if (Where == Butterfly::before && count > 1) fold(stages[1 - count % 2]);
      const T* signal[S];
      HWY_UNROLL(8)
      for (int s = 0; s < S; ++s) {
        signal[s] = Where == Butterfly::before ? staged + s * L : in;
        if (Where != Butterfly::before) in = next<Gapless>(in, in_pitch);
      }
      Vector<T> sum[S];
      HWY_UNROLL(128)
      for (int turn = 0; turn < steps * S; ++turn) {
        const int i = turn / S, s = turn % S;
        const T* u = signal[s];
        // The last coefficient of an odd length has no partner, and the entries for one are 0.
        const auto input = Where == Butterfly::none ? hn::Set(d, u[i])
                           : Where == Butterfly::after && 2 * i + 1 == N
                               ? hn::Set(d, u[N - 1])
                               : broadcast_pair(u + 2 * i);
        sum[s] = i == 0 ? hn::Mul(input, entries[0]) : hn::MulAdd(input, entries[i], sum[s]);
      }
      HWY_UNROLL(8)
      for (int s = 0; s < S; ++s, out = next<Gapless>(out, out_pitch)) {
        store_first<N>(Where == Butterfly::after ? butterfly(sum[s]) : sum[s], d, out);
      }
    }
  }

  Loops loops_;
  Table<T> entries_;
  Middle<T> middle_;
};

template <class T, int N = lanes<T> >
typename Resident<T>::Loops loop_for(std::size_t n, Butterfly where) {
  if constexpr (2 * (N - 1) > lanes<T>) {
    if (n != N) return loop_for<T, N - 1>(n, where);
  }
  if (where == Butterfly::before) return Resident<T>::template loops<N, Butterfly::before>();
  if (where == Butterfly::after) return Resident<T>::template loops<N, Butterfly::after>();
  return Resident<T>::template loops<N, Butterfly::none>();
}

template <class T>
PassPointer<T> resident_pass(const Matrix& w, Direction direction) {
  constexpr std::size_t L = lanes<T>;
  if (w.n > L || 2 * w.n <= L) return nullptr;
  Pairs shape = pairs(w, direction, L);
  if (shape.butterfly == Butterfly::none) {
    shape.entries.assign(w.n * L, 0);
    for (std::size_t i = 0; i < w.n * w.n; ++i) {
      const std::size_t step = i / w.n, lane = i % w.n;
      shape.entries[step * L + lane] =
          direction == Direction::forward ? w(lane, step) : w(step, lane);
    }
  }
  return PassPointer<T>(new Resident<T>(shape, loop_for<T>(w.n, shape.butterfly)));
}

#endif

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(PassPointer<T>, resident_pass, (const Matrix& w, Direction way), (w, way))
}  // namespace xklt::detail
