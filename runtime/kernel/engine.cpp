// XKLT_ENGINE_KERNEL: the generated kernels, one signal in each lane. Signals that lie in rows take
// the passes of the folded engine, which cost less than a transposition there and back.
#include "constants.hpp"
#include "folded/pass.hpp"
#include "sizes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/engine.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "folded/lanes-inl.hpp"
#include "kernels-inl.hpp"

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

template <class T, int N>
struct Kernel;

#define XKLT_DESCRIBE(N)                                                        \
  template <class T>                                                            \
  struct Kernel<T, N> {                                                         \
    explicit Kernel(double rho) : constants(generated::constants##N<T>(rho)) {} \
    HWY_INLINE void forward(Load<T, N> load, Store<T, N> store) const {         \
      generated::HWY_NAMESPACE::forward##N(Tag<T>(), constants, load, store);   \
    }                                                                           \
    HWY_INLINE void inverse(Load<T, N> load, Store<T, N> store) const {         \
      generated::HWY_NAMESPACE::inverse##N(Tag<T>(), constants, load, store);   \
    }                                                                           \
    generated::Constants##N<T> constants;                                       \
  };
XKLT_KERNEL_SIZES(XKLT_DESCRIBE)
#undef XKLT_DESCRIBE

template <class T, int N, Direction Way>
class KernelPass final : public Pass<T> {
 public:
  explicit KernelPass(const Kernel<T, N>& kernel) : kernel_(kernel) {}

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* /*scratch*/) const noexcept override {
    // A copy is out of the stores' reach, so its constants can stay in registers.
    using Constants = std::conditional_t<N <= 8, const Kernel<T, N>, const Kernel<T, N>&>;
    Constants kernel = kernel_;
    for (std::size_t j = 0; j < count; j += lanes<T>) {
      if constexpr (Way == Direction::forward) {
        kernel.forward({{in + j, in_pitch}}, {{out + j, out_pitch}});
      } else {
        kernel.inverse({{in + j, in_pitch}}, {{out + j, out_pitch}});
      }
    }
  }

 private:
  Kernel<T, N> kernel_;
};

template <class T, int N>
void make_passes(double rho, PassPointer<T>* passes) {
  const Kernel<T, N> kernel(rho);
  passes[0].reset(new KernelPass<T, N, Direction::forward>(kernel));
  passes[1].reset(new KernelPass<T, N, Direction::inverse>(kernel));
}

/// Leaves `passes` null where the length has no kernel.
template <class T>
void kernels(const Source& source, PassPointer<T>* passes) {
#define XKLT_CHOOSE(N) \
  if (source.n == (N)) make_passes<T, N>(source.rho, passes);
  XKLT_KERNEL_SIZES(XKLT_CHOOSE)
#undef XKLT_CHOOSE
}

constexpr auto& kernels_f32 = kernels<float>;
constexpr auto& kernels_f64 = kernels<double>;

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xklt::detail {

HWY_EXPORT(kernels_f32);
HWY_EXPORT(kernels_f64);

template <class T>
std::unique_ptr<Engine<T>> make_kernel_engine(const Problem& problem) {
  if (problem.source.kind != XKLT_STATIONARY) return nullptr;
  PassPointer<T> passes[2];
  for_type<T>(&HWY_DYNAMIC_DISPATCH(kernels_f32), &HWY_DYNAMIC_DISPATCH(kernels_f64))(
      problem.source, passes);
  if (passes[0] == nullptr) return nullptr;
  return short_engine<T>(matrix(problem.source), std::move(passes[0]), std::move(passes[1]));
}

template std::unique_ptr<Engine<float>> make_kernel_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_kernel_engine(const Problem&);

}  // namespace xklt::detail
#endif
