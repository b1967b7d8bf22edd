#include "spectral/matrix_fft.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "spectral/fftw_plan.hpp"
#include "spectral/turns.hpp"

namespace xklt::detail::spectral {
namespace {

/// Rows are too far apart for the processor to see that they come in order.
constexpr std::ptrdiff_t rows_ahead = 16;

/// A strip of columns in the work area, each contiguous. There is room for one more, so that each
/// can be transformed into the place of the one before.
template <class T>
struct Columns {
  T* first;
  std::ptrdiff_t height;

  /// The extra line keeps the columns out of each other's cache sets.
  T* operator[](std::ptrdiff_t column) const { return first + column * (2 * height + line<T>); }
};

template <class T>
class MatrixFft final : public Fft<T> {
 public:
  MatrixFft(const FftProblem& problem, const Passes<T>& passes)
      : width_(width_of(problem.bins)),
        height_(problem.bins / width_),
        gains_(gains(problem)),
        row_turns_(
            tabulate<T>(height_, [&](std::ptrdiff_t row) { return turn(row, 4 * height_); })),
        strip_twiddles_(twiddles(width_ / strip, strip)),
        place_twiddles_(twiddles(strip, 1)),
        twiddle_(passes.twiddle),
        signal_plan_(height_, problem.effort),
        spectrum_plan_(width_, problem.effort) {}

  [[nodiscard]] std::ptrdiff_t work_size() const noexcept override {
    return (strip + 1) * (2 * std::max(width_, height_) + line<T>);
  }

  void forward(Signal<const T> x, T* spectrum, T* work) const noexcept override {
    const Columns<T> columns{work, height_};
    for (std::ptrdiff_t c = 0; c < width_; c += strip) {
      if (x.n < width_ * height_) clear_from((x.n - c) / width_, columns);
      for_each_sample(x, c, [=](T sample, T gain, T re, T im, auto place, auto row) {
        T* value = columns[place + 1] + 2 * row;
        value[0] = re * (sample * gain);
        value[1] = im * (sample * gain);
      });
      for (std::ptrdiff_t place = 0; place < strip; ++place) {
        signal_plan_(columns[place + 1], columns[0]);
        twiddle(c + place, columns[0], spectrum + 2 * (c + place) * height_);
      }
    }
    transform_columns(spectrum, work);
  }

  void inverse(T* spectrum, Signal<T> x, T* work) const noexcept override {
    transform_columns(spectrum, work);
    const Columns<T> columns{work, height_};
    for (std::ptrdiff_t c = 0; c < width_; c += strip) {
      for (std::ptrdiff_t place = 0; place < strip; ++place) {
        twiddle(c + place, spectrum + 2 * (c + place) * height_, columns[0]);
        signal_plan_(columns[0], columns[place + 1]);
      }
      for_each_sample(x, c, [=](T& sample, T gain, T re, T im, auto place, auto row) {
        const T* value = columns[place + 1] + 2 * row;
        sample = gain * (re * value[1] + im * value[0]);
      });
    }
  }

 private:
  /// Near the square root.
  static std::ptrdiff_t width_of(std::ptrdiff_t bins) {
    auto width = static_cast<std::ptrdiff_t>(std::sqrt(bins)) / strip * strip;
    while (bins % (width * line<T>) != 0) width -= strip;
    return width;
  }

  /// Strip by strip, in the order of their use.
  [[nodiscard]] Aligned<T> gains(const FftProblem& problem) const {
    Aligned<T> table(problem.bins);
    for (std::ptrdiff_t k = 0; k < static_cast<std::ptrdiff_t>(problem.source.n); ++k) {
      const auto row = k / width_, place = k % strip, c = k % width_ - place;
      table[c * height_ + row * strip + place] = static_cast<T>(sample_gain(problem, k));
    }
    return table;
  }

  /// e^{2πi c(q + ¼)/bins} for every q of `count` columns c, `step` apart. The quarter is the
  /// column's share of the modulation, and `row_turns_` has the rest.
  [[nodiscard]] Complexes<T> twiddles(std::ptrdiff_t count, std::ptrdiff_t step) const {
    return tabulate<T>(count * height_, [&](long long i) {
      return turn(i / height_ * step * (4 * (i % height_) + 1), 4 * width_ * height_);
    });
  }

