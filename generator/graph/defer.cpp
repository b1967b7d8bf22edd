#include "graph/defer.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace xklt {
namespace {

/// scale × node
struct Multiple {
  Real scale;
  int node;
};

/// The weight to leave out of a sum. It is 1 where a term has that, since a scale would then have
/// to be paid later; and otherwise the largest, which keeps the other weights small.
Real scale_to_defer(const std::vector<Multiple>& terms) {
  Real scale = 0;
  bool has_unit = false;
  bool has_positive = false;
  for (const Multiple& term : terms) {
    scale = cln::max(scale, cln::abs(term.scale));
    has_unit = has_unit || cln::double_approx(cln::abs(term.scale)) == 1;
    has_positive = has_positive || cln::plusp(term.scale);
  }
  return (has_positive ? 1 : -1) * (has_unit ? Real(1) : scale);
}

}  // namespace

Graph defer_scales(const Graph& graph) {
  Graph result{graph.inputs, std::vector<Node>(graph.inputs), {}, {}};
  LiteralPool literals;
  std::vector<Multiple> values;
  values.reserve(graph.nodes.size());
  for (int i = 0; i < graph.inputs; ++i) values.push_back({1, i});
  for (int i = graph.inputs; i < std::ssize(graph.nodes); ++i) {
    std::vector<Multiple> terms;
    for (const Term& term : graph.nodes[i].terms) {
      terms.push_back({weight(graph, term) * values[term.node].scale, values[term.node].node});
    }
    const bool is_output = std::ranges::count(graph.outputs, i) > 0;
    const Real scale = is_output ? Real(1) : scale_to_defer(terms);
    Node node{{}, graph.nodes[i].stage};
    for (const Multiple& term : terms) {
      literals.append(result, node.terms, term.node, term.scale / scale);
    }
    values.push_back({scale, result.add(std::move(node))});
  }
  for (const int output : graph.outputs) result.outputs.push_back(values[output].node);
  return prune(result);
}

}  // namespace xklt
