#include "spectral/diagonals.hpp"

#include "spectral/interpolator.hpp"

namespace xklt::detail::spectral {
namespace {

template <class T>
Aligned<T> diagonal_weights(const Interpolation& interpolation, Direction direction, int half,
                            std::ptrdiff_t lanes) {
  const Range shifts = vector_shifts(half, static_cast<int>(lanes));
  const auto n = interpolation.n(), vectors = n / lanes;
  // Forward, the steps reach as far into the images as the outputs need. The inverse ends with its
  // inputs.
  const bool forward = direction == Direction::forward;
  const Range steps = forward ? Range{shifts.begin, vectors + shifts.end - 1} : Range{-1, vectors};
  Aligned<T> weights;
  weights.reserve(steps.size() * (2 * half + 1) * lanes);
  for (auto step = steps.begin; step < steps.end; ++step) {
    for (int diagonal = -half; diagonal <= half; ++diagonal) {
      const auto first_row = step * lanes - (diagonal & -lanes);
      for (auto row = first_row; row < first_row + lanes; ++row) {
        const auto m = forward ? row : row + diagonal, j = forward ? row + diagonal : row;
        weights.push_back(static_cast<T>(m >= 0 && m < n ? interpolation.weight(m, j) : 0));
      }
    }
  }
  return weights;
}

template <class T>
class Diagonals final : public Interpolator<T> {
 public:
  Diagonals(const Interpolation& interpolation, const Fft<T>& fft, std::ptrdiff_t lanes,
            const DiagonalLoops<T>& loops)
      : Interpolator<T>(interpolation, fft, lanes),
        loops_(loops),
        forward_weights_(diagonal_weights<T>(interpolation, Direction::forward, loops.half, lanes)),
        inverse_weights_(diagonal_weights<T>(interpolation, Direction::inverse, loops.half, lanes)),
        forward_{fft.length(), forward_weights_.data(), this->tilts(0), this->homes()},
        inverse_{fft.length(), inverse_weights_.data(), this->tilts(0), this->homes()} {
    this->buffer_size_ = interpolation.n();
  }

  void forward(std::ptrdiff_t /*part*/, const T* cells, const Signal<T>& y,
               T* buffer) const override {
    if (y.stride == 1) return loops_.forward(forward_, cells, y.first);
    loops_.forward(forward_, cells, buffer);
    scatter(buffer, {0, y.n}, y);
  }

  void inverse(std::ptrdiff_t /*part*/, const Signal<const T>& y, T* cells,
               T* buffer) const override {
    if (y.stride == 1) return loops_.inverse(inverse_, y.first, cells);
    gather(y, {0, y.n}, buffer);
    loops_.inverse(inverse_, buffer, cells);
  }

 private:
  DiagonalLoops<T> loops_;
  Aligned<T> forward_weights_;
  Aligned<T> inverse_weights_;
  DiagonalProduct<T> forward_;
  DiagonalProduct<T> inverse_;
};

}  // namespace

template <class T>
std::unique_ptr<Interpolator<T>> by_diagonals(const Interpolation& interpolation, const Fft<T>& fft,
                                              std::ptrdiff_t lanes) {
  const DiagonalLoops<T> loops = diagonal_loops<T>(interpolation.taps());
  if (interpolation.bins() != interpolation.n() || loops.forward == nullptr) return nullptr;
  return std::make_unique<Diagonals<T>>(interpolation, fft, lanes, loops);
}

template decltype(by_diagonals<float>) by_diagonals<float>;
template decltype(by_diagonals<double>) by_diagonals<double>;

}  // namespace xklt::detail::spectral
