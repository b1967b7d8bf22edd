// The spectral engine: every row is a sinusoid, so one FFT and a banded interpolation give them
// all.
#include "core/engine.hpp"

#include <algorithm>

#include "spectral/fft.hpp"
#include "spectral/passes.hpp"
#include "spectral/tables.hpp"

namespace xklt::detail {
namespace spectral {
namespace {

/// The caller's samples, or coefficients.
template <class T>
struct Signal {
  T* first;
  std::ptrdiff_t stride;
  std::ptrdiff_t n;
};

/// Zeros stand for what lies past the signal's ends.
template <class T>
void gather(Signal<const T> from, Range range, T* to) {
  const auto begin = std::clamp<std::ptrdiff_t>(0, range.begin, range.end);
  const auto end = std::clamp(from.n, begin, range.end);
  to = std::fill_n(to, begin - range.begin, T{0});
  if (from.stride == 1 && begin < end) {
    to = std::copy(from.first + begin, from.first + end, to);
  } else {
    for (auto k = begin; k < end; ++k) *to++ = from.first[k * from.stride];
  }
  std::fill_n(to, range.end - end, T{0});
}

template <class T>
void scatter(const T* from, Range range, Signal<T> to) {
  const auto end = std::min(range.end, to.n);
  if (to.stride == 1) {
    std::copy(from, from + (end - range.begin), to.first + range.begin);
  } else {
    for (auto k = range.begin; k < end; ++k) to.first[k * to.stride] = *from++;
  }
}

template <class T>
class SpectralEngine final : public Engine<T> {
 public:
  explicit SpectralEngine(const Problem& problem)
      : passes_(best_passes<T>()),
        tables_(make_tables<T>(problem, passes_.block_rows)),
        fft_(tables_.bins, problem.effort, passes_),
        inputs_(
            std::max({tables_.forward.most_inputs, tables_.inverse.most_inputs, fft_.work_size()})),
        outputs_(std::max(tables_.forward.most_outputs, tables_.inverse.most_outputs)) {}

  [[nodiscard]] std::size_t scratch_bytes() const noexcept override {
    return (4 * tables_.bins + inputs_ + outputs_) * sizeof(T);
  }

  [[nodiscard]] std::size_t grain() const noexcept override { return 1; }

  void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
           std::byte* scratch) const noexcept override {
    T* fft_in = reinterpret_cast<T*>(scratch);
    T* inputs = fft_in + 2 * tables_.bins;
    const Work work{fft_in, inputs, inputs + inputs_, inputs + inputs_ + outputs_};
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(batch.count); ++i) {
      const Signal<const T> from{in + i * batch.in_distance, batch.in_stride, tables_.n};
      const Signal<T> to{out + i * batch.out_distance, batch.out_stride, tables_.n};
      direction == Direction::forward ? forward(from, to, work) : inverse(from, to, work);
    }
  }

 private:
  struct Work {
    T* fft_in;
    T* inputs;  ///< Of one chunk of the band; also the FFT's work area.
    T* outputs;
    T* fft_out;
  };

  /// The samples that pass through a buffer: all strided ones, or else the last part of a line.
  [[nodiscard]] Range buffered(std::ptrdiff_t stride) const {
    return {stride == 1 ? tables_.n & -line<T> : 0, round_up(tables_.n, line<T>)};
  }

  [[nodiscard]] Range real_bins(Range bins) const {
    return {std::max<std::ptrdiff_t>(bins.begin, 0), std::min(bins.end, tables_.bins)};
  }

  void forward(Signal<const T> x, Signal<T> y, const Work& work) const {
    const Range rest = buffered(x.stride);
    passes_.modulate(tables_, {0, rest.begin}, x.first, work.fft_in);
    if (rest.size() > 0) {
      gather(x, rest, work.fft_out);
      passes_.modulate(tables_, rest, work.fft_out, work.fft_in);
    }
    std::fill(work.fft_in + 2 * rest.end, work.fft_in + 2 * tables_.bins, T{0});
    fft_(work.fft_in, work.fft_out, work.inputs);

    for (const auto& chunk : tables_.forward.chunks) {
      const Range bins = real_bins(chunk.columns);
      T* re = work.inputs + (bins.begin - chunk.columns.begin);
      T* im = re + chunk.columns.size();
      std::fill(work.inputs, re, T{0});
      std::fill(re + bins.size(), im, T{0});
      std::fill(im + bins.size(), work.inputs + 2 * chunk.columns.size(), T{0});
      passes_.read_bins(tables_, bins, work.fft_out, re, im);
      const bool direct = y.stride == 1 && chunk.rows.end <= y.n;
      passes_.multiply(tables_.forward, chunk, work.inputs,
                       direct ? y.first + chunk.rows.begin : work.outputs);
      if (!direct) scatter(work.outputs, chunk.rows, y);
    }
  }

  void inverse(Signal<const T> y, Signal<T> x, const Work& work) const {
    for (const auto& chunk : tables_.inverse.chunks) {
      const bool direct = y.stride == 1 && chunk.columns.begin >= 0 && chunk.columns.end <= y.n;
      if (!direct) gather(y, chunk.columns, work.inputs);
      passes_.multiply(tables_.inverse, chunk, direct ? y.first + chunk.columns.begin : work.inputs,
                       work.outputs);
      passes_.write_bins(tables_, real_bins(chunk.rows), work.outputs,
                         work.outputs + chunk.rows.size(), work.fft_in);
    }
    fft_(work.fft_in, work.fft_out, work.inputs);

    const Range rest = buffered(x.stride);
    passes_.demodulate(tables_, {0, rest.begin}, work.fft_out, x.first);
    if (rest.size() > 0) {
      passes_.demodulate(tables_, rest, work.fft_out, work.fft_in);
      scatter(work.fft_in, rest, x);
    }
  }

  Passes<T> passes_;
  Tables<T> tables_;  ///< Before `fft_`, so that memory runs out in our code and not in FFTW's.
  Fft<T> fft_;
  std::ptrdiff_t inputs_;
  std::ptrdiff_t outputs_;
};

}  // namespace
}  // namespace spectral

template <class T>
std::unique_ptr<Engine<T>> make_spectral_engine(const Problem& problem) {
  return std::make_unique<spectral::SpectralEngine<T>>(problem);
}

template std::unique_ptr<Engine<float>> make_spectral_engine(const Problem&);
template std::unique_ptr<Engine<double>> make_spectral_engine(const Problem&);

}  // namespace xklt::detail
