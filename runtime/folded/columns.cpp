// Columns: a butterfly and two dense halves, with one signal in each lane. A tile of outputs stays
// in registers while the entries of the matrix are broadcast past it.
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/columns.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/lanes-inl.hpp"
#include "folded/panels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

/// The accumulators of a tile: so many rows of one vector, or fewer rows of several.
constexpr int tile_size = has_32_registers ? 16 : 12;
constexpr int widest = tile_size / 4;

/// Where the rows of a product go. With `mirrored`, they are antisymmetric parts, and `rows`
/// already holds the symmetric ones: the sums replace those, and the differences run backwards.
template <class T>
struct Sink {
  T* rows;
  std::ptrdiff_t pitch;
  T* mirrored = nullptr;
};

/// Adds so many steps of the product to the sums, and moves `w` and `u` past them.
template <int R, int V, class T>
HWY_INLINE void accumulate(const T*& w, const T*& u, std::ptrdiff_t steps, Vector<T> (&sum)[R][V]) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  HWY_UNROLL(2)
  for (const T* end = u + steps * V * L; u != end; u += V * L, w += tile_size) {
    // With one vector, the entries are used up faster than the processor fetches them by itself.
    if (V == 1) hwy::Prefetch(stepped(w, 8 * tile_size));
    Vector<T> x[V];
    HWY_UNROLL(4)
    for (int v = 0; v < V; ++v) x[v] = hn::Load(d, u + v * L);
    HWY_UNROLL(16)
    for (int r = 0; r < R; ++r) {
      const auto entry = hn::Set(d, w[r]);
      HWY_UNROLL(4)
      for (int v = 0; v < V; ++v) sum[r][v] = hn::MulAdd(entry, x[v], sum[r][v]);
    }
  }
}

template <int R, int V, bool InParts, class T>
HWY_INLINE void tile(const T* w, const T* u, std::ptrdiff_t steps, std::ptrdiff_t rows,
                     Sink<T>& sink) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  Vector<T> sum[R][V];
  HWY_UNROLL(16)
  for (int i = 0; i < R * V; ++i) sum[i / V][i % V] = hn::Zero(d);
  PartialSums<T, R, V> parts;
  for (; InParts && steps > longest_float_sum; steps -= longest_float_sum) {
    accumulate(w, u, longest_float_sum, sum);
    parts.set_aside(sum);
  }
  accumulate(w, u, steps, sum);
  if (InParts) parts.add_to(sum);
  HWY_UNROLL(16)
  for (int r = 0; r < R; ++r) {
    if (r >= rows) break;
    T* to = sink.rows + r * sink.pitch;
    if (sink.mirrored == nullptr) {
      HWY_UNROLL(4)
      for (int v = 0; v < V; ++v) hn::StoreU(sum[r][v], d, to + v * L);
    } else {
      HWY_UNROLL(4)
      for (int v = 0; v < V; ++v) {
        const auto symmetric = hn::LoadU(d, to + v * L);
        hn::StoreU(hn::Add(symmetric, sum[r][v]), d, to + v * L);
        hn::StoreU(hn::Sub(symmetric, sum[r][v]), d, sink.mirrored - r * sink.pitch + v * L);
      }
    }
  }
}

template <int V, bool InParts = false, class T>
HWY_NOINLINE void product(const Panels<T>& block, const T* u, const Sink<T>& sink) {
  if constexpr (!InParts && sizeof(T) == sizeof(float)) {
    if (block.columns > longest_float_sum) return product<V, true>(block, u, sink);
  }
  constexpr int R = tile_size / V;
  const std::ptrdiff_t rows = block.rows, steps = block.columns;
  const T* w = block.entries.get();
  Sink<T> part = sink;
  for (std::ptrdiff_t row = 0, within = 0; row < rows; row += R) {
    if (rows - row > R / 2) {
      tile<R, V, InParts>(w + within, u, steps, rows - row, part);
    } else {
      tile<R / 2, V, InParts>(w + within, u, steps, rows - row, part);
    }
    if (row + R >= rows) break;
    part.rows += R * part.pitch;
    if (part.mirrored != nullptr) part.mirrored -= R * part.pitch;
    if ((within += R) == tile_size) {
      within = 0;
      w += steps * tile_size;
    }
  }
}

