// From a product of stages to one graph.
#pragma once

#include <vector>

#include "factor/factorization.hpp"
#include "graph/graph.hpp"

namespace xklt {

/// A factor that a value still owes: root_half(butterflies), and perhaps minus the sign of ρ.
struct Debt {
  int butterflies = 0;
  bool minus_sign = false;

  bool operator==(const Debt&) const = default;
};

/// A member of the constants: a factor's matrix, with column j scaled by debts[j].
struct Table {
  Factor factor;
  std::vector<Debt> debts;
};

struct Lowered {
  Graph graph;
  std::vector<Table> tables;  ///< Empty if the product is bound.
};

/// Butterflies only add and subtract. Each value remembers what it owes, and the next matrix
/// pays that out of its constants.
Lowered lower(const Factorization& product);

}  // namespace xklt
