// A vector of signals abreast, one in each lane.
//
// The padded signal is a matrix of P rows. The first pass takes the gains, spreads each column into
// P complex values and twiddles them, as it does for one signal in split.hpp. But here the P pieces
// of the FFT lie one after another, and nothing moves between lanes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spectral/fft.hpp"
#include "spectral/stencil.hpp"

namespace xklt::detail::spectral {

template <class T>
struct FirstPass {
  std::ptrdiff_t n;
  std::ptrdiff_t columns;
  const T* factors;            ///< For each column: P gains, and then P complex twiddles.
  const std::int32_t* places;  ///< The cell of each column, in the first piece.
  std::ptrdiff_t piece_pitch;
};

template <class T>
struct AbreastLoops {
  struct Spreader {
    int pieces;
    double cost;  ///< In operations a sample.
    void (*spread)(const FirstPass<T>& pass, const T* x, std::ptrdiff_t stride, T* cells);
    void (*collect)(const FirstPass<T>& pass, const T* cells, T* x, std::ptrdiff_t stride);
  };

  std::vector<Spreader> spreaders;
  void (*interpolate)(const Stencil<T>& stencil, const T* cells, T* y, std::ptrdiff_t stride);
  void (*distribute)(const Stencil<T>& stencil, const T* y, std::ptrdiff_t stride, T* cells);
};

/// For the best SIMD target.
template <class T>
AbreastLoops<T> abreast_loops();

template <class T>
class Abreast {
 public:
  /// n is at least 32, so that the padding is less than half.
  Abreast(const Source& source, Window window, const FftLoops<T>& loops);

  /// In values of T.
  [[nodiscard]] std::ptrdiff_t scratch_size() const { return shape_.first.pieces * piece_pitch_; }

  /// Each stride leads from one vector of samples to the next.
  void run(Direction direction, const T* in, std::ptrdiff_t in_stride, T* out,
           std::ptrdiff_t out_stride, T* cells) const;

 private:
  struct Shape {
    typename AbreastLoops<T>::Spreader first;
    std::ptrdiff_t columns;
  };

  [[nodiscard]] Shape cheapest_shape(const FftLoops<T>& loops) const;

  std::ptrdiff_t n_;
  AbreastLoops<T> loops_;
  Shape shape_;
  Fft<T> fft_;
  std::ptrdiff_t piece_pitch_;
  std::vector<T> factors_;
  Stencil<T> forward_;
  Stencil<T> inverse_;
};

}  // namespace xklt::detail::spectral
