#include "spectral/fft.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace xklt::detail::spectral {
namespace {

constexpr std::ptrdiff_t shortest_matrix = 1 << 16;

/// Columns move between the matrix and the work area this many at a time.
constexpr std::ptrdiff_t strip = 8;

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

/// Near the square root. The width is whole strips, and the height whole cache lines.
template <class T>
std::ptrdiff_t width_of(std::ptrdiff_t length) {
  if (length < shortest_matrix) return 1;
  auto width = static_cast<std::ptrdiff_t>(std::sqrt(length)) / strip * strip;
  while (length % (width * line<T>) != 0) width -= strip;
  return width;
}

/// Between columns in the work area. The extra line keeps them out of each other's cache sets.
template <class T>
std::ptrdiff_t pitch(std::ptrdiff_t height) {
  return 2 * height + line<T>;
}

/// Copies complex values from (row, column) of one layout to the same of another.
template <class T>
void copy_strip(std::ptrdiff_t rows, const T* from, std::ptrdiff_t from_row,
                std::ptrdiff_t from_column, T* to, std::ptrdiff_t to_row,
                std::ptrdiff_t to_column) {
  for (std::ptrdiff_t row = 0; row < rows; ++row, from += from_row, to += to_row) {
    if (row + 16 < rows) {
      const T* ahead = from_row > to_row ? from + 16 * from_row : to + 16 * to_row;
      for (std::ptrdiff_t i = 0; i < 2 * strip; i += line<T>) __builtin_prefetch(ahead + i, 0, 2);
    }
#pragma GCC unroll 8
    for (std::ptrdiff_t column = 0; column < strip; ++column) {
      std::memcpy(to + column * to_column, from + column * from_column, 2 * sizeof(T));
    }
  }
}

}  // namespace

template <class T>
std::ptrdiff_t fft_length(std::ptrdiff_t least) {
  const auto length = smooth_length(least, line<T>);
  return length < shortest_matrix ? length : smooth_length(length, strip * line<T>);
}

template <class T>
Fft<T>::Fft(std::ptrdiff_t length, xklt_effort effort, const Passes<T>& passes)
    : width_(width_of<T>(length)),
      height_(length / width_),
      strip_twiddles_(tabulate<T>(
          width_ / strip * height_,
          [&](long long i) { return turn(i / height_ * strip * (i % height_), length); })),
      place_twiddles_(
          tabulate<T>(width_ == 1 ? 0 : strip * height_,
                      [&](long long i) { return turn(i / height_ * (i % height_), length); })),
      twiddle_(passes.twiddle),
      first_(height_, effort) {
  if (width_ > 1) second_.emplace(width_, effort);
}

template <class T>
std::ptrdiff_t Fft<T>::work_size() const noexcept {
  return second_ ? (strip + 1) * pitch<T>(height_) : 0;
}

template <class T>
void Fft<T>::operator()(T* in, T* out, T* work) const noexcept {
  if (!second_) return first_(in, out);
  first_step(in, out, work);
  second_step(out, work);
}

/// Column c of the input becomes row c of the output.
template <class T>
void Fft<T>::first_step(const T* in, T* out, T* work) const noexcept {
  const auto step = pitch<T>(height_);
  for (std::ptrdiff_t c = 0; c < width_; c += strip) {
    copy_strip(height_, in + 2 * c, 2 * width_, 2, work + step, 2, step);
    for (std::ptrdiff_t place = 0; place < strip; ++place) {
      first_(work + (place + 1) * step, work);
      twiddle_(height_, strip_twiddles_, c / strip * height_, place_twiddles_, place * height_,
               work, out + 2 * (c + place) * height_);
    }
  }
}

/// Each column is transformed into the room that the one before has left.
template <class T>
void Fft<T>::second_step(T* values, T* work) const noexcept {
  const auto step = pitch<T>(width_);
  for (std::ptrdiff_t c = 0; c < height_; c += strip) {
    copy_strip(width_, values + 2 * c, 2 * height_, 2, work + step, 2, step);
    for (std::ptrdiff_t place = 0; place < strip; ++place) {
      (*second_)(work + (place + 1) * step, work + place * step);
    }
    copy_strip(width_, work, 2, step, values + 2 * c, 2 * height_, 2);
  }
}

template std::ptrdiff_t fft_length<float>(std::ptrdiff_t);
template std::ptrdiff_t fft_length<double>(std::ptrdiff_t);
template class Fft<float>;
template class Fft<double>;

}  // namespace xklt::detail::spectral
