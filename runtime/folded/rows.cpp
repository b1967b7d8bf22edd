// Rows: one output in each lane, and pairs of inputs broadcast past them, as pairs.hpp describes.
#include <algorithm>
#include <cstring>

#include "folded/pairs.hpp"
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "folded/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

template <class T>
PassPointer<T> rows(const Matrix& /*w*/, Direction /*direction*/) {
  return nullptr;
}

#else

/// The signals that share each load of the matrix.
constexpr int block = has_32_registers ? 8 : 4;

HWY_INLINE Vector<float> broadcast_pair(const float* pair) {
  std::uint64_t bits;
  std::memcpy(&bits, pair, sizeof bits);
  return hn::BitCast(Tag<float>(), hn::Set(Tag<std::uint64_t>(), bits));
}

HWY_INLINE Vector<double> broadcast_pair(const double* pair) {
  return hn::LoadDup128(Tag<double>(), pair);
}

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
        entries_(rounded<T>(shape.entries)) {
    for (std::ptrdiff_t i = 0; i < L; ++i) {
      symmetry_[i] = static_cast<T>(shape.symmetry[i]);
      sign_[i] = static_cast<T>(shape.sign[i]);
      own_[i] = shape.own[i];
      partner_[i] = shape.partner[i];
    }
  }

  [[nodiscard]] std::size_t scratch_size() const noexcept override {
    return steps_.size() * block * L;
  }

  void run(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
           std::size_t count, T* scratch) const noexcept override {
    auto left = static_cast<std::ptrdiff_t>(count);
    // A block costs about as much as two signals alone, which wait on each product in turn.
    const std::ptrdiff_t alone = left % block <= block / 4 ? left % block : 0;
    left -= alone;
    if (left > 0) blocks<block>(in, in_pitch, out, out_pitch, left, scratch);
    if (alone > 0) {
      blocks<1>(in + left * in_pitch, in_pitch, out + left * out_pitch, out_pitch, alone, scratch);
    }
  }

 private:
  static constexpr std::ptrdiff_t L = lanes<T>;
  static constexpr Tag<T> d{};

  template <int S>
  HWY_NOINLINE void blocks(const T* in, std::ptrdiff_t in_pitch, T* out, std::ptrdiff_t out_pitch,
                           std::ptrdiff_t count, T* staged) const {
    for (std::ptrdiff_t j = 0; j < count; j += S) {
      const std::ptrdiff_t signals = S == 1 ? 1 : std::min<std::ptrdiff_t>(S, count - j);
      // Idle accumulators must not meet a subnormal number, which would be slow.
      if (signals < S) std::fill_n(staged, scratch_size(), T{0});
      stage<S>(in + j * in_pitch, in_pitch, signals, staged);
      const T* w = entries_.get();
      T* to = out + j * out_pitch;
      for (std::ptrdiff_t end = 0; end < ends_; ++end) {
        Vector<T> sum[S][2];
        product(w, staged, sum);
        finish_ends(sum, end, to, out_pitch, signals);
      }
      if (middle_ != 0) {
        Vector<T> sum[S][1];
        product(w, staged, sum);
        finish_middle(sum, to + 2 * ends_ * L - (butterfly_ == Butterfly::after ? ends_ * L : 0),
                      out_pitch, signals);
      }
    }
  }

  template <int S, class Body>
  static HWY_INLINE void each(std::ptrdiff_t signals, const Body& body) {
    HWY_UNROLL(8)
    for (int s = 0; s < S; ++s) {
      if (s > 0 && s >= signals) break;
      body(s);
    }
  }

  HWY_INLINE auto middle_butterfly() const {
    return [odd = middle_ % 2 == 1, own = hn::SetTableIndices(d, own_), sign = hn::Load(d, sign_),
            partner = hn::SetTableIndices(d, partner_)](Vector<T> v) XKLT_LAMBDA {
      const auto mirrored = hn::TableLookupLanes(v, partner);
      return hn::MulAdd(sign, mirrored, odd ? hn::TableLookupLanes(v, own) : v);
    };
  }

  template <int S>
  HWY_INLINE void stage(const T* in, std::ptrdiff_t pitch, std::ptrdiff_t signals, T* to) const {
    const std::ptrdiff_t n = n_;
    if (butterfly_ != Butterfly::before) {
      const bool twice = butterfly_ == Butterfly::none;
      for (std::ptrdiff_t k = 0; k < n; k += L, to += (twice ? 2 : 1) * S * L) {
        const std::size_t size = std::min(L, n - k);
        for (std::ptrdiff_t s = 0; s < signals; ++s) {
          const auto x = load_first(d, in + s * pitch + k, size);
          hn::Store(x, d, to + s * L);
          if (twice) hn::Store(hn::Reverse2(d, x), d, to + (S + s) * L);
        }
      }
      return;
    }
    const auto symmetry = hn::Load(d, symmetry_);
    const std::ptrdiff_t inner = ends_ * L;
    for (std::ptrdiff_t k = 0; k < inner; k += L, to += 2 * S * L) {
      for (std::ptrdiff_t s = 0; s < signals; ++s) {
        const auto front = hn::LoadU(d, in + s * pitch + k);
        const auto back = hn::Reverse(d, hn::LoadU(d, in + s * pitch + n - L - k));
        hn::Store(hn::MulAdd(symmetry, back, front), d, to + s * L);
        hn::Store(hn::Reverse2(d, hn::MulSub(symmetry, front, back)), d, to + (S + s) * L);
      }
    }
    if (const std::size_t size = middle_; size != 0) {
      const auto fold = middle_butterfly();
      for (std::ptrdiff_t s = 0; s < signals; ++s) {
        hn::Store(fold(load_first(d, in + s * pitch + inner, size)), d, to + s * L);
      }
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

  template <int S, int V>
  HWY_INLINE void product(const T*& w, const T* staged, Vector<T> (&sum)[S][V]) const {
    HWY_UNROLL(16)
    for (int i = 0; i < S * V; ++i) sum[i / V][i % V] = hn::Zero(d);
    for (const int steps : steps_) {
      if (steps == L / 2) {
        HWY_UNROLL(8)
        for (int i = 0; i < L / 2; ++i) step(w + i * V * L, staged + 2 * i, sum);
      } else {
        for (int i = 0; i < steps; ++i) step(w + i * V * L, staged + 2 * i, sum);
      }
      w += steps * V * L;
      staged += S * L;
    }
  }

  template <int S>
  HWY_INLINE void finish_ends(const Vector<T> (&sum)[S][2], std::ptrdiff_t end, T* out,
                              std::ptrdiff_t pitch, std::ptrdiff_t signals) const {
    if (butterfly_ == Butterfly::after) {
      const auto symmetry = hn::Load(d, symmetry_);
      T *front = out + end * L, *back = out + n_ - L - end * L;
      each<S>(signals, [&](int s) XKLT_LAMBDA {
        const auto other = hn::Reverse2(d, sum[s][1]);
        hn::StoreU(hn::MulAdd(symmetry, other, sum[s][0]), d, front + s * pitch);
        hn::StoreU(hn::Reverse(d, hn::MulSub(symmetry, sum[s][0], other)), d, back + s * pitch);
      });
    } else {
      out += 2 * end * L;
      const std::size_t size = std::min(L, n_ - (2 * end + 1) * L);
      each<S>(signals, [&](int s) XKLT_LAMBDA {
        hn::StoreU(sum[s][0], d, out + s * pitch);
        store_first(sum[s][1], d, out + s * pitch + L, size);
      });
    }
  }

  template <int S>
  HWY_INLINE void finish_middle(const Vector<T> (&sum)[S][1], T* out, std::ptrdiff_t pitch,
                                std::ptrdiff_t signals) const {
    const std::size_t size = middle_;
    const bool after = butterfly_ == Butterfly::after;
    const auto unfold = middle_butterfly();
    each<S>(signals, [&](int s) XKLT_LAMBDA {
      store_first(after ? unfold(sum[s][0]) : sum[s][0], d, out + s * pitch, size);
    });
  }

  HWY_ALIGN T symmetry_[L];
  HWY_ALIGN T sign_[L];
  hwy::MakeSigned<T> own_[L];
  hwy::MakeSigned<T> partner_[L];
  std::ptrdiff_t n_;
  std::ptrdiff_t ends_;
  std::size_t middle_;
  Butterfly butterfly_;
  std::vector<std::uint8_t> steps_;
  Table<T> entries_;
};

template <class T>
PassPointer<T> rows(const Matrix& w, Direction direction) {
  return PassPointer<T>(new Rows<T>(pairs(w, direction, lanes<T>), w.n));
}

#endif

constexpr auto& rows_f32 = rows<float>;
constexpr auto& rows_f64 = rows<double>;

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xklt::detail {

HWY_EXPORT(rows_f32);
HWY_EXPORT(rows_f64);

template <class T>
PassPointer<T> row_pass(const Matrix& w, Direction direction) {
  return for_type<T>(&HWY_DYNAMIC_DISPATCH(rows_f32), &HWY_DYNAMIC_DISPATCH(rows_f64))(w,
                                                                                       direction);
}

template PassPointer<float> row_pass(const Matrix&, Direction);
template PassPointer<double> row_pass(const Matrix&, Direction);

}  // namespace xklt::detail
#endif
