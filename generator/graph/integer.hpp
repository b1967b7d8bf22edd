// From a table of integers to the graph of one fixed-point stage.
#pragma once

#include "factor/search.hpp"
#include "graph/graph.hpp"

namespace xklt {

/// The exact product with the table. Rows with a parity read the sums or differences of a
/// butterfly, so no value of the graph or of its transpose can exceed largest_sum.
Graph integer_graph(const IntegerMatrix& table);

}  // namespace xklt
