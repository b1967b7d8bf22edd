// The product with a stage in O(M), by the fast multipole method.
#pragma once

#include <cstddef>

#include "core/engine.hpp"
#include "recursive/stage.hpp"

namespace xklt::detail::recursive {

struct Multipole {
  Tiles tiles;
  Interpolation interpolation;
};

/// The doubles of scratch that `apply` needs for up to `count` columns.
std::size_t scratch_size(const Multipole& method, const Stage& stage, std::size_t count);

/// y[c] = Q x[c], or Qᵀ x[c] for the inverse, for `count` columns. x and y are apart, and `scratch`
/// is aligned to 64 bytes.
void apply(const Multipole& method, const Stage& stage, Direction direction, Columns x, Columns y,
           std::size_t count, double* scratch);

}  // namespace xklt::detail::recursive
