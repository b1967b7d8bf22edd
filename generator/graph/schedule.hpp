// The order in which a kernel loads, computes and stores.
#pragma once

#include <vector>

#include "graph/graph.hpp"

namespace xklt {

struct Step {
  enum class Action { load, compute, store };

  Action action;
  int index;  ///< Of the input, the node or the output.
};

/// Keeps the nodes' order, and few values alive: each load comes as late as it can, and each store
/// as early. No store precedes a load, so that a kernel can work in place.
std::vector<Step> schedule(const Graph& graph);

/// Whether it loads any input but the first, and so needs the stride of its input.
bool reads_past_first(const Graph& graph);

/// The same steps in bundles: loads, then sums that do not read one another, then stores. A long
/// sum waits on each of its products in turn, so the sums of a bundle are best taken a term at a
/// time. That also serves them all with each value while it is in a register.
std::vector<std::vector<Step>> bundles(const Graph& graph);

}  // namespace xklt
