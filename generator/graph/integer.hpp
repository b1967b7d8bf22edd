// From a table of integers to the graph of one fixed-point stage.
#pragma once

#include <optional>

#include "factor/search.hpp"
#include "graph/kernel.hpp"

namespace xklt {

/// The exact product with the table. Rows with a parity read the sums or differences of a
/// butterfly, so no value of the graph or of its transpose can exceed largest_sum.
Graph integer_graph(const IntegerMatrix& table);

struct FixedKernel {
  Transform transform;
  IntegerMatrix table;
  Graph forward;
  Graph inverse;

  [[nodiscard]] int kept() const { return inverse.inputs; }

  /// A long stage is a loop over its table. Straight-line code would take seconds to optimize.
  [[nodiscard]] bool loops() const { return table.size() >= 32; }

  [[nodiscard]] Cost cost_of(const Graph& graph) const {
    if (!loops()) return cost(graph);
    return {.multiply_adds = kept() * static_cast<int>(table.size())};
  }
};

FixedKernel make_fixed_kernel(const Transform& transform, std::optional<int> outputs,
                              int extra_bits);

}  // namespace xklt
