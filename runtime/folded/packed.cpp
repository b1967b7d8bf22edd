// Rows so short that a vector holds several. The matrix is taken by its wrapped diagonals: each is
// one product with the samples rotated within their signals. A folded matrix has half as many.
#include <algorithm>

#include "folded/pairs.hpp"
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/packed.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

template <class T>
struct Diagonals {
  static constexpr std::size_t L = lanes<T>;
  static constexpr std::size_t most = L / 2 + 1;

  // Diagonal 0 needs no rotation, and its place in `source` holds the reversal.
  HWY_ALIGN T entries[most][L];
  HWY_ALIGN T sign[L];
  hwy::MakeSigned<T> source[most][L];
};

template <class T>
Diagonals<T> diagonals(const Matrix& w, Direction direction, std::size_t spacing) {
  const bool forward = direction == Direction::forward;
  const std::size_t n = w.n;
  Diagonals<T> made{};
  for (std::size_t lane = 0; lane < lanes<T> / n * n; ++lane) {
    const std::size_t i = lane % n;
    made.sign[lane] = static_cast<T>(forward ? w.symmetry(i) : -w.symmetry(i));
    for (std::size_t r = 0; r < n / spacing; ++r) {
      const std::size_t j = (i + r * spacing) % n;
      made.entries[r][lane] = static_cast<T>(forward ? w(i, j) : w(j, i));
      made.source[r][lane] = static_cast<int>(lane - i + (r == 0 ? n - 1 - i : j));
    }
  }
  return made;
}

template <class T, int Count, Butterfly Where>
class Packed final : public Pass<T> {
 public:
  explicit Packed(const Diagonals<T>& diagonals) : table_(diagonals) {}

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* /*scratch*/) const noexcept override {
    signals(in, in_pitch, out, out_pitch, count);
  }

  [[nodiscard]] OneSignal<T> one_signal() const noexcept override { return {one, this}; }

 private:
  static void one(const void* pass, const T* in, T* out) noexcept {
    static_cast<const Packed*>(pass)->signals(in, 0, out, 0, 1);
  }

  HWY_INLINE void signals(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                          std::size_t count) const {
    const Tag<T> d;
    constexpr std::ptrdiff_t L = lanes<T>, n = Where == Butterfly::none ? Count : 2 * Count;
    const auto sign = hn::Load(d, table_.sign);
    Vector<T> entries[Count];
    decltype(hn::SetTableIndices(d, table_.source[0])) source[Count];
    HWY_UNROLL(8)
    for (int r = 0; r < Count; ++r) {
      entries[r] = hn::Load(d, table_.entries[r]);
      source[r] = hn::SetTableIndices(d, table_.source[r]);
    }
    const auto transform = [&](Vector<T> x) XKLT_LAMBDA {
      if (Where == Butterfly::before) x = hn::MulAdd(sign, hn::TableLookupLanes(x, source[0]), x);
      auto y = hn::Mul(entries[0], x);
      HWY_UNROLL(8)
      for (int r = 1; r < Count; ++r) {
        y = hn::MulAdd(entries[r], hn::TableLookupLanes(x, source[r]), y);
      }
      if (Where == Butterfly::after) y = hn::MulAdd(sign, hn::TableLookupLanes(y, source[0]), y);
      return y;
    };

    auto left = static_cast<std::ptrdiff_t>(count);
    if (in_pitch != n || out_pitch != n) {
      for (std::ptrdiff_t j = 0; j < left; ++j) {
        store_first(transform(load_first(d, in + j * in_pitch, n)), d, out + j * out_pitch, n);
      }
      return;
    }
    constexpr std::ptrdiff_t size = L / n * n;
    left *= n;
    if (left >= size + L) {
      // A whole vector may reach into the next signals. In place, such a store would destroy them,
      // so it is cut short, and the next load comes before it so as not to wait for it.
      auto x = hn::LoadU(d, in);
      HWY_UNROLL(2)
      for (; left >= size + L; left -= size, in += size, out += size) {
        const auto y = transform(x);
        x = hn::LoadU(d, in + size);
        if (size == L || in != out) {
          hn::StoreU(y, d, out);
        } else {
          store_first(y, d, out, size);
        }
      }
    }
    for (std::ptrdiff_t k = 0; k < left; k += size) {
      const std::size_t part = std::min(size, left - k);
      store_first(transform(load_first(d, in + k, part)), d, out + k, part);
    }
  }

  Diagonals<T> table_;
};

/// The pass for length N or less. An odd length would gain nothing from folding.
template <class T, int N = lanes<T> / 2>
PassPointer<T> packed_pass(const Matrix& w, Direction direction) {
  if constexpr (N == 0) {
    return nullptr;
  } else {
    if (w.n != N) return packed_pass<T, N - 1>(w, direction);
    if constexpr (N % 2 == 0 && N > 2) {
      if (w.mirror != 0) {
        const auto table = diagonals<T>(w, direction, 2);
        return direction == Direction::forward
                   ? PassPointer<T>(new Packed<T, N / 2, Butterfly::before>(table))
                   : PassPointer<T>(new Packed<T, N / 2, Butterfly::after>(table));
      }
    }
    return PassPointer<T>(new Packed<T, N, Butterfly::none>(diagonals<T>(w, direction, 1)));
  }
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(PassPointer<T>, packed_pass, (const Matrix& w, Direction way), (w, way))
}  // namespace xklt::detail