template <int V, class T>
HWY_INLINE void stage(const T* from, std::ptrdiff_t pitch, std::ptrdiff_t rows, T* to) {
  const Tag<T> d;
  for (std::ptrdiff_t k = 0; k < rows; ++k, to += V * lanes<T>) {
    HWY_UNROLL(4)
    for (int v = 0; v < V; ++v) {
      hn::Store(hn::LoadU(d, from + k * pitch + v * lanes<T>), d, to + v * lanes<T>);
    }
  }
}

template <int V, class T>
HWY_INLINE void butterfly(const T* in, std::ptrdiff_t pitch, std::ptrdiff_t n, T* sums,
                          T* differences) {
  const Tag<T> d;
  constexpr std::ptrdiff_t L = lanes<T>;
  for (std::ptrdiff_t k = 0; k < n / 2; ++k, sums += V * L, differences += V * L) {
    HWY_UNROLL(4)
    for (int v = 0; v < V; ++v) {
      const auto front = hn::LoadU(d, in + k * pitch + v * L);
      const auto back = hn::LoadU(d, in + (n - 1 - k) * pitch + v * L);
      hn::Store(hn::Add(front, back), d, sums + v * L);
      hn::Store(hn::Sub(front, back), d, differences + v * L);
    }
  }
  stage<V>(in + n / 2 * pitch, pitch, n % 2, sums);
}

template <class T>
class Columns final : public Pass<T> {
 public:
  Columns(const Matrix& w, Direction direction)
      : n_(static_cast<std::ptrdiff_t>(w.n)),
        forward_(direction == Direction::forward),
        halves_(halves<T>(w, direction, tile_size)) {}

  [[nodiscard]] std::size_t scratch_size() const noexcept override {
    return n_ * lanes<T> * (is_wide() ? widest : 2);
  }

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* scratch) const noexcept override {
    for (std::size_t left = count / lanes<T>; left > 0;) {
      // One vector alone needs a load for each product, so none is left over if that can be helped.
      const int taken = is_wide() && left >= widest && left != widest + 1 ? widest
                        : left >= 2                                       ? 2
                                                                          : 1;
      if (taken == widest) strip<widest>(in, in_pitch, out, out_pitch, scratch);
      if (taken == 2) strip<2>(in, in_pitch, out, out_pitch, scratch);
      if (taken == 1) strip<1>(in, in_pitch, out, out_pitch, scratch);
      in += taken * lanes<T>;
      out += taken * lanes<T>;
      left -= taken;
    }
  }

 private:
  /// Whether the widest strip leaves room in the first-level cache.
  [[nodiscard]] bool is_wide() const { return n_ * widest * sizeof(Vector<T>) <= 8192; }

  template <int V>
  HWY_INLINE void strip(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                        T* first) const {
    const auto& [symmetric, antisymmetric, parity] = halves_;
    T* second = first + symmetric.columns * V * lanes<T>;
    if (antisymmetric.rows == 0) {
      stage<V>(in, in_pitch, n_, first);
      product<V>(symmetric, first, {out, out_pitch});
    } else if (forward_) {
      butterfly<V>(in, in_pitch, n_, first, second);
      product<V>(symmetric, first, {out + parity * out_pitch, 2 * out_pitch});
      product<V>(antisymmetric, second, {out + (1 - parity) * out_pitch, 2 * out_pitch});
    } else {
      stage<V>(in + parity * in_pitch, 2 * in_pitch, symmetric.columns, first);
      stage<V>(in + (1 - parity) * in_pitch, 2 * in_pitch, antisymmetric.columns, second);
      product<V>(symmetric, first, {out, out_pitch});
      product<V>(antisymmetric, second, {out, out_pitch, out + (n_ - 1) * out_pitch});
    }
  }

  std::ptrdiff_t n_;
  bool forward_;
  Halves<T> halves_;
};

template <class T>
PassPointer<T> column_pass(const Matrix& w, Direction direction) {
  return PassPointer<T>(new Columns<T>(w, direction));
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(PassPointer<T>, column_pass, (const Matrix& w, Direction way), (w, way))
}  // namespace xklt::detail
