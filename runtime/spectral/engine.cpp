// The spectral engine: every row is a sinusoid, so one FFT and a banded interpolation give them
// all. This file takes each signal of a batch to the lanes in the way that suits its layout.
#include "core/engine.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>

#include "core/layout.hpp"
#include "core/signals.hpp"
#include "spectral/abreast.hpp"
#include "spectral/split.hpp"

namespace xklt::detail {
namespace spectral {
namespace {

/// Signals of these lengths go abreast, a vector of them at a time.
constexpr Range abreast_lengths{32, 1025};

/// Up to this length, columns that do not go abreast are turned into rows, so many at a time.
constexpr std::ptrdiff_t longest_turned = 16384;
constexpr std::ptrdiff_t turned_together = 8;

/// A worker needs this many samples of a signal to be worth waking.
constexpr std::size_t samples_for_a_worker = 32768;

/// The shortest window that keeps the tolerance. A short transform has large entries, whose
/// absolute error needs one tap more.
template <class T>
Window window_for(const Problem& problem) {
  const int full = (std::is_same_v<T, float> ? 8 : 16) + (problem.source.n <= 64 ? 1 : 0);
  Window window{3};
  while (window.taps < full && 4 * error(window) > problem.tolerance) ++window.taps;
  return window;
}

/// Fewer signals than this leave so many lanes idle that they are faster split, one at a time.
/// Splitting is fastest where the length fills whole squares of vectors.
std::ptrdiff_t fewest_abreast(std::ptrdiff_t n, std::ptrdiff_t lanes) {
  return (n % (lanes * lanes) == 0 ? lanes * 3 / 4 : lanes / 2) + 1;
}

template <class T>
class SpectralEngine final : public Engine<T> {
 public:
  SpectralEngine(const Source& source, Window window, const FftLoops<T>& loops)
      : n_(static_cast<std::ptrdiff_t>(source.n)),
        lanes_(loops.lanes),
        fewest_abreast_(fewest_abreast(n_, lanes_)),
        row_pitch_(staggered<T>(round_up(n_, line<T>))),
        copy_(best_copy<T>()),
        split_(source, window, loops) {
    if (n_ >= abreast_lengths.begin && n_ < abreast_lengths.end) {
      abreast_.emplace(source, window, loops);
    }
    const auto turned = n_ <= longest_turned ? turned_together * row_pitch_ : 0;
    tile_size_ = std::max(turned, abreast_ ? round_up(n_ * lanes_, line<T>) : 0);
  }

  [[nodiscard]] std::size_t scratch_bytes() const noexcept override {
    return shared_scratch_bytes(1);
  }

  [[nodiscard]] std::size_t shared_scratch_bytes(std::size_t workers) const noexcept override {
    const auto work =
        std::max(split_.scratch_size(workers), abreast_ ? abreast_->scratch_size() : 0);
    return (tile_size_ + work) * sizeof(T);
  }

  [[nodiscard]] std::size_t grain() const noexcept override { return abreast_ ? lanes_ : 1; }

  [[nodiscard]] std::size_t most_workers() const noexcept override {
    return std::max<std::size_t>(n_ / samples_for_a_worker, 1);
  }

  [[nodiscard]] OneSignal<T> one_signal(Direction direction) const noexcept override {
    if (split_.scratch_size(1) > stack_size || fewest_abreast_ == 1) return {};
    return {direction == Direction::forward ? one<Direction::forward> : one<Direction::inverse>,
            this};
  }

  void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
           std::byte* scratch) const noexcept override {
    run_together(direction, in, out, batch, scratch, {});
  }

  void run_together(Direction direction, const T* in, T* out, const xklt_batch& batch,
                    std::byte* scratch, const Workers& workers) const noexcept override {
    const Signals<const T> x{in, batch.in_stride, batch.in_distance};
    const Signals<T> y{out, batch.out_stride, batch.out_distance};
    const auto count = static_cast<std::ptrdiff_t>(batch.count);
    T* tile = reinterpret_cast<T*>(scratch);
    std::ptrdiff_t j = 0;
    for (; abreast_ && count - j >= fewest_abreast_; j += lanes_) {
      run_abreast(direction, x.from(j), y.from(j), std::min(count - j, lanes_), tile);
    }
    for (; !is_in_rows(batch) && n_ <= longest_turned && count - j > 1; j += turned_together) {
      run_as_rows(direction, x.from(j), y.from(j), std::min(count - j, turned_together), tile);
    }
    for (; j < count; ++j) run_split(direction, x.from(j), y.from(j), tile, workers);
  }

 private:
  static constexpr std::ptrdiff_t stack_size = stack_bytes / sizeof(T);

  template <Direction Way>
  static void one(const void* tables, const T* in, T* out) noexcept {
    const auto& engine = *static_cast<const SpectralEngine*>(tables);
    alignas(line_bytes) T scratch[stack_size];
    engine.split_.run(Way, {in, 1, engine.n_}, {out, 1, engine.n_}, scratch, {});
  }

  void run_split(Direction direction, const Signals<const T>& x, const Signals<T>& y, T* tile,
                 const Workers& workers) const {
    split_.run(direction, {x.first, x.stride, n_}, {y.first, y.stride, n_}, tile + tile_size_,
               workers);
  }

  void run_abreast(Direction direction, Signals<const T> x, Signals<T> y, std::ptrdiff_t count,
                   T* tile) const {
    const Signals<T> columns{tile, lanes_, 1};
    const auto is_whole = [&](std::ptrdiff_t distance) {
      return count == lanes_ && (distance == 1 || lanes_ == 1);
    };
    if (count < lanes_) std::fill_n(tile, n_ * lanes_, T{0});
    if (!is_whole(x.distance)) {
      copy_(x, columns, n_, count);
      x = columns;
    }
    const Signals<T> result = is_whole(y.distance) ? y : columns;
    abreast_->run(direction, x.first, x.stride, result.first, result.stride, tile + tile_size_);
    if (result.first == tile) copy_(columns, y, n_, count);
  }

  void run_as_rows(Direction direction, Signals<const T> x, Signals<T> y, std::ptrdiff_t count,
                   T* tile) const {
    const Signals<T> rows{tile, 1, row_pitch_};
    if (x.stride != 1) {
      copy_(x, rows, n_, count);
      x = rows;
    }
    const Signals<T> result = y.stride == 1 ? y : rows;
    for (std::ptrdiff_t j = 0; j < count; ++j) {
      run_split(direction, x.from(j), result.from(j), tile, {});
    }
    if (result.first == tile) copy_(rows, y, n_, count);
  }

  std::ptrdiff_t n_;
  std::ptrdiff_t lanes_;
  std::ptrdiff_t fewest_abreast_;
  std::ptrdiff_t row_pitch_;
  Copy<T> copy_;
  Split<T> split_;
  std::optional<Abreast<T>> abreast_;
  std::ptrdiff_t tile_size_;
};

}  // namespace
}  // namespace spectral

template <class T>
std::unique_ptr<Engine<T>> make_spectral_engine(const Problem& problem) {
  using namespace spectral;
  return std::make_unique<SpectralEngine<T>>(problem.source, window_for<T>(problem),
                                             fft_loops<T>());
}

template std::unique_ptr<Engine<float>> make_spectral_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_spectral_engine(const Problem&);

}  // namespace xklt::detail
