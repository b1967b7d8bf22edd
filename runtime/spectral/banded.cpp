// Interpolates by a band, a chunk at a time. A chunk's bins pass through a buffer, in their order.
#include <algorithm>
#include <utility>

#include "spectral/band.hpp"
#include "spectral/interpolator.hpp"

namespace xklt::detail::spectral {
namespace {

/// Cells that take less than this stay in a cache, so the order of the chunks does not matter.
constexpr std::size_t uncached_bytes = 6 << 20;

template <class T>
class Banded final : public Interpolator<T> {
 public:
  Banded(const Interpolation& interpolation, const Fft<T>& fft, std::ptrdiff_t lanes,
         double tolerance)
      : Interpolator<T>(interpolation, fft, lanes),
        bins_(interpolation.bins()),
        loops_(band_loops<T>()),
        forward_(make_band<T>(interpolation, Direction::forward, lanes, tolerance)),
        inverse_(make_band<T>(interpolation, Direction::inverse, lanes, tolerance)) {
    this->forward_parts_ = std::ssize(forward_.chunks);
    this->inverse_parts_ = std::ssize(inverse_.chunks);
    // Neighbouring bins lie in cells far apart, so chunks that share their pages go in a row.
    using Chunk = typename Band<T>::Chunk;
    const auto sort = [&](Band<T>& band, Range Chunk::*bins) {
      std::ranges::sort(band.chunks, {}, [&](const Chunk& chunk) {
        const auto first = (chunk.*bins).begin;
        return std::pair(first % (2 * lanes * fft.period()), first);
      });
    };
    if (fft.size() * sizeof(T) > uncached_bytes) {
      sort(forward_, &Chunk::columns);
      sort(inverse_, &Chunk::rows);
    }
    for (const Band<T>* band : {&forward_, &inverse_}) {
      for (const auto& chunk : band->chunks) {
        this->buffer_size_ =
            std::max(this->buffer_size_, 2 * (chunk.rows.size() + chunk.columns.size()));
      }
    }
  }

  void forward(std::ptrdiff_t part, const T* cells, const Signal<T>& y, T* buffer) const override {
    const auto& chunk = forward_.chunks[part];
    const Range rows = chunk.rows, columns = chunk.columns;
    const Parts<T> bins{buffer, buffer + columns.size()};
    loops_.read_bins(cells, this->homes(), columns, bins);
    const bool direct = y.has_run(rows);
    T* outputs = direct ? y.first + rows.begin : buffer + 2 * columns.size();
    loops_.forward(forward_, chunk, {bins.first, bins.second}, this->tilts(rows.begin), outputs);
    if (!direct) scatter(outputs, rows, y);
  }

  void inverse(std::ptrdiff_t part, const Signal<const T>& y, T* cells, T* buffer) const override {
    const auto& chunk = inverse_.chunks[part];
    const Range rows = chunk.rows, columns = chunk.columns;
    const Parts<T> bins{buffer, buffer + rows.size()};
    T* staged = buffer + 2 * rows.size();
    const bool direct = y.has_run(columns);
    if (!direct) gather(y, columns, staged);
    loops_.inverse(inverse_, chunk, direct ? y.first + columns.begin : staged,
                   this->tilts(columns.begin), staged + columns.size(), bins);
    loops_.write_bins({bins.first, bins.second}, rows, bins_, this->homes(), cells);
  }

 private:
  std::ptrdiff_t bins_;
  BandLoops<T> loops_;
  Band<T> forward_;
  Band<T> inverse_;
};

}  // namespace

template <class T>
std::unique_ptr<Interpolator<T>> by_band(const Interpolation& interpolation, const Fft<T>& fft,
                                         std::ptrdiff_t lanes, double tolerance) {
  return std::make_unique<Banded<T>>(interpolation, fft, lanes, tolerance);
}

template decltype(by_band<float>) by_band<float>;
template decltype(by_band<double>) by_band<double>;

}  // namespace xklt::detail::spectral
