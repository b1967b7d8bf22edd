// Rows: one output in each lane, and pairs of inputs broadcast past them, as pairs.hpp describes.
#include <algorithm>

#include "folded/pairs.hpp"
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "folded/pairs-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

template <class T>
PassPointer<T> row_pass(const Matrix& /*w*/, Direction /*direction*/) {
  return nullptr;
}

#else

/// The signals that share each load of the matrix.
constexpr int block = has_32_registers ? 8 : 6;
constexpr int small_block = has_32_registers ? 3 : 4;

/// Scratch holds the first staged vector of each of S signals, then the second, and so on.
template <class T>
class Rows final : public Pass<T> {
 public:
  explicit Rows(const Pairs& shape, std::size_t n)
      : n_(static_cast<std::ptrdiff_t>(n)),
        ends_(static_cast<std::ptrdiff_t>(shape.ends)),
        middle_(shape.middle),
        butterfly_(shape.butterfly),
        steps_(shape.steps),
        entries_(rounded<T>(shape.entries)),
        symmetry_(rounded<T>(shape.symmetry)),
        shuffles_(shape) {}

  [[nodiscard]] std::size_t scratch_size() const noexcept override {
    return steps_.size() * block * L;
  }

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* scratch) const noexcept override {
    const auto take = [&](auto function, std::size_t signals) XKLT_LAMBDA {
      for (; count >= signals; count -= signals) {
        (this->*function)(in, in_pitch, out, out_pitch, scratch);
        in = stepped(in, static_cast<std::ptrdiff_t>(signals) * in_pitch);
        out = stepped(out, static_cast<std::ptrdiff_t>(signals) * out_pitch);
      }
    };
    if constexpr (sizeof(T) == sizeof(float)) {
      if (std::ssize(steps_) > vectors_in_a_part) {
        take(&Rows::group<block, true>, block);
        take(&Rows::group<small_block, true>, small_block);
        take(&Rows::group<1, true>, 1);
      }
    }
    take(&Rows::group<block, false>, block);
    take(&Rows::group<small_block, false>, small_block);
    take(&Rows::group<1, false>, 1);
  }

 private:
  static constexpr std::ptrdiff_t L = lanes<T>;
  static constexpr Tag<T> d{};

  /// A staged vector adds at most L/2 terms to each sum.
  static constexpr std::ptrdiff_t vectors_in_a_part = 2 * longest_float_sum / L;

  template <int S, bool InParts>
  HWY_NOINLINE void group(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                          T* staged) const {
    if (butterfly_ == Butterfly::before) {
      fold<S>(in, in_pitch, staged);
    } else {
      copy<S>(in, in_pitch, staged);
    }
    const T* w = entries_.get();
    for (std::ptrdiff_t end = 0; end < ends_; ++end) {
      Vector<T> sum[S][2];
      product<InParts>(w, staged, sum);
      finish_ends(sum, end, out, out_pitch);
    }
    if (middle_ != 0) {
      Vector<T> sum[S][1];
      product<InParts>(w, staged, sum);
      finish_middle(sum, out + (butterfly_ == Butterfly::after ? 1 : 2) * ends_ * L, out_pitch);
    }
  }

  /// Calls body(s, signal) for each of S signals.
  template <int S, class Sample, class Body>
  static HWY_INLINE void each(Sample* signal, std::ptrdiff_t pitch, const Body& body) {
    HWY_UNROLL(8)
    for (int s = 0; s < S; ++s, signal = stepped(signal, pitch)) body(s, signal);
  }

  template <int S>
  HWY_INLINE void copy(const T* in, std::ptrdiff_t pitch, T* to) const {
    const bool twice = butterfly_ == Butterfly::none;
    for (std::ptrdiff_t k = 0, n = n_; k < n; k += L, to += S * L) {
      if (n - k >= L) {
        each<S>(in + k, pitch,
                [&](int s, const T* x) XKLT_LAMBDA { hn::Store(hn::LoadU(d, x), d, to + s * L); });
      } else {
        each<S>(in + k, pitch, [&](int s, const T* x) XKLT_LAMBDA {
          hn::Store(load_first(d, x, n - k), d, to + s * L);
        });
      }
      if (!twice) continue;
      to += S * L;
      HWY_UNROLL(8)
      for (int s = 0; s < S; ++s) {
        hn::Store(hn::Reverse2(d, hn::Load(d, to + (s - S) * L)), d, to + s * L);
      }
    }
  }

  template <int S>
  HWY_INLINE void fold(const T* in, std::ptrdiff_t pitch, T* to) const {
    const auto symmetry = hn::Load(d, symmetry_.get());
    const std::ptrdiff_t inner = ends_ * L, last = n_ - L;
    for (std::ptrdiff_t k = 0; k < inner; k += L, to += 2 * S * L) {
      each<S>(in + k, pitch, [&](int s, const T* x) XKLT_LAMBDA {
        const auto front = hn::LoadU(d, x);
        const auto back = hn::Reverse(d, hn::LoadU(d, x + (last - 2 * k)));
        hn::Store(hn::MulAdd(symmetry, back, front), d, to + s * L);
        hn::Store(hn::Reverse2(d, hn::MulSub(symmetry, front, back)), d, to + (S + s) * L);
      });
    }
    if (const std::size_t size = middle_; size != 0) {
      const auto butterfly = shuffles_.butterfly(size % 2 == 1);
      each<S>(in + inner, pitch, [&](int s, const T* x) XKLT_LAMBDA {
        hn::Store(butterfly(load_first(d, x, size)), d, to + s * L);
      });
    }
  }

  template <int S, int V>
  static HWY_INLINE void step(const T* w, const T* pair, Vector<T> (&sum)[S][V]) {
    Vector<T> entries[V];
    HWY_UNROLL(2)
    for (int v = 0; v < V; ++v) entries[v] = hn::Load(d, w + v * L);
    HWY_UNROLL(8)
    for (int s = 0; s < S; ++s) {
      const auto u = broadcast_pair(pair + s * L);
      HWY_UNROLL(2)
      for (int v = 0; v < V; ++v) sum[s][v] = hn::MulAdd(u, entries[v], sum[s][v]);
    }
  }

  template <bool InParts, int S, int V>
  HWY_INLINE void product(const T*& w, const T* staged, Vector<T> (&sum)[S][V]) const {
    HWY_UNROLL(16)
    for (int i = 0; i < S * V; ++i) sum[i / V][i % V] = hn::Zero(d);
    PartialSums<T, S, V> parts;
    std::ptrdiff_t room = vectors_in_a_part;
    for (const int steps : steps_) {
      if (InParts && room-- == 0) {
        parts.set_aside(sum);
        room = vectors_in_a_part - 1;
      }
      if (steps == L / 2) {
        HWY_UNROLL(8)
        for (int i = 0; i < L / 2; ++i) step(w + i * V * L, staged + 2 * i, sum);
      } else {
        for (int i = 0; i < steps; ++i) step(w + i * V * L, staged + 2 * i, sum);
      }
      w += steps * V * L;
      staged += S * L;
    }
    if (InParts) parts.add_to(sum);
  }

  template <int S>
  HWY_INLINE void finish_ends(const Vector<T> (&sum)[S][2], std::ptrdiff_t end, T* out,
                              std::ptrdiff_t pitch) const {
    const std::ptrdiff_t rest = n_ - (2 * end + 1) * L;
    if (butterfly_ == Butterfly::after) {
      const auto symmetry = hn::Load(d, symmetry_.get());
      each<S>(out + end * L, pitch, [&](int s, T* x) XKLT_LAMBDA {
        const auto other = hn::Reverse2(d, sum[s][1]);
        hn::StoreU(hn::MulAdd(symmetry, other, sum[s][0]), d, x);
        hn::StoreU(hn::Reverse(d, hn::MulSub(symmetry, sum[s][0], other)), d, x + rest);
      });
    } else {
      const std::size_t size = std::min(L, rest);
      each<S>(out + 2 * end * L, pitch, [&](int s, T* y) XKLT_LAMBDA {
        hn::StoreU(sum[s][0], d, y);
        store_first(sum[s][1], d, y + L, size);
      });
    }
  }

  template <int S>
  HWY_INLINE void finish_middle(const Vector<T> (&sum)[S][1], T* out, std::ptrdiff_t pitch) const {
    const std::size_t size = middle_;
    const bool after = butterfly_ == Butterfly::after;
    const auto unfold = shuffles_.butterfly(size % 2 == 1);
    each<S>(out, pitch, [&](int s, T* to) XKLT_LAMBDA {
      store_first(after ? unfold(sum[s][0]) : sum[s][0], d, to, size);
    });
  }

  std::ptrdiff_t n_;
  std::ptrdiff_t ends_;
  std::size_t middle_;
  Butterfly butterfly_;
  std::vector<std::uint8_t> steps_;
  Table<T> entries_;
  Table<T> symmetry_;
  Middle<T> shuffles_;
};

template <class T>
PassPointer<T> row_pass(const Matrix& w, Direction direction) {
  return PassPointer<T>(new Rows<T>(pairs(w, direction, lanes<T>), w.n));
}

#endif

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(PassPointer<T>, row_pass, (const Matrix& w, Direction way), (w, way))
}  // namespace xklt::detail
