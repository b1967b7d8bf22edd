#include "folded/panels.hpp"

namespace xklt::detail {
namespace {

/// The leading `size` entries of as many rows, `spacing` apart from row `first` on.
template <class T>
Panels<T> panels(const Matrix& w, Direction direction, std::size_t height, std::size_t size,
                 std::size_t first, std::size_t spacing) {
  std::vector<double> entries((size + height - 1) / height * height * size);
  for (std::size_t i = 0; i < size; ++i) {
    double* row = &entries[i / height * height * size + i % height];
    for (std::size_t j = 0; j < size; ++j) {
      row[j * height] =
          direction == Direction::forward ? w(first + i * spacing, j) : w(first + j * spacing, i);
    }
  }
  const auto side = static_cast<std::ptrdiff_t>(size);
  return {side, side, rounded<T>(entries)};
}

}  // namespace

template <class T>
Halves<T> halves(const Matrix& w, Direction direction, std::size_t height) {
  if (w.mirror == 0) return {panels<T>(w, direction, height, w.n, 0, 1), {}, 0};
  const int parity = w.mirror > 0 ? 0 : 1;
  return {panels<T>(w, direction, height, (w.n + 1) / 2, parity, 2),
          panels<T>(w, direction, height, w.n / 2, 1 - parity, 2), parity};
}

template Halves<float> halves(const Matrix&, Direction, std::size_t);
template Halves<double> halves(const Matrix&, Direction, std::size_t);

}  // namespace xklt::detail
