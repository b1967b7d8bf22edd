// The spectral engine: every row is a sinusoid, so one FFT and a banded interpolation give them
// all.
#include "core/engine.hpp"

#include <algorithm>

#include "spectral/fft.hpp"
#include "spectral/passes.hpp"
#include "spectral/signal.hpp"
#include "spectral/tables.hpp"

namespace xklt::detail {
namespace spectral {
namespace {

template <class T>
class SpectralEngine final : public Engine<T> {
 public:
  explicit SpectralEngine(const Problem& problem)
      : passes_(best_passes<T>()),
        tables_(make_tables<T>(problem, passes_.block_rows)),
        fft_(make_fft<T>({problem.source, tables_.bins, tables_.window, problem.effort}, passes_)),
        most_inputs_(std::max(tables_.forward.most_inputs, tables_.inverse.most_inputs)) {}

  [[nodiscard]] std::size_t scratch_bytes() const noexcept override {
    const auto most_outputs = std::max(tables_.forward.most_outputs, tables_.inverse.most_outputs);
    return (2 * tables_.bins + std::max(most_inputs_ + most_outputs, fft_->work_size())) *
           sizeof(T);
  }

  [[nodiscard]] std::size_t grain() const noexcept override { return 1; }

  void run(Direction direction, const T* in, T* out, const xklt_batch& batch,
           std::byte* scratch) const noexcept override {
    T* spectrum = reinterpret_cast<T*>(scratch);
    T* inputs = spectrum + 2 * tables_.bins;
    const Work work{spectrum, inputs, inputs + most_inputs_};
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(batch.count); ++i) {
      const Signal<const T> from{in + i * batch.in_distance, batch.in_stride, tables_.n};
      const Signal<T> to{out + i * batch.out_distance, batch.out_stride, tables_.n};
      direction == Direction::forward ? forward(from, to, work) : inverse(from, to, work);
    }
  }

 private:
  struct Work {
    T* spectrum;
    T* inputs;  ///< Of one chunk of the band. The FFT's work area starts here too.
    T* outputs;
  };

  [[nodiscard]] Range real_bins(Range bins) const {
    return {std::max<std::ptrdiff_t>(bins.begin, 0), std::min(bins.end, tables_.bins)};
  }

  void forward(Signal<const T> x, Signal<T> y, const Work& work) const {
    fft_->forward(x, work.spectrum, work.inputs);
    for (const auto& chunk : tables_.forward.chunks) {
      const Range bins = real_bins(chunk.columns);
      T* re = work.inputs + (bins.begin - chunk.columns.begin);
      T* im = re + chunk.columns.size();
      std::fill(work.inputs, re, T{0});
      std::fill(re + bins.size(), im, T{0});
      std::fill(im + bins.size(), work.inputs + 2 * chunk.columns.size(), T{0});
      passes_.read_bins(tables_, bins, work.spectrum, re, im);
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
                         work.outputs + chunk.rows.size(), work.spectrum);
    }
    fft_->inverse(work.spectrum, x, work.inputs);
  }

  Passes<T> passes_;
  Tables<T> tables_;  ///< Before `fft_`, so that memory runs out in our code and not in FFTW's.
  std::unique_ptr<Fft<T>> fft_;
  std::ptrdiff_t most_inputs_;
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
