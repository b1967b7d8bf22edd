// A uniform tree over the frequencies 0 ≤ ω ≤ π, and the Chebyshev interpolation on its boxes.
//
// A place in a box is a number from 0 to 1. A height is z = 2 cos ω less its value at the anchor of
// the box, so that differences of heights keep the digits that differences of z would lose.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "recursive/tiles.hpp"

namespace xklt::detail::recursive {

/// A leaf spans at most this many steps of π/M. It holds at most two more modes than that.
constexpr std::size_t leaf_span = 32;

struct Interpolation {
  std::size_t order;
  std::vector<double> nodes;    ///< As places.
  std::vector<double> weights;  ///< Lagrange polynomial j is weight_j · Π(t − t_k) / (t − t_j).
  std::vector<double> ones;
  std::array<Matrix, 2> up;    ///< From the nodes of the left or right child to the parent's.
  std::array<Matrix, 2> down;  ///< The transposes.
};

Interpolation chebyshev(std::size_t order);

/// All the boxes of one width.
struct Tier {
  std::size_t boxes;
  std::vector<double> heights;  ///< Of the nodes, box by box.
  std::vector<double> steps;    ///< The height of the next box's anchor.
};

/// From the leaves up to a tier of fewer than eight boxes.
using Tree = std::vector<Tier>;

/// The tree for modes about π/m apart, where m > leaf_span.
Tree grow_tree(std::size_t m, const Interpolation& interpolation);

double height(std::size_t box, std::size_t boxes, double place);

/// z at the anchor of one box, less z at the anchor of another.
inline double anchor_gap(const Tier& tier, std::size_t box, std::size_t other) {
  double sum = 0;
  for (std::size_t b = std::min(box, other); b < std::max(box, other); ++b) sum += tier.steps[b];
  return box > other ? sum : -sum;
}

}  // namespace xklt::detail::recursive
