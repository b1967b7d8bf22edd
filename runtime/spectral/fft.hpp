// From a signal to its sampled spectrum, and the transpose.
//
// One complex FFT of length `bins` ≥ n, of x_k e^{iπk/(2 bins)}, gives the even bins of the half
// circle in its first half. The signal is real, so the second half holds the conjugates of the odd
// bins, backwards. That samples the spectrum at twice the Nyquist rate, with no zeros to pad.
#pragma once

#include <cstddef>
#include <memory>

#include "core/modes.hpp"
#include "spectral/passes.hpp"
#include "spectral/signal.hpp"
#include "spectral/window.hpp"

namespace xklt::detail::spectral {

/// The first length from `least` on that suits an Fft: whole cache lines, with no prime past 7.
template <class T>
std::ptrdiff_t fft_length(std::ptrdiff_t least);

struct FftProblem {
  Source source;
  std::ptrdiff_t bins;
  Window window;
  xklt_effort effort;
};

/// The real factor of sample k. It undoes the window ahead of time, and alternates where ρ < 0.
double sample_gain(const FftProblem& problem, std::ptrdiff_t k);

/// `spectrum` holds `bins` interleaved complex values. It and `work` start on cache lines.
template <class T>
class Fft {
 public:
  virtual ~Fft() = default;

  /// In values of T.
  [[nodiscard]] virtual std::ptrdiff_t work_size() const noexcept = 0;

  virtual void forward(Signal<const T> x, T* spectrum, T* work) const noexcept = 0;

  /// Takes each value with its parts swapped, so that the same FFTW plans serve. They are lost.
  virtual void inverse(T* spectrum, Signal<T> x, T* work) const noexcept = 0;
};

template <class T>
std::unique_ptr<Fft<T>> make_fft(const FftProblem& problem, const Passes<T>& passes);

}  // namespace xklt::detail::spectral
