// Everything that the spectral engine computes ahead, but for FFTW's plan.
//
// One complex FFT of length `bins` ≥ n, of x_k e^{iπk/(2 bins)}, gives the even bins of the half
// circle in its first half. The signal is real, so the second half holds the conjugates of the odd
// bins, backwards. That samples the spectrum at twice the Nyquist rate, with no zeros to pad.
#pragma once

#include <cstddef>

#include "core/engine.hpp"
#include "spectral/band.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {

inline constexpr std::ptrdiff_t fine_bins = 64;

template <class T>
struct Tables {
  std::ptrdiff_t n;
  std::ptrdiff_t bins;  ///< Whole cache lines.
  /// (±1)^k e^{iπk/(2 bins)} over the window's spectrum.
  Complexes<T> modulation;
  /// H_j is the FFT's output times coarse[j / fine_bins] · fine[j % fine_bins].
  Complexes<T> coarse;
  Complexes<T> fine;
  Band<T> forward;
  Band<T> inverse;
};

template <class T>
Tables<T> make_tables(const Problem& problem, std::ptrdiff_t block_rows);

}  // namespace xklt::detail::spectral
