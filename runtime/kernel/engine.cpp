// XKLT_ENGINE_KERNEL: the generated kernels, one signal in each lane. Signals that lie in rows take
// the passes of the folded engine, which cost less than a transposition there and back.
#include <type_traits>
#include <utility>

#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/engine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "kernel/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

/// Finds the lines of a batch by stepping from the last one visited in the same half.
template <class T, int N>
class Lines {
 public:
  Lines(T* first, std::ptrdiff_t pitch)
      : pitch_(pitch), front_{first, 0}, back_{first + (N - 1) * pitch, N - 1} {}

  HWY_INLINE T* operator[](int k) {
    if (N <= 4) return front_.line + k * pitch_;
    return step(2 * k < N ? front_ : back_, k);
  }

 private:
  struct Cursor {
    T* line;
    int k;
  };

  HWY_INLINE T* step(Cursor& cursor, int k) const {
    cursor = {stepped(cursor.line, (k - cursor.k) * pitch_), k};
    return cursor.line;
  }

  std::ptrdiff_t pitch_;
  Cursor front_;
  Cursor back_;
};

template <class T, int N>
struct Load {
  Lines<const T, N> lines;

  HWY_INLINE Vector<T> operator()(int k) {
    auto v = hn::LoadU(Tag<T>(), lines[k]);
#if HWY_ARCH_X86 && HWY_TARGET < HWY_EMU128
    asm("" : "+v"(v.raw));  // Or GCC loads it once for the sum and again for the difference.
#endif
    return v;
  }
};

template <class T, int N>
struct Store {
  Lines<T, N> lines;

  HWY_INLINE void operator()(int m, Vector<T> v) { hn::StoreU(v, Tag<T>(), lines[m]); }
};

template <class T, int N, Direction Way>
class KernelPass final : public Pass<T> {
 public:
  explicit KernelPass(const Kernel<T, N>& kernel) : kernel_(kernel) {}

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* /*scratch*/) const noexcept override {
    // The compiler knows that no store changes a local copy, and so keeps it in registers.
    using Constants = std::conditional_t<N <= 8, const Kernel<T, N>, const Kernel<T, N>&>;
    Constants kernel = kernel_;
    for (std::size_t j = 0; j < count; j += lanes<T>) {
      kernel.template run<Way>(Load<T, N>{{in + j, in_pitch}}, Store<T, N>{{out + j, out_pitch}});
    }
  }

 private:
  Kernel<T, N> kernel_;
};

/// A pass with its coefficients in the opposite order.
template <class T>
class ReversedPass final : public Pass<T> {
 public:
  ReversedPass(PassPointer<T> pass, std::ptrdiff_t n, Direction direction)
      : pass_(std::move(pass)), last_(n - 1), direction_(direction) {}

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* scratch) const noexcept override {
    if (direction_ == Direction::forward) {
      pass_->run(in, in_pitch, out + last_ * out_pitch, -out_pitch, count, scratch);
    } else {
      pass_->run(in + last_ * in_pitch, -in_pitch, out, out_pitch, count, scratch);
    }
  }

 private:
  PassPointer<T> pass_;
  std::ptrdiff_t last_;
  Direction direction_;
};

template <class T, int N>
std::unique_ptr<Engine<T>> engine_of_length(const Source& source) {
  const Kernel<T, N> kernel(source);
  PassPointer<T> forward(new KernelPass<T, N, Direction::forward>(kernel));
  PassPointer<T> inverse(new KernelPass<T, N, Direction::inverse>(kernel));
  if (source.first < 0) {  // The kernel is that of a negative ρ, whose rows come in reverse order.
    forward.reset(new ReversedPass<T>(std::move(forward), N, Direction::forward));
    inverse.reset(new ReversedPass<T>(std::move(inverse), N, Direction::inverse));
  }
  return short_engine<T>(matrix(source), std::move(forward), std::move(inverse));
}

template <class T>
std::unique_ptr<Engine<T>> make_kernel_engine(const Problem& problem) {
  const Source& source = problem.source;
#define XKLT_CHOOSE(N) \
  if (source.folds() && source.n == (N)) return engine_of_length<T, N>(source);
  XKLT_KERNEL_SIZES(XKLT_CHOOSE)
#undef XKLT_CHOOSE
#ifdef XKLT_STOCK_KERNELS
  // Programs may name this engine at length 32, where the folded one is faster than a kernel.
  if (source.folds() && source.n == 32) return detail::make_folded_engine<T>(problem);
#endif
  return nullptr;
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(std::unique_ptr<Engine<T>>, make_kernel_engine, (const Problem& problem), (problem))
}  // namespace xklt::detail
