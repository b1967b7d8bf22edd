// The step between the coefficients of one signal and the cells of its FFT.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "spectral/aligned.hpp"
#include "spectral/fft.hpp"
#include "spectral/interpolation.hpp"

namespace xklt::detail::spectral {

/// The work comes in parts, which threads may take at once. Each has a buffer to itself.
template <class T>
class Interpolator {
 public:
  virtual ~Interpolator() = default;

  [[nodiscard]] std::ptrdiff_t buffer_size() const { return buffer_size_; }
  [[nodiscard]] std::ptrdiff_t parts(Direction direction) const {
    return direction == Direction::forward ? forward_parts_ : inverse_parts_;
  }

  virtual void forward(std::ptrdiff_t part, const T* cells, const Signal<T>& y,
                       T* buffer) const = 0;
  virtual void inverse(std::ptrdiff_t part, const Signal<const T>& y, T* cells,
                       T* buffer) const = 0;

 protected:
  Interpolator(const Interpolation& interpolation, const Fft<T>& fft, std::ptrdiff_t lanes)
      : images_(margin / lanes) {
    homes_.reserve(fft.length() + 2 * images_);
    for (auto v = -images_; v < fft.length() + images_; ++v) {
      homes_.push_back(fft.home((v % 2 == 0 ? v : -1 - v) / 2));
    }
    if (!interpolation.is_tilted()) return;
    tilts_.resize(round_up(interpolation.n(), lanes) + 2 * margin);
    for (std::ptrdiff_t m = 0; m < interpolation.n(); ++m) {
      tilts_[margin + m] = static_cast<T>(interpolation.tilt(m));
    }
  }

  /// Entry v is the cell of vector v of the bins, as split.hpp draws it. The images have theirs
  /// too.
  [[nodiscard]] const std::int32_t* homes() const { return &homes_[images_]; }

  /// From that of coefficient m on, with zeros past both ends. Null with equal ends.
  [[nodiscard]] const T* tilts(std::ptrdiff_t m) const {
    return tilts_.empty() ? nullptr : &tilts_[margin + m];
  }

  std::ptrdiff_t buffer_size_ = 0;
  std::ptrdiff_t forward_parts_ = 1;
  std::ptrdiff_t inverse_parts_ = 1;

 private:
  /// No loop reaches further than this past either end of the coefficients or of the bins.
  static constexpr std::ptrdiff_t margin = 128;

  std::ptrdiff_t images_;
  std::vector<std::int32_t> homes_;
  Aligned<T> tilts_;
};

/// By diagonals.hpp. Null unless there are as many bins as samples, and few enough taps.
template <class T>
std::unique_ptr<Interpolator<T>> by_diagonals(const Interpolation& interpolation, const Fft<T>& fft,
                                              std::ptrdiff_t lanes);

/// By band.hpp. With a tolerance above 0, polynomials stand for the weights wherever they keep it.
template <class T>
std::unique_ptr<Interpolator<T>> by_band(const Interpolation& interpolation, const Fft<T>& fft,
                                         std::ptrdiff_t lanes, double tolerance);

}  // namespace xklt::detail::spectral
