#include "graph/kernel.hpp"

#include <utility>

#include "factor/truncate.hpp"
#include "graph/simplify.hpp"

namespace xklt {
namespace {

/// Drops unused constants, and numbers the rest by their first use, literals before members.
void renumber_constants(Graph& graph) {
  std::vector<Constant> used;
  std::vector<int> place(graph.constants.size(), -1);
  for (const bool literal : {true, false}) {
    for (const Node& node : graph.nodes) {
      for (const Term& term : node.terms) {
        if (term.constant == Term::one || place[term.constant] >= 0) continue;
        if (graph.constants[term.constant].member.empty() != literal) continue;
        place[term.constant] = static_cast<int>(used.size());
        used.push_back(graph.constants[term.constant]);
      }
    }
  }
  for (Node& node : graph.nodes) {
    for (Term& term : node.terms) {
      if (term.constant != Term::one) term.constant = place[term.constant];
    }
  }
  graph.constants = std::move(used);
}

}  // namespace

Kernel make_kernel(const Transform& transform, const KernelOptions& options) {
  const auto& [n, kind, rho, suffix] = transform;
  const Truncation chosen = options.tolerance
                                ? truncate(n, kind, options.form, rho.value(), *options.tolerance)
                                : Truncation{factor(n, kind, options.form, rho), 0};
  auto [graph, tables] = lower(chosen.product);
  graph = first_outputs(std::move(graph), options.outputs.value_or(n));
  if (rho && options.form != Form::paper) graph = share_sums(std::move(graph));
  std::vector<Real> scales;
  if (options.scaled) {
    Scaled scaled = leave_scales(std::move(graph));
    graph = std::move(scaled.graph);
    scales = std::move(scaled.scales);
  }
  renumber_constants(graph);
  return {transform, graph, transpose(graph), std::move(tables), std::move(scales), chosen.error};
}

}  // namespace xklt
