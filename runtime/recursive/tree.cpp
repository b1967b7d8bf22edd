#include "recursive/tree.hpp"

#include <cmath>
#include <numbers>

namespace xklt::detail::recursive {
namespace {

using std::numbers::pi;

/// z is flat at both ends, so the outer boxes measure from there.
double anchor(std::size_t box, std::size_t boxes) {
  if (box == 0) return 0;
  return box + 1 == boxes ? 1 : 0.5;
}

/// Π(t − t_k) over every node but j.
long double product_without(const Interpolation& interpolation, std::size_t j, long double t) {
  long double product = 1;
  for (std::size_t k = 0; k < interpolation.order; ++k) {
    if (k != j) product *= t - interpolation.nodes[k];
  }
  return product;
}

Tier make_tier(std::size_t boxes, const Interpolation& interpolation) {
  const std::size_t order = interpolation.order;
  Tier tier{boxes, std::vector<double>(boxes * order + overrun), std::vector<double>(boxes - 1)};
  for (std::size_t box = 0; box < boxes; ++box) {
    for (std::size_t j = 0; j < order; ++j) {
      tier.heights[box * order + j] = height(box, boxes, interpolation.nodes[j]);
    }
    if (box + 1 < boxes) tier.steps[box] = height(box, boxes, 1 + anchor(box + 1, boxes));
  }
  return tier;
}

}  // namespace

Interpolation chebyshev(std::size_t order) {
  const std::vector<double> zeros(order + overrun);
  Interpolation result{order,
                       zeros,
                       zeros,
                       std::vector<double>(order + overrun, 1),
                       {Matrix(order, order), Matrix(order, order)},
                       {Matrix(order, order), Matrix(order, order)}};
  for (std::size_t j = 0; j < order; ++j) {
    result.nodes[j] = (1 - std::cos(pi * (j + 0.5) / order)) / 2;
  }
  for (std::size_t j = 0; j < order; ++j) {
    const long double weight = 1 / product_without(result, j, result.nodes[j]);
    result.weights[j] = static_cast<double>(weight);
    for (std::size_t child = 0; child < 2; ++child) {
      for (std::size_t k = 0; k < order; ++k) {
        const long double place = (static_cast<long double>(child) + result.nodes[k]) / 2;
        const auto lagrange = static_cast<double>(weight * product_without(result, j, place));
        result.up[child].columns()[k][j] = lagrange;
        result.down[child].columns()[j][k] = lagrange;
      }
    }
  }
  return result;
}

Tree grow_tree(std::size_t m, const Interpolation& interpolation) {
  std::size_t roots = (m + leaf_span - 1) / leaf_span;
  std::size_t depth = 0;
  for (; roots >= 8; ++depth) roots = (roots + 1) / 2;
  Tree tree;
  for (std::size_t boxes = roots << depth; boxes >= roots; boxes /= 2) {
    tree.push_back(make_tier(boxes, interpolation));
  }
  return tree;
}

/// z − z′ = −4 sin((ω + ω′)/2) sin((ω − ω′)/2), the first angle taken from the nearer end.
double height(std::size_t box, std::size_t boxes, double place) {
  const double from = anchor(box, boxes);
  const double middle = std::min(static_cast<double>(box) + (from + place) / 2,
                                 static_cast<double>(boxes - box - 1) + (2 - from - place) / 2);
  const double width = pi / static_cast<double>(boxes);
  return -4 * std::sin(width * middle) * std::sin(width * (place - from) / 2);
}

}  // namespace xklt::detail::recursive
