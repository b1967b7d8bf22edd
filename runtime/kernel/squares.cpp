// Square blocks by the generated kernels. A vector holds one row of some blocks, so a kernel over
// the vectors works down the columns. Between two transpositions it works along the rows.
#include "plane/squares.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/squares.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/transpose-inl.hpp"
#include "kernel/kernel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

template <class T, int N>
class KernelSquares final : public Squares<T> {
 public:
  explicit KernelSquares(const Source& source) : kernel_(source) {}

  void run(Direction direction, const Squares<T>& vertical, const T* in, std::ptrdiff_t in_stride,
           T* out, std::ptrdiff_t out_stride, std::ptrdiff_t width) const noexcept override {
    const Kernel<T, N>& down = static_cast<const KernelSquares&>(vertical).kernel_;
    const auto loop =
        direction == Direction::forward ? vectors<Direction::forward> : vectors<Direction::inverse>;
    const auto whole = width / L * L;
    loop(kernel_, down, in, in_stride, out, out_stride, whole);
    if (whole == width) return;
    HWY_ALIGN T tile[N * L];
    for (int i = 0; i < N; ++i) {
      hn::Store(load_first(d, in + i * in_stride + whole, width - whole), d, tile + i * L);
    }
    loop(kernel_, down, tile, L, tile, L, L);
    for (int i = 0; i < N; ++i) {
      store_first(hn::Load(d, tile + i * L), d, out + i * out_stride + whole, width - whole);
    }
  }

 private:
  static constexpr std::ptrdiff_t L = lanes<T>;
  static constexpr Tag<T> d{};

  template <Direction Way>
  static HWY_INLINE void run_in_place(const Kernel<T, N>& kernel, Vector<T> (&rows)[N]) {
    kernel.template run<Way>([&](int k) XKLT_LAMBDA { return rows[k]; },
                             [&](int m, Vector<T> v) XKLT_LAMBDA { rows[m] = v; });
  }

  template <Direction Way>
  static HWY_NOINLINE void vectors(const Kernel<T, N>& along, const Kernel<T, N>& down, const T* in,
                                   std::ptrdiff_t in_stride, T* out, std::ptrdiff_t out_stride,
                                   std::ptrdiff_t width) {
    for (std::ptrdiff_t x = 0; x < width; x += L) {
      Vector<T> rows[N];
      const T* from = in + x;
      HWY_UNROLL(16)
      for (int i = 0; i < N; ++i, from = stepped(from, in_stride)) rows[i] = hn::LoadU(d, from);
      transpose(d, rows);
      run_in_place<Way>(along, rows);
      transpose(d, rows);
      run_in_place<Way>(down, rows);
      T* to = out + x;
      HWY_UNROLL(16)
      for (int i = 0; i < N; ++i, to = stepped(to, out_stride)) hn::StoreU(rows[i], d, to);
    }
  }

  Kernel<T, N> kernel_;
};

template <class T, int N>
std::unique_ptr<Squares<T>> squares_of_side([[maybe_unused]] const Source& source) {
  if constexpr (N * sizeof(T) >= 16 && lanes<T> % N == 0) {
    return std::unique_ptr<Squares<T>>(new KernelSquares<T, N>(source));
  } else {
    return nullptr;
  }
}

template <class T>
std::unique_ptr<Squares<T>> make_squares(const Source& source) {
  if (!source.folds() || source.first < 0) return nullptr;
#define XKLT_CHOOSE(N) \
  if (source.n == (N)) return squares_of_side<T, N>(source);
  XKLT_KERNEL_SIZES(XKLT_CHOOSE)
#undef XKLT_CHOOSE
  return nullptr;
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(std::unique_ptr<Squares<T>>, make_squares, (const Source& source), (source))
}  // namespace xklt::detail
