// One signal, split across the lanes.
//
// With L lanes, the padded signal is a matrix of L rows. The first pass takes the gains, spreads
// each column into L complex values, twiddles them, and transposes, so that lane s holds piece s of
// the FFT. Cell q then ends with L neighbouring bins, from 2Lq on. For q < 0 those are images,
// which fill the gaps between the others:
//
//     bins     0 … L−1    L … 2L−1             2L … 3L−1    3L … 4L−1
//     cell     0          −1, reversed         1            −2, reversed
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "spectral/fft.hpp"
#include "spectral/interpolator.hpp"

namespace xklt::detail::spectral {

/// Some columns of the signal's matrix, in whole vectors.
template <class T>
struct Strip {
  std::ptrdiff_t columns;
  std::ptrdiff_t pitch;        ///< From one row of samples to the next.
  const T* gains;              ///< For each vector of columns, a vector for each row.
  const T* twiddles;           ///< For each vector of columns, a cell for each piece.
  const T* common_twiddles;    ///< A further complex factor for each piece, or null.
  const std::int32_t* places;  ///< The cell of each column.
};

/// The last row, which holds the padding, has a pointer of its own.
template <class T>
struct SplitLoops {
  void (*spread)(const Strip<T>& strip, const T* x, const T* last_row, T* cells);

  /// Goes from the last vector of columns to the first. So where a row's last vector spills into
  /// the next row, that row's first vector then overwrites the spill.
  void (*collect)(const Strip<T>& strip, const T* cells, T* x, T* last_row);
};

/// For the best SIMD target.
template <class T>
SplitLoops<T> split_loops();

template <class T>
class Split {
 public:
  Split(const Source& source, Window window, const FftLoops<T>& loops);

  /// In values of T.
  [[nodiscard]] std::ptrdiff_t scratch_size(std::size_t workers) const {
    return cells_size_ + static_cast<std::ptrdiff_t>(workers) * buffer_size_;
  }

  void run(Direction direction, const Signal<const T>& in, const Signal<T>& out, T* scratch,
           const Workers& workers) const;

 private:
  Split(const Interpolation& interpolation, Window window, const FftLoops<T>& loops);
  void tabulate_first_pass(const Interpolation& interpolation);

  [[nodiscard]] Strip<T> strip(std::ptrdiff_t index, std::ptrdiff_t pitch) const;
  void spread(std::ptrdiff_t index, const Signal<const T>& x, T* cells, T* buffer) const;
  void collect(std::ptrdiff_t index, const T* cells, const Signal<T>& x, T* buffer) const;

  std::ptrdiff_t lanes_;
  SplitLoops<T> loops_;
  Fft<T> fft_;
  std::ptrdiff_t strip_columns_;
  std::ptrdiff_t strips_;
  Aligned<T> gains_;
  Aligned<T> twiddles_;
  std::vector<T> common_twiddles_;
  std::vector<std::int32_t> places_;
  std::unique_ptr<Interpolator<T>> interpolator_;
  std::ptrdiff_t cells_size_;
  std::ptrdiff_t buffer_size_;
};

}  // namespace xklt::detail::spectral
