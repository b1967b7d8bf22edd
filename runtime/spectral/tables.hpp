// What lies between the FFT's array and the coefficients: a rotation of each bin, and the band.
#pragma once

#include <cstddef>

#include "core/engine.hpp"
#include "spectral/band.hpp"
#include "spectral/turns.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {

inline constexpr std::ptrdiff_t fine_bins = 64;

template <class T>
struct Tables {
  std::ptrdiff_t n;
  std::ptrdiff_t bins;  ///< Whole cache lines.
  Window window;
  /// H_j is the FFT's output times coarse[j / fine_bins] · fine[j % fine_bins].
  Complexes<T> coarse;
  Complexes<T> fine;
  Band<T> forward;
  Band<T> inverse;
};

template <class T>
Tables<T> make_tables(const Problem& problem, std::ptrdiff_t block_rows);

}  // namespace xklt::detail::spectral
