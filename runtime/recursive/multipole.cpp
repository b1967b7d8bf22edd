// To store the near fields and translations of a stage would take over a kilobyte for each mode. So
// each is written as a small tile when it is needed, and multiplies every column while in the
// cache.
#include "recursive/multipole.hpp"

#include <algorithm>

namespace xklt::detail::recursive {
namespace {

/// The columns that share a tile: enough to hide the cost of writing it.
constexpr std::size_t most_columns = 32;

/// The largest tile joins one leaf to itself and its two neighbours.
constexpr std::size_t tile_stride = padded(leaf_span + 2);
constexpr std::size_t tile_size = tile_stride * (3 * (leaf_span + 2) + overrun);

/// One expansion for each box of a tier and each column: values at the nodes.
struct Expansions {
  double* data;
  std::size_t boxes;
  std::size_t size;

  [[nodiscard]] Columns of_box(std::size_t box) const { return {data + box * size, boxes * size}; }
  [[nodiscard]] Columns all() const { return {data, size}; }
  [[nodiscard]] Columns children(std::size_t side) const { return {data + side * size, 2 * size}; }
  [[nodiscard]] Expansions parents(std::size_t count) const {
    return {data + count * boxes * size, boxes / 2, size};
  }
};

/// One product with a stage or its transpose.
struct Product {
  const Tiles& tiles;
  const Interpolation& interpolation;
  const Stage& stage;
  bool transposed;
  const Points& targets;
  const Points& sources;
  double factor;
  Columns tile;
  std::size_t count;
};

Poles near_poles(const Points& points, std::size_t leaf) {
  const std::size_t first = points.first[leaf];
  return {&points.height[first], &points.edge[first], points.first[leaf + 1] - first};
}

Poles far_poles(const Points& points, std::size_t leaf) {
  const std::size_t first = points.first[leaf];
  return {&points.place[first], &points.far_weight[first], points.first[leaf + 1] - first};
}

Poles nodes(const Interpolation& interpolation) {
  return {interpolation.nodes.data(), interpolation.weights.data(), interpolation.order};
}

void transfer(const Product& p, Poles targets, Poles sources, double shift, double factor,
              Columns x, Columns y, Write write) {
  p.tiles.cauchy(p.tile, targets, sources, shift, factor);
  p.tiles.multiply(p.tile, targets.count, sources.count, x, y, p.count, write);
}

/// Moves the charges of each leaf onto its nodes.
void expand(const Product& p, Columns x, Expansions charges) {
  for (std::size_t leaf = 0; leaf < charges.boxes; ++leaf) {
    transfer(p, nodes(p.interpolation), far_poles(p.sources, leaf), 0, -1,
             x.from(0, p.sources.first[leaf]), charges.of_box(leaf), Write::assign);
  }
}

/// The field at the nodes of each box, from all the boxes that do not touch it. The tier above
/// accounts for those whose parents do not touch either.
void far_field(const Product& p, std::size_t depth, Expansions charges, Expansions field) {
  const Tier& tier = (*p.stage.tree)[depth];
  const Interpolation& in = p.interpolation;
  const bool top = depth + 1 == p.stage.tree->size();
  if (top) {
    std::fill_n(field.data, p.count * field.boxes * field.size, 0.0);
  } else {
    const Expansions parent_charges = charges.parents(p.count);
    const Expansions parent_field = field.parents(p.count);
    const std::size_t parents = p.count * tier.boxes / 2;
    for (std::size_t side = 0; side < 2; ++side) {
      p.tiles.multiply(in.up[side].columns(), in.order, in.order, charges.children(side),
                       parent_charges.all(), parents, side == 0 ? Write::assign : Write::add);
    }
    far_field(p, depth + 1, parent_charges, parent_field);
    for (std::size_t side = 0; side < 2; ++side) {
      p.tiles.multiply(in.down[side].columns(), in.order, in.order, parent_field.all(),
                       field.children(side), parents, Write::assign);
    }
  }
  const auto poles = [&](std::size_t box) {
    return Poles{&tier.heights[box * in.order], in.ones.data(), in.order};
  };
  for (std::size_t box = 0; box < tier.boxes; ++box) {
    const std::size_t begin = top || box < 2 ? 0 : box / 2 * 2 - 2;
    const std::size_t end = top ? tier.boxes : std::min(box / 2 * 2 + 4, tier.boxes);
    for (std::size_t other = begin; other < end; ++other) {
      if (other + 1 >= box && other <= box + 1) continue;
      transfer(p, poles(box), poles(other), anchor_gap(tier, box, other), p.factor,
               charges.of_box(other), field.of_box(box), Write::add);
    }
  }
}

/// Puts the three diagonals of the targets from `begin` to `end` into their tile.
void write_band(const Product& p, std::size_t begin, std::size_t end, std::size_t first_source) {
  for (std::size_t diagonal = 0; diagonal < 3; ++diagonal) {
    // Target t meets source t + diagonal − 1.
    const std::size_t from = std::max<std::size_t>(begin, diagonal == 0 ? 1 : 0);
    const std::size_t to = std::min(end, p.sources.count + 1 - diagonal);
    const double* band = p.stage.band.data();
    std::size_t at = p.transposed ? 3 * from + 2 * diagonal - 1 : 3 * from + diagonal;
    for (std::size_t t = from; t < to; ++t, at += 3) {
      p.tile[t + diagonal - 1 - first_source][t - begin] = band[at];
    }
  }
}

/// The direct sum over a leaf and its neighbours.
void near_field(const Product& p, std::size_t leaf, Columns x, Columns y) {
  const Tier& leaves = p.stage.tree->front();
  const std::size_t begin = leaf > 0 ? leaf - 1 : 0;
  const std::size_t end = std::min(leaf + 2, leaves.boxes);
  const Poles targets = near_poles(p.targets, leaf);
  const std::size_t first_source = p.sources.first[begin];
  for (std::size_t other = begin; other < end; ++other) {
    p.tiles.cauchy(p.tile.from(p.sources.first[other] - first_source), targets,
                   near_poles(p.sources, other), anchor_gap(leaves, leaf, other), p.factor);
  }
  const std::size_t first_target = p.targets.first[leaf];
  write_band(p, first_target, first_target + targets.count, first_source);
  p.tiles.multiply(p.tile, targets.count, p.sources.first[end] - first_source,
                   x.from(0, first_source), y.from(0, first_target), p.count, Write::assign);
}

/// The doubles that the expansions of a whole tree take.
std::size_t tree_size(const Multipole& method, const Stage& stage, std::size_t count) {
  return 2 * stage.tree->front().boxes * padded(method.interpolation.order) *
         std::min(count, most_columns);
}

}  // namespace

std::size_t scratch_size(const Multipole& method, const Stage& stage, std::size_t count) {
  return tile_size + 2 * tree_size(method, stage, count);
}

void apply(const Multipole& method, const Stage& stage, Direction direction, Columns x, Columns y,
           std::size_t count, double* scratch) {
  const bool transposed = direction == Direction::inverse;
  const std::size_t leaves = stage.tree->front().boxes;
  const Expansions charges{scratch + tile_size, leaves, padded(method.interpolation.order)};
  const Expansions field{charges.data + tree_size(method, stage, count), leaves, charges.size};
  for (std::size_t c = 0; c < count; c += most_columns) {
    const Product p{method.tiles,
                    method.interpolation,
                    stage,
                    transposed,
                    transposed ? *stage.columns : *stage.rows,
                    transposed ? *stage.rows : *stage.columns,
                    transposed ? -stage.factor : stage.factor,
                    {scratch, tile_stride},
                    std::min(count - c, most_columns)};
    expand(p, x.from(c), charges);
    far_field(p, 0, charges, field);
    // A leaf's last vector spills into the outputs of the next leaf. In rising order, that next
    // leaf then overwrites the spill.
    for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
      near_field(p, leaf, x.from(c), y.from(c));
      transfer(p, far_poles(p.targets, leaf), nodes(p.interpolation), 0, 1, field.of_box(leaf),
               y.from(c, p.targets.first[leaf]), Write::add);
    }
  }
}

}  // namespace xklt::detail::recursive
