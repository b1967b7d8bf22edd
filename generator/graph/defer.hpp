// A pass that turns multiplications into multiply-adds.
#pragma once

#include "graph/graph.hpp"

namespace xklt {

/// Computes each sum of literals divided by one of its weights, and leaves that weight to the sums
/// that read it. So c·a + s·b takes one operation, as a + (s/c)·b, and only an output can need a
/// multiplication of its own.
Graph defer_scales(const Graph& graph);

}  // namespace xklt
