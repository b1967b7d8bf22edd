#include "spectral/abreast.hpp"

#include <algorithm>
#include <limits>

#include "spectral/aligned.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {

template <class T>
typename Abreast<T>::Shape Abreast<T>::cheapest_shape(const FftLoops<T>& loops) const {
  constexpr double stencil_cost = 20;
  Shape best{};
  double least = std::numeric_limits<double>::infinity();
  for (const auto& first : loops_.spreaders) {
    const std::ptrdiff_t unit = 2 * first.pieces;
    for (auto bins = round_up(n_, unit); bins < 2 * n_; bins += unit) {
      const double passes = first.cost + cheapest_passes(loops, bins / first.pieces).cost;
      const double cost = static_cast<double>(bins) * (passes + stencil_cost);
      if (cost < least) {
        least = cost;
        best = {first, bins / first.pieces};
      }
    }
  }
  return best;
}

template <class T>
Abreast<T>::Abreast(const Source& source, Window window, const FftLoops<T>& loops)
    : n_(static_cast<std::ptrdiff_t>(source.n)),
      loops_(abreast_loops<T>()),
      shape_(cheapest_shape(loops)),
      fft_(loops, shape_.columns, n_, 1),
      piece_pitch_(staggered<T>(fft_.size())) {
  const std::ptrdiff_t pieces = shape_.first.pieces, bins = pieces * shape_.columns;
  const Interpolation interpolation(source, bins, window, Weights::fewest);
  const std::vector<double> gains = interpolation.gains();
  for (std::ptrdiff_t column = 0; column < shape_.columns; ++column) {
    for (std::ptrdiff_t row = 0; row < pieces; ++row) {
      factors_.push_back(static_cast<T>(gains[row * shape_.columns + column]));
    }
    for (std::ptrdiff_t piece = 0; piece < pieces; ++piece) {
      append(factors_, interpolation.twiddle(piece, column));
    }
  }
  std::vector<std::int32_t> homes;
  for (std::ptrdiff_t j = 0; j < bins; ++j) {
    // No piece gives the bins of every other group of P, but one gives their images.
    const bool is_image = j / pieces % 2 == 1;
    const auto given = is_image ? 2 * bins - 1 - j : j;
    const auto cell = given % pieces * piece_pitch_ + fft_.home(given / (2 * pieces));
    homes.push_back(static_cast<std::int32_t>(cell + (is_image ? loops.lanes : 0)));
    homes.push_back(static_cast<std::int32_t>(cell + (is_image ? 0 : loops.lanes)));
  }
  forward_ = make_stencil<T>(interpolation, homes, false);
  inverse_ = make_stencil<T>(interpolation, homes, true);
}

template <class T>
void Abreast<T>::run(Direction direction, const T* in, std::ptrdiff_t in_stride, T* out,
                     std::ptrdiff_t out_stride, T* cells) const {
  const FirstPass<T> pass{n_, shape_.columns, factors_.data(), fft_.places().data(), piece_pitch_};
  if (direction == Direction::forward) {
    shape_.first.spread(pass, in, in_stride, cells);
    fft_.run(direction, cells, shape_.first.pieces, piece_pitch_);
    loops_.interpolate(forward_, cells, out, out_stride);
  } else {
    loops_.distribute(inverse_, in, in_stride, cells);
    fft_.run(direction, cells, shape_.first.pieces, piece_pitch_);
    shape_.first.collect(pass, cells, out, out_stride);
  }
}

template class Abreast<float>;
template class Abreast<double>;

}  // namespace xklt::detail::spectral
