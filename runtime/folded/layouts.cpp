// Takes a batch of any layout to the passes: directly if it is in rows or in columns, and otherwise
// through a tile of scratch.
#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "core/layout.hpp"
#include "core/signals.hpp"
#include "folded/pass.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "folded/layouts.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/dispatch-inl.hpp"
#include "core/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace xklt::detail::HWY_NAMESPACE {
namespace {

template <class T>
class ShortEngine final : public Engine<T> {
 public:
  ShortEngine(const Matrix& w, PassPointer<T> forward, PassPointer<T> inverse)
      : n_(static_cast<std::ptrdiff_t>(w.n)),
        width_(std::max<std::ptrdiff_t>(1, 512 / (n_ * L)) * L),
        passes_{{{std::move(forward), rows(w, Direction::forward)},
                 {std::move(inverse), rows(w, Direction::inverse)}}} {}

  [[nodiscard]] std::size_t scratch_bytes() const noexcept override {
    std::size_t most = 0;
    for (const auto& [columns, rows] : passes_) {
      most = std::max({most, columns->scratch_size(), rows ? rows->scratch_size() : 0});
    }
    return (n_ * width_ + most) * sizeof(T);
  }

  [[nodiscard]] std::size_t grain() const noexcept override { return L; }

  [[nodiscard]] OneSignal<T> one_signal(Direction direction) const noexcept override {
    const PassPointer<T>& pass = passes_[direction == Direction::forward ? 0 : 1].rows;
    return pass ? pass->one_signal() : OneSignal<T>{};
  }

  void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
           std::byte* bytes) const noexcept override {
    const Passes& passes = passes_[direction == Direction::forward ? 0 : 1];
    T* scratch = reinterpret_cast<T*>(bytes);
    if (L > 1 && is_in_rows(batch)) {
      passes.rows->run(in, batch.in_distance, out, batch.out_distance, batch.count, scratch);
    } else if (batch.in_distance == 1 && batch.out_distance == 1 && batch.count % L == 0 &&
               lanes_to_boundary(out) == 0) {
      passes.columns->run(in, batch.in_stride, out, batch.out_stride, batch.count, scratch);
    } else {
      run_in_parts(passes, in, out, batch, scratch);
    }
  }

 private:
  static constexpr std::ptrdiff_t L = lanes<T>;

  struct Passes {
    PassPointer<T> columns;
    PassPointer<T> rows;
  };

  static PassPointer<T> rows(const Matrix& w, Direction direction) {
    for (const auto make : {packed_pass<T>, resident_pass<T>, row_pass<T>}) {
      if (PassPointer<T> pass = make(w, direction)) return pass;
    }
    return nullptr;
  }

  static std::ptrdiff_t lanes_to_boundary(const T* address) {
    return static_cast<std::ptrdiff_t>((0 - reinterpret_cast<std::uintptr_t>(address) / sizeof(T)) %
                                       L);
  }

  HWY_NOINLINE void run_in_parts(const Passes& passes, const T* in, T* out, const xklt_batch& batch,
                                 T* scratch) const {
    const Signals<const T> x{in, batch.in_stride, batch.in_distance};
    const Signals<T> y{out, batch.out_stride, batch.out_distance};
    auto count = static_cast<std::ptrdiff_t>(batch.count);

    // A last few long signals would leave most lanes idle, so they go through the pass for rows.
    if (const std::ptrdiff_t rest = count % L; rest != 0 && 4 * rest <= L && n_ > 8 * rest) {
      count -= rest;
      const Signals<T> tile{scratch, 1, n_};
      copy_(x.from(count), tile, n_, rest);
      passes.rows->run(scratch, n_, scratch, n_, rest, scratch + n_ * width_);
      copy_(tile, y.from(count), n_, rest);
    }

    const Pass<T>& pass = *passes.columns;
    if (L > 1 && (x.distance != 1 || y.distance != 1)) {
      for (std::ptrdiff_t j = 0; j < count; j += width_) {
        gathered(pass, x.from(j), y.from(j), std::min(width_, count - j), scratch);
      }
    } else if (x.distance != 1 || y.distance != 1) {
      for (std::ptrdiff_t j = 0; j < count; ++j) {
        pass.run(x.from(j).first, x.stride, y.from(j).first, y.stride, 1, scratch);
      }
    } else {
      // A store across two cache lines costs double. So a long batch first takes the signals before
      // the first aligned output.
      const std::ptrdiff_t head = y.stride % L == 0 && count >= 16 * L ? lanes_to_boundary(out) : 0;
      const std::ptrdiff_t body = (count - head) / L * L, tail = count - head - body;
      if (head != 0) part_vector(pass, x, y, head, scratch);
      if (body != 0) pass.run(in + head, x.stride, out + head, y.stride, body, scratch);
      if (tail != 0) part_vector(pass, x.from(head + body), y.from(head + body), tail, scratch);
    }
  }

  HWY_NOINLINE void part_vector(const Pass<T>& pass, Signals<const T> x, Signals<T> y,
                                std::size_t count, T* tile) const {
    const Tag<T> d;
    const std::ptrdiff_t n = n_;
    for (std::ptrdiff_t k = 0; k < n; ++k) {
      hn::Store(load_first(d, x.first + k * x.stride, count), d, tile + k * L);
    }
    pass.run(tile, L, tile, L, L, tile + n * L);
    for (std::ptrdiff_t k = 0; k < n; ++k) {
      store_first(hn::Load(d, tile + k * L), d, y.first + k * y.stride, count);
    }
  }

  void gathered(const Pass<T>& pass, Signals<const T> x, Signals<T> y, std::ptrdiff_t count,
                T* scratch) const {
    const std::ptrdiff_t padded = (count + L - 1) / L * L;
    const Signals<T> tile{scratch, padded, 1};
    if (padded != count) std::fill_n(scratch, n_ * padded, T{0});
    if (padded != count || x.distance != 1) {
      copy_(x, tile, n_, count);
      x = tile;
    }
    const Signals<T> result = padded != count || y.distance != 1 ? tile : y;
    pass.run(x.first, x.stride, result.first, result.stride, padded, scratch + n_ * padded);
    if (result.first == scratch) copy_(tile, y, n_, count);
  }

  std::ptrdiff_t n_;
  std::ptrdiff_t width_;  ///< The signals in a tile.
  std::array<Passes, 2> passes_;
  Copy<T> copy_ = best_copy<T>();
};

template <class T>
std::unique_ptr<Engine<T>> short_engine(const Matrix& w, PassPointer<T> forward,
                                        PassPointer<T> inverse) {
  return std::unique_ptr<Engine<T>>(new ShortEngine<T>(w, std::move(forward), std::move(inverse)));
}

}  // namespace
}  // namespace xklt::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

namespace xklt::detail {
XKLT_DISPATCH(std::unique_ptr<Engine<T>>, short_engine,
              (const Matrix& w, PassPointer<T> forward, PassPointer<T> inverse),
              (w, std::move(forward), std::move(inverse)))
}  // namespace xklt::detail
