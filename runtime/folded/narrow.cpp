// Columns so short that all the samples of a vector of signals stay in registers, for a matrix that
// does not fold. The tiles of columns.cpp would spend longer on their set-up than on their
// products.
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/narrow.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/lanes-inl.hpp"
#include "folded/panels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

/// The samples must fit the registers. At 16 the tiles of columns.cpp are full, and as fast.
constexpr int longest = has_32_registers ? 15 : 8;

/// The outputs that advance together.
constexpr int panel = 4;

template <class T, int N>
class Narrow final : public Pass<T> {
 public:
  explicit Narrow(Table<T> entries) : entries_(std::move(entries)) {}

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* /*scratch*/) const noexcept override {
    const T* const first = entries_.get();
    for (const T* end = in + count; in != end; in += lanes<T>, out += lanes<T>) {
      Vector<T> x[N];
      const T* from = in;
      HWY_UNROLL(16)
      for (int k = 0; k < N; ++k, from = stepped(from, in_pitch)) x[k] = hn::LoadU(d, from);
      const T* w = first;
      T* to = out;
      for (int row = 0; row + panel <= N; row += panel, w += panel * N) {
        outputs<panel>(w, x, to, out_pitch);
      }
      if constexpr (N % panel != 0) outputs<N % panel>(w, x, to, out_pitch);
    }
  }

 private:
  static constexpr Tag<T> d{};

  template <int R>
  static HWY_INLINE void outputs(const T* w, const Vector<T> (&x)[N], T*& to,
                                 std::ptrdiff_t pitch) {
    Vector<T> sum[R];
    HWY_UNROLL(64)
    for (int turn = 0; turn < N * R; ++turn) {
      const int k = turn / R, r = turn % R;
      const auto entry = hn::Set(d, w[k * panel + r]);
      sum[r] = k == 0 ? hn::Mul(entry, x[0]) : hn::MulAdd(entry, x[k], sum[r]);
    }
    HWY_UNROLL(4)
    for (int r = 0; r < R; ++r, to = stepped(to, pitch)) hn::StoreU(sum[r], d, to);
  }

  Table<T> entries_;
};

/// The pass for length N or less.
template <class T, int N = longest>
PassPointer<T> narrow_pass(const Matrix& w, Direction direction) {
  if constexpr (N == 0) {
    return nullptr;
  } else {
    if (w.n != N || w.mirror != 0) return narrow_pass<T, N - 1>(w, direction);
    return PassPointer<T>(new Narrow<T, N>(halves<T>(w, direction, panel).symmetric.entries));
  }
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(PassPointer<T>, narrow_pass, (const Matrix& w, Direction way), (w, way))
}  // namespace xklt::detail
