#include "spectral/fft.hpp"

#include <algorithm>
#include <numbers>

#include "spectral/fftw_plan.hpp"
#include "spectral/matrix_fft.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {
namespace {

/// From this length on, FFTW's own plans may call malloc as they run, and are slow to measure.
constexpr std::ptrdiff_t shortest_matrix = 1 << 16;

/// The least multiple of `unit` from `least` on that has no prime factor past 7.
std::ptrdiff_t smooth_length(std::ptrdiff_t least, std::ptrdiff_t unit) {
  for (auto length = round_up(least, unit);; length += unit) {
    auto rest = length;
    for (const int prime : {2, 3, 5, 7}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

/// One pass over the signal and one FFTW plan.
template <class T>
class WholeFft final : public Fft<T> {
 public:
  WholeFft(const FftProblem& problem, const Passes<T>& passes)
      : bins_(problem.bins),
        passes_(passes),
        factors_(tabulate<T>(
            problem.source.n,
            [&](std::ptrdiff_t k) { return turn(k, 4 * problem.bins) * sample_gain(problem, k); })),
        plan_(problem.bins, problem.effort) {}

  [[nodiscard]] std::ptrdiff_t work_size() const noexcept override { return 2 * bins_; }

  void forward(Signal<const T> x, T* spectrum, T* work) const noexcept override {
    const Range rest = buffered(x.n, x.stride);
    passes_.modulate(factors_, {0, rest.begin}, x.first, work);
    if (rest.size() > 0) {
      gather(x, rest, spectrum);
      passes_.modulate(factors_, rest, spectrum, work);
    }
    std::fill(work + 2 * rest.end, work + 2 * bins_, T{0});
    plan_(work, spectrum);
  }

  void inverse(T* spectrum, Signal<T> x, T* work) const noexcept override {
    plan_(spectrum, work);
    const Range rest = buffered(x.n, x.stride);
    passes_.demodulate(factors_, {0, rest.begin}, work, x.first);
    if (rest.size() > 0) {
      passes_.demodulate(factors_, rest, work, spectrum);
      scatter(spectrum, rest, x);
    }
  }

 private:
  /// The samples that pass through a buffer: all strided ones, or else the last part of a line.
  static Range buffered(std::ptrdiff_t n, std::ptrdiff_t stride) {
    return {stride == 1 ? n & -line<T> : 0, round_up(n, line<T>)};
  }

  std::ptrdiff_t bins_;
  Passes<T> passes_;
  Complexes<T> factors_;
  FftwPlan<T> plan_;
};

}  // namespace

template <class T>
std::ptrdiff_t fft_length(std::ptrdiff_t least) {
  const auto length = smooth_length(least, line<T>);
  return length < shortest_matrix ? length : smooth_length(length, matrix_unit<T>);
}

double sample_gain(const FftProblem& problem, std::ptrdiff_t k) {
  const auto t = static_cast<double>(k) - static_cast<double>(problem.source.n - 1) / 2;
  const double sign = problem.source.alternating && k % 2 == 1 ? -1 : 1;
  return sign / spectrum(problem.window, std::numbers::pi * t / static_cast<double>(problem.bins));
}

template <class T>
std::unique_ptr<Fft<T>> make_fft(const FftProblem& problem, const Passes<T>& passes) {
  if (problem.bins >= shortest_matrix) return make_matrix_fft(problem, passes);
  return std::make_unique<WholeFft<T>>(problem, passes);
}

template std::ptrdiff_t fft_length<float>(std::ptrdiff_t);
template std::ptrdiff_t fft_length<double>(std::ptrdiff_t);
template std::unique_ptr<Fft<float>> make_fft(const FftProblem&, const Passes<float>&);
template std::unique_ptr<Fft<double>> make_fft(const FftProblem&, const Passes<double>&);

}  // namespace xklt::detail::spectral