  void twiddle(std::ptrdiff_t column, const T* in, T* out) const {
    twiddle_(height_, strip_twiddles_, column / strip * height_, place_twiddles_,
             column % strip * height_, in, out);
  }

  void clear_from(std::ptrdiff_t row, Columns<T> columns) const {
    for (std::ptrdiff_t place = 1; place <= strip; ++place) {
      std::fill(columns[place] + 2 * row, columns[place] + 2 * height_, T{0});
    }
  }

  /// Calls step(sample, its gain, the parts of its row's turn, place, row) over the strip from
  /// column c.
  template <class Sample, class Step>
  void for_each_sample(Signal<Sample> x, std::ptrdiff_t c, const Step& step) const {
    const T* gain = &gains_[c * height_];
    const auto width = width_;
    for (std::ptrdiff_t row = 0, k = c; k < x.n; ++row, k += width, gain += strip) {
      const T re = row_turns_.re[row], im = row_turns_.im[row];
      Sample* samples = x.first + k * x.stride;
      if (const auto ahead = rows_ahead * width + strip - 1; k + ahead < x.n) {
        __builtin_prefetch(samples + ahead * x.stride);
        __builtin_prefetch(samples + (ahead - strip + 1) * x.stride);
      }
      const auto visit = [&](std::ptrdiff_t place) {
        step(samples[place * x.stride], gain[place], re, im, place, row);
      };
      if (k + strip <= x.n) {
#pragma GCC unroll 8
        for (std::ptrdiff_t place = 0; place < strip; ++place) visit(place);
      } else {
        for (std::ptrdiff_t place = 0; k + place < x.n; ++place) visit(place);
      }
    }
  }

  /// Calls step(the spectrum's value, the work area's) over one strip.
  template <class Step>
  static void for_each_value(T* values, std::ptrdiff_t pitch, Columns<T> columns,
                             const Step& step) {
    for (std::ptrdiff_t row = 0; row < columns.height; ++row, values += pitch) {
      if (row + rows_ahead < columns.height) {
        for (std::ptrdiff_t i = 0; i < 2 * strip; i += line<T>) {
          __builtin_prefetch(values + rows_ahead * pitch + i, 0, 2);
        }
      }
#pragma GCC unroll 8
      for (std::ptrdiff_t place = 0; place < strip; ++place) {
        step(values + 2 * place, columns[place] + 2 * row);
      }
    }
  }

  void transform_columns(T* spectrum, T* work) const {
    const Columns<T> outputs{work, width_};
    const Columns<T> inputs{outputs[1], width_};
    for (std::ptrdiff_t c = 0; c < height_; c += strip) {
      for_each_value(spectrum + 2 * c, 2 * height_, inputs,
                     [](T* far, T* near) { std::memcpy(near, far, 2 * sizeof(T)); });
      for (std::ptrdiff_t place = 0; place < strip; ++place) {
        spectrum_plan_(inputs[place], outputs[place]);
      }
      for_each_value(spectrum + 2 * c, 2 * height_, outputs,
                     [](T* far, T* near) { std::memcpy(far, near, 2 * sizeof(T)); });
    }
  }

  std::ptrdiff_t width_;  ///< Of the signal, and the height of the spectrum.
  std::ptrdiff_t height_;
  Aligned<T> gains_;
  Complexes<T> row_turns_;
  /// The twiddles of a column are those of its strip times those of its place in the strip.
  Complexes<T> strip_twiddles_;
  Complexes<T> place_twiddles_;
  decltype(Passes<T>::twiddle) twiddle_;
  FftwPlan<T> signal_plan_;
  FftwPlan<T> spectrum_plan_;
};

}  // namespace

template <class T>
std::unique_ptr<Fft<T>> make_matrix_fft(const FftProblem& problem, const Passes<T>& passes) {
  return std::make_unique<MatrixFft<T>>(problem, passes);
}

template std::unique_ptr<Fft<float>> make_matrix_fft(const FftProblem&, const Passes<float>&);
template std::unique_ptr<Fft<double>> make_matrix_fft(const FftProblem&, const Passes<double>&);

}  // namespace xklt::detail::spectral
