// The matrix as the pass over columns reads it.
#pragma once

#include <cstddef>

#include "core/engine.hpp"
#include "folded/matrix.hpp"

namespace xklt::detail {

/// A dense block, cut into panels of a fixed height, each stored column by column.
template <class T>
struct Panels {
  std::ptrdiff_t rows;
  std::ptrdiff_t columns;
  Table<T> entries;
};

/// A matrix that does not fold is all in `symmetric`, and `antisymmetric` is then empty.
template <class T>
struct Halves {
  Panels<T> symmetric;
  Panels<T> antisymmetric;
  int parity;  ///< The first symmetric row: 0 or 1.
};

template <class T>
Halves<T> halves(const Matrix& w, Direction direction, std::size_t height);

}  // namespace xklt::detail
