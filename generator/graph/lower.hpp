// From a product of stages to one graph.
#pragma once

#include <vector>

#include "factor/factorization.hpp"
#include "graph/graph.hpp"

namespace xklt {

/// A member of the constants: a factor's matrix, with column j scaled by root_half(debts[j]).
struct Table {
  Factor factor;
  std::vector<int> debts;
};

struct Lowered {
  Graph graph;
  std::vector<Table> tables;  ///< Empty once ρ is bound.
};

/// Butterflies only add and subtract. Each value remembers how many factors 1/√2 it owes, and
/// the next matrix pays them out of its constants.
Lowered lower(const Factorization& product);

}  // namespace xklt
