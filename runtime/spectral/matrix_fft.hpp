// A long FFT as short ones, in two passes over memory.
//
// The signal is a matrix, row by row. The first pass transforms its columns, multiplies by
// twiddles, and writes each column as a row of the spectrum. The second transforms the spectrum's
// columns in place. The inverse takes the same steps backwards.
#pragma once

#include "spectral/fft.hpp"

namespace xklt::detail::spectral {

/// Columns move between memory and the work area this many at a time.
inline constexpr std::ptrdiff_t strip = 8;

/// The length is a multiple of this: the signal is whole strips wide, and the spectrum whole lines.
template <class T>
inline constexpr std::ptrdiff_t matrix_unit = line<T>* strip;

template <class T>
std::unique_ptr<Fft<T>> make_matrix_fft(const FftProblem& problem, const Passes<T>& passes);

}  // namespace xklt::detail::spectral
