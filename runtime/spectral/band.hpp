// The interpolation of one signal, as a banded matrix with neighbouring rows in the lanes.
//
// A tap is one diagonal of some rows: a vector of weights times an unaligned vector of inputs. In
// the forward band the rows are coefficients and the columns are bins, and in the inverse band it
// is the other way round. Both reach past the spectrum's ends, into the images.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/engine.hpp"
#include "spectral/aligned.hpp"
#include "spectral/interpolation.hpp"

namespace xklt::detail::spectral {

/// The rows of a fitted segment advance together, this many vectors at a time.
inline constexpr int fitted_vectors = 4;

template <class T>
struct Band {
  /// One vector of rows with a table of weights, or several with a polynomial for each tap.
  struct Segment {
    std::int16_t column;  ///< Where the first tap of its first row reads, in the chunk's columns.
    std::uint8_t vectors;
    std::uint8_t taps : 7;
    std::uint8_t swapped : 1;  ///< Whether the first tap is one of those with the factor −i.
  };

  /// Rows whose inputs fit the first cache. Both ranges are whole vectors.
  struct Chunk {
    Range rows;
    Range columns;
    Range segments;
    std::size_t first_weight;
    std::size_t first_terms;
    std::size_t first_coefficient;
  };

  std::vector<Chunk> chunks;
  std::vector<Segment> segments;
  Aligned<T> weights;
  std::vector<std::uint8_t> terms;  ///< Of each polynomial.
  std::vector<T> coefficients;      ///< Highest first.
  Aligned<T> abscissae;             ///< The polynomials' argument at each row of a segment.
};

/// A polynomial keeps each weight within the tolerance. With 0, every weight is in the table.
template <class T>
Band<T> make_band(const Interpolation& interpolation, Direction direction, std::ptrdiff_t lanes,
                  double tolerance);

/// The two parts of a chunk's bins, or its coefficients and their products with the tilts.
template <class T>
struct Parts {
  T* first;
  T* second;
};

template <class T>
struct BandLoops {
  /// Copies this range of bins out of their cells.
  void (*read_bins)(const T* cells, const std::int32_t* homes, Range range, Parts<T> bins);

  /// The transpose. Bins outside [0, count) are images, and are added to what they mirror.
  void (*write_bins)(Parts<const T> bins, Range range, std::ptrdiff_t count,
                     const std::int32_t* homes, T* cells);

  /// From the bins of a chunk's columns to the coefficients of its rows. `tilts` may be null.
  void (*forward)(const Band<T>& band, const typename Band<T>::Chunk& chunk, Parts<const T> bins,
                  const T* tilts, T* y);

  /// The other way. Where there are tilts, `tilted` is room for y times them.
  void (*inverse)(const Band<T>& band, const typename Band<T>::Chunk& chunk, const T* y,
                  const T* tilts, T* tilted, Parts<T> bins);
};

/// For the best SIMD target.
template <class T>
BandLoops<T> band_loops();

}  // namespace xklt::detail::spectral
