#include "graph/kernel.hpp"

#include <algorithm>
#include <utility>

#include "factor/bind.hpp"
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

bool reads(const Graph& graph, const Table& table) {
  return std::ranges::any_of(graph.constants, [&](const Constant& constant) {
    return constant.member.starts_with(table.factor.name + '[');
  });
}

}  // namespace

Truncation choose_stages(const Transform& transform, const KernelOptions& options) {
  const auto& [source, suffix, from] = transform;
  if (options.tolerance) return truncate(source, options.form, from, *options.tolerance);
  const Factorization product = factor(source, options.form, from);
  return {source.is_bound() ? bind(product) : product, 0};
}

Kernel make_kernel(const Transform& transform, const KernelOptions& options) {
  return make_kernel(transform, options, choose_stages(transform, options));
}

Kernel make_kernel(const Transform& transform, const KernelOptions& options,
                   const Truncation& chosen) {
  const Source& source = transform.source;
  Lowered lowered = lower(chosen.product);
  Graph graph = first_outputs(std::move(lowered.graph), options.outputs.value_or(source.n));
  if (source.is_bound() && options.form != Form::paper) graph = share_sums(std::move(graph));
  std::vector<Real> scales;
  if (options.scaled) {
    Scaled scaled = leave_scales(std::move(graph));
    graph = std::move(scaled.graph);
    scales = std::move(scaled.scales);
  }
  renumber_constants(graph);
  std::erase_if(lowered.tables, [&](const Table& table) { return !reads(graph, table); });
  return {transform,         graph,       transpose(graph), std::move(lowered.tables),
          std::move(scales), chosen.error};
}

}  // namespace xklt
