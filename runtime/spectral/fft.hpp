// An FFT of any size that allocates nothing as it runs.
//
// From 2^16 points on, FFTW's own plans may call malloc each time they run, and take up to minutes
// to measure. So a long FFT is a matrix: short FFTs down its columns, twiddles, a transposition,
// and short FFTs down the columns again.
#pragma once

#include <cstddef>
#include <optional>

#include "spectral/fftw_plan.hpp"
#include "spectral/passes.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {

/// The first length from `least` on that Fft takes: whole cache lines, with no prime factor past 7.
template <class T>
std::ptrdiff_t fft_length(std::ptrdiff_t least);

/// out_q = Σ in_k e^{2πi qk/length}, on interleaved complex values.
template <class T>
class Fft {
 public:
  Fft(std::ptrdiff_t length, xklt_effort effort, const Passes<T>& passes);

  /// In values of T; whole cache lines.
  [[nodiscard]] std::ptrdiff_t work_size() const noexcept;

  /// The arrays are apart and start on cache lines, and `in` is lost.
  void operator()(T* in, T* out, T* work) const noexcept;

 private:
  void first_step(const T* in, T* out, T* work) const noexcept;
  void second_step(T* values, T* work) const noexcept;

  std::ptrdiff_t width_;  ///< Of the input; 1 for a short FFT.
  std::ptrdiff_t height_;
  /// The twiddles of a column are those of its strip times those of its place in the strip.
  Complexes<T> strip_twiddles_;
  Complexes<T> place_twiddles_;
  decltype(Passes<T>::twiddle) twiddle_;
  FftwPlan<T> first_;
  std::optional<FftwPlan<T>> second_;
};

}  // namespace xklt::detail::spectral
