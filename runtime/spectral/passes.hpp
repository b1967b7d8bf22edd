// The vectorized steps on either side of the FFT.
#pragma once

#include <cstddef>

#include "spectral/band.hpp"
#include "spectral/tables.hpp"

namespace xklt::detail::spectral {

/// Ranges are whole cache lines, and only the caller's samples and the band's inputs and outputs
/// may be unaligned. On the way back each complex value has its parts swapped, as Fft::inverse
/// asks.
template <class T>
struct Passes {
  std::ptrdiff_t block_rows;

  /// From these samples, at x, to their place in the FFT's input.
  void (*modulate)(const Complexes<T>& factors, Range samples, const T* x, T* fft_in);
  /// From the FFT's output to both channels of these bins.
  void (*read_bins)(const Tables<T>& tables, Range bins, const T* fft_out, T* re, T* im);

  void (*multiply)(const Band<T>& band, const typename Band<T>::Chunk& chunk, const T* in, T* out);

  void (*write_bins)(const Tables<T>& tables, Range bins, const T* re, const T* im, T* fft_in);
  void (*demodulate)(const Complexes<T>& factors, Range samples, const T* fft_out, T* x);

  /// out_i = in_i · a[a_first + i] · b[b_first + i], on interleaved complex values.
  void (*twiddle)(std::ptrdiff_t count, const Complexes<T>& a, std::ptrdiff_t a_first,
                  const Complexes<T>& b, std::ptrdiff_t b_first, const T* in, T* out);
};

/// For the best SIMD target at the time of the call.
template <class T>
Passes<T> best_passes();

}  // namespace xklt::detail::spectral
