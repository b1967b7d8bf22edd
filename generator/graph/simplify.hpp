// Passes that make a graph of literals cheaper.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace xklt {

/// Computes a ± b once wherever several nodes give a and b weights of one magnitude. At ρ = 1
/// this finds the butterflies of the DCT's even half.
Graph share_sums(Graph graph);

struct Scaled {
  Graph graph;
  std::vector<Real> scales;  ///< Positive. The exact output m is scales[m] × the graph's.
};

/// Divides each output by one of its own weights, which saves it a multiplication.
Scaled leave_scales(Graph graph);

}  // namespace xklt
