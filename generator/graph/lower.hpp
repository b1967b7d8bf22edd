// From a product of stages to one graph.
//
// A true butterfly gives (a + b)/√2 and (a − b)/√2. The graph's only adds and subtracts, which
// saves two multiplications, and notes that the factor 1/√2 is pending on both results. The next
// matrix takes whatever is pending on a value into the column that reads it. What is still pending
// at an output costs a multiplication there.
//
// While ρ is a parameter, so is its sign s = ±1, and a butterfly of even size needs a + s·b and
// a − s·b. Transposed, those would give b = s·sum − s·difference, which is two operations. So the
// graph forms b − s·a in place of the difference, and notes that −s is pending too:
//
//   a − s·b = −s · (b − s·a)        transposed:  a = sum − s·difference,  b = difference + s·sum
#pragma once

#include <vector>

#include "factor/factorization.hpp"
#include "graph/graph.hpp"

namespace xklt {

/// The factor by which a node of the graph falls short of the true value.
struct Pending {
  int butterflies = 0;      ///< Each leaves a factor of 1/√2.
  bool minus_sign = false;  ///< Whether there is also a factor of −s.

  bool operator==(const Pending&) const = default;
};

/// A member of the constants: a factor's matrix, with column j multiplied by pending[j].
struct Table {
  Factor factor;
  std::vector<Pending> pending;
};

struct Lowered {
  Graph graph;
  std::vector<Table> tables;  ///< Empty if the product is bound.
};

Lowered lower(const Factorization& product);

}  // namespace xklt
