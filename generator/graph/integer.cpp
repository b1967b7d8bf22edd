#include "graph/integer.hpp"

#include <algorithm>

#include "factor/integer_table.hpp"

namespace xklt {

Graph integer_graph(const IntegerMatrix& table) {
  const int n = static_cast<int>(table.size());
  Graph graph{n, std::vector<Node>(n), {}, {}};
  for (const bool negative : {false, true}) {
    for (int k = 0; k < n / 2; ++k) {
      graph.add({{{k}, {n - 1 - k, Term::one, negative}}, "butterfly"});
    }
  }
  LiteralPool literals;
  for (const auto& row : table) {
    const auto has_parity = [&](int sign) {
      return std::equal(row.begin(), row.end(), row.rbegin(),
                        [&](int a, int b) { return a == sign * b; });
    };
    const int first = has_parity(1) ? n : has_parity(-1) ? n + n / 2 : 0;
    Node node{{}, "table"};
    for (int k = 0; k < (first == 0 ? n : n / 2); ++k) {
      literals.append(graph, node.terms, first + k, row[k]);
    }
    graph.outputs.push_back(graph.add(std::move(node)));
  }
  return prune(graph);
}

FixedKernel make_fixed_kernel(const Transform& transform, std::optional<int> outputs,
                              int extra_bits) {
  const IntegerMatrix table = integer_table(transform.source, extra_bits);
  const Graph graph = first_outputs(integer_graph(table), outputs.value_or(transform.source.n));
  return {transform, table, graph, transpose(graph)};
}

}  // namespace xklt
