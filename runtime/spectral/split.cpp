#include "spectral/split.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "spectral/turns.hpp"

namespace xklt::detail::spectral {
namespace {

/// Up to this length the first pass has a table of all its twiddles. Longer signals go in strips.
constexpr std::ptrdiff_t longest_unstripped = 4096;
constexpr std::ptrdiff_t strip_columns = 64;

/// A table of weights beats polynomials while it stays in the second cache. Where the window slides
/// the polynomials are long, and the table may be larger. Few lanes evaluate them so slowly that a
/// table in the third cache still wins.
template <class T>
bool is_tabulated(std::ptrdiff_t n, std::ptrdiff_t bins, Window window, std::ptrdiff_t lanes) {
  if (lanes <= 4 && n <= 16384) return true;
  return n * window.taps * sizeof(T) <= (bins == n ? 600'000U : 1'400'000U);
}

/// The number of bins that costs least, in operations. Where bins outnumber rows, the window slides
/// along a vector of rows: the band gets wider, and its diagonals cannot be shifted in registers.
template <class T>
std::ptrdiff_t bins_for(std::ptrdiff_t n, Window window, const FftLoops<T>& loops) {
  constexpr double first_pass_and_band = 60;
  const auto unit = 2 * loops.lanes;
  const bool has_table = is_tabulated<T>(n, n, window, loops.lanes);
  std::ptrdiff_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (auto bins = round_up(std::max<std::ptrdiff_t>(n, 32), unit);
       best == 0 || bins < best + best / 8; bins += unit) {
    const double pass_costs = cheapest_passes(loops, bins / loops.lanes).cost;
    const auto sliding = (bins - n) * (n < 8192 ? 3 * loops.lanes : 400) +
                         (has_table && bins > n ? n * window.taps : 0);
    const double cost = static_cast<double>(bins) * (first_pass_and_band + pass_costs) +
                        static_cast<double>(sliding);
    if (cost < least) {
      least = cost;
      best = bins;
    }
  }
  return best;
}

template <class T>
Interpolation interpolation_for(const Source& source, Window window, const FftLoops<T>& loops) {
  const auto n = static_cast<std::ptrdiff_t>(source.n), bins = bins_for(n, window, loops);
  const bool may_jump = bins == n || is_tabulated<T>(n, bins, window, loops.lanes);
  return {source, bins, window, may_jump ? Weights::fewest : Weights::smooth};
}

template <class T>
std::unique_ptr<Interpolator<T>> interpolator_for(const Interpolation& matrix, Window window,
                                                  const Fft<T>& fft, std::ptrdiff_t lanes) {
  if (!is_tabulated<T>(matrix.n(), matrix.bins(), window, lanes)) {
    const double amplitude = std::sqrt(2 / static_cast<double>(matrix.n()));
    return by_band(matrix, fft, lanes, std::max(error(window) / 8, 2.5e-15) * amplitude);
  }
  auto diagonals = by_diagonals(matrix, fft, lanes);
  return diagonals ? std::move(diagonals) : by_band(matrix, fft, lanes, 0);
}

}  // namespace

template <class T>
Split<T>::Split(const Source& source, Window window, const FftLoops<T>& loops)
    : Split(interpolation_for(source, window, loops), window, loops) {}

template <class T>
Split<T>::Split(const Interpolation& interpolation, Window window, const FftLoops<T>& loops)
    : lanes_(loops.lanes),
      loops_(split_loops<T>()),
      fft_(loops, interpolation.bins() / lanes_, interpolation.n(), lanes_ == 1 ? -1 : 1),
      strip_columns_(interpolation.bins() <= longest_unstripped ? round_up(fft_.length(), lanes_)
                                                                : strip_columns),
      strips_((fft_.length() + strip_columns_ - 1) / strip_columns_),
      places_(fft_.places()),
      interpolator_(interpolator_for(interpolation, window, fft_, lanes_)),
      cells_size_(round_up(fft_.size() + 2 * lanes_, line<T>)),
      buffer_size_(
          round_up(std::max(strip_columns_ * lanes_, interpolator_->buffer_size()), line<T>)) {
  tabulate_first_pass(interpolation);
  // The columns that only fill the last vector share a spare cell.
  places_.resize(round_up(fft_.length(), lanes_), static_cast<std::int32_t>(fft_.size()));
}

/// A column's twiddles are those of its place in a strip, times those common to the strip.
template <class T>
void Split<T>::tabulate_first_pass(const Interpolation& interpolation) {
  const auto width = fft_.length(), L = lanes_;
  gains_.resize(round_up(width, L) * L);
  const std::vector<double> gains = interpolation.gains();
  for (std::ptrdiff_t column = 0; column < width; ++column) {
    for (std::ptrdiff_t row = 0; row < L; ++row) {
      gains_[(column & -L) * L + row * L + (column & (L - 1))] =
          static_cast<T>(gains[row * width + column]);
    }
  }
  twiddles_.resize(2 * strip_columns_ * L);
  for (std::ptrdiff_t column = 0; column < strip_columns_; ++column) {
    for (std::ptrdiff_t piece = 0; piece < L; ++piece) {
      const std::complex<double> z = interpolation.twiddle(piece, column);
      T* lane = &twiddles_[2 * L * ((column & -L) + piece) + column % L];
      lane[0] = static_cast<T>(z.real());
      lane[L] = static_cast<T>(z.imag());
    }
  }
  common_twiddles_.reserve(2 * (strips_ - 1) * L);
  for (long long column = strip_columns_; column < width; column += strip_columns_) {
    for (long long piece = 0; piece < L; ++piece) {
      append(common_twiddles_, turn((2 * piece + 1) * column, 4LL * width * L));
    }
  }
}

template <class T>
Strip<T> Split<T>::strip(std::ptrdiff_t index, std::ptrdiff_t pitch) const {
  const auto first = index * strip_columns_;
  return {std::min(strip_columns_, std::ssize(places_) - first),
          pitch,
          &gains_[first * lanes_],
          twiddles_.data(),
          index == 0 ? nullptr : &common_twiddles_[2 * (index - 1) * lanes_],
          &places_[first]};
}

/// Rows that lie whole in the signal are read where they are, and the others through the buffer.
template <class T>
void Split<T>::spread(std::ptrdiff_t index, const Signal<const T>& x, T* cells, T* buffer) const {
  const auto width = fft_.length(), first = index * strip_columns_;
  Strip<T> part = strip(index, width);
  const Range last{first + (lanes_ - 1) * width, first + (lanes_ - 1) * width + part.columns};
  if (x.has_run(last)) return loops_.spread(part, x.first + first, x.first + last.begin, cells);
  if (x.has_run({first, last.end - width})) {
    gather(x, last, buffer);
    return loops_.spread(part, x.first + first, buffer, cells);
  }
  if (strips_ == 1) {
    gather(x, {0, last.end}, buffer);
  } else {
    part.pitch = part.columns;
    for (std::ptrdiff_t row = 0, k = first; row < lanes_; ++row, k += width) {
      gather(x, {k, k + part.columns}, buffer + row * part.pitch);
    }
  }
  loops_.spread(part, buffer, buffer + (lanes_ - 1) * part.pitch, cells);
}

template <class T>
void Split<T>::collect(std::ptrdiff_t index, const T* cells, const Signal<T>& x, T* buffer) const {
  const auto width = fft_.length(), first = index * strip_columns_;
  Strip<T> part = strip(index, width);
  const auto columns = std::min(part.columns, width - first);
  const Range last{first + (lanes_ - 1) * width, first + (lanes_ - 1) * width + part.columns};
  // A spill past the end of a row is safe only if a later vector of this strip overwrites it.
  if (columns == part.columns || (strips_ == 1 && width > lanes_)) {
    if (x.has_run(last)) return loops_.collect(part, cells, x.first + first, x.first + last.begin);
    if (x.has_run({first, last.end - width})) {
      loops_.collect(part, cells, x.first + first, buffer);
      return scatter(buffer, {last.begin, last.begin + columns}, x);
    }
  }
  part.pitch = part.columns;
  loops_.collect(part, cells, buffer, buffer + (lanes_ - 1) * part.pitch);
  for (std::ptrdiff_t row = 0, k = first; row < lanes_; ++row, k += width) {
    scatter(buffer + row * part.pitch, {k, k + columns}, x);
  }
}

template <class T>
void Split<T>::run(Direction direction, const Signal<const T>& in, const Signal<T>& out, T* scratch,
                   const Workers& workers) const {
  T* const cells = scratch;
  // Calls step(i, buffer) for each i < count. A task takes neighbours, which share cache lines.
  const auto each = [&](std::ptrdiff_t count, const auto& step) {
    const auto some = [&](std::ptrdiff_t begin, std::ptrdiff_t end, std::size_t worker) {
      for (auto i = begin; i < end; ++i) step(i, scratch + scratch_size(worker));
    };
    if (workers.size() == 1) return some(0, count, 0);
    constexpr std::ptrdiff_t share = 16;
    workers.run((count + share - 1) / share, [&](std::ptrdiff_t task, std::size_t worker) {
      some(task * share, std::min(count, (task + 1) * share), worker);
    });
  };
  const auto parts = interpolator_->parts(direction);
  if (direction == Direction::forward) {
    each(strips_, [&](std::ptrdiff_t i, T* buffer) { spread(i, in, cells, buffer); });
    fft_.run(direction, cells, workers);
    each(parts,
         [&](std::ptrdiff_t i, T* buffer) { interpolator_->forward(i, cells, out, buffer); });
  } else {
    if (std::ssize(places_) > fft_.length()) std::fill_n(cells + fft_.size(), 2 * lanes_, T{0});
    each(parts, [&](std::ptrdiff_t i, T* buffer) { interpolator_->inverse(i, in, cells, buffer); });
    fft_.run(direction, cells, workers);
    each(strips_, [&](std::ptrdiff_t i, T* buffer) { collect(i, cells, out, buffer); });
  }
}

template class Split<float>;
template class Split<double>;

}  // namespace xklt::detail::spectral
