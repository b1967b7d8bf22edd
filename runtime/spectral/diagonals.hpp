// The interpolation of one signal that has as many bins as samples, and a table that fits a cache.
//
// Every row then has its taps on the same diagonals, so the loops can shift their inputs in
// registers by known amounts, and work on the FFT's cells with no copy between. A step takes two
// neighbouring vectors of inputs, b and b + 1. Shifted by s lanes, they are the input of diagonal
// s + eL for the vector b − e of outputs, whatever e is.
#pragma once

#include <cstddef>
#include <cstdint>

#include "spectral/signal.hpp"

namespace xklt::detail::spectral {

/// With L lanes, the diagonals from −half to half have the values of e in this range.
constexpr Range vector_shifts(int half, int lanes) {
  return {-((half + lanes - 1) / lanes), half / lanes + 1};
}

template <class T>
struct DiagonalProduct {
  std::ptrdiff_t vectors;     ///< Of coefficients, and of bins.
  const T* weights;           ///< For each step, a vector for each diagonal.
  const T* tilts;             ///< Null with equal ends.
  const std::int32_t* homes;  ///< The cell of each vector of bins, the images included.
};

template <class T>
struct DiagonalLoops {
  int half;
  void (*forward)(const DiagonalProduct<T>& product, const T* cells, T* y);
  void (*inverse)(const DiagonalProduct<T>& product, const T* y, T* cells);
};

/// For the best SIMD target: the narrowest loops that hold so many taps, or null ones.
template <class T>
DiagonalLoops<T> diagonal_loops(int taps);

}  // namespace xklt::detail::spectral
