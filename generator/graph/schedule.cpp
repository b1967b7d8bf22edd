#include "graph/schedule.hpp"

#include <algorithm>

namespace xklt {

std::vector<Step> schedule(const Graph& graph) {
  std::vector<bool> is_unloaded(graph.inputs);
  const auto note_read = [&](int node) {
    if (node < graph.inputs) is_unloaded[node] = true;
  };
  for (const Node& node : graph.nodes) {
    for (const Term& term : node.terms) note_read(term.node);
  }
  for (const int output : graph.outputs) note_read(output);

  std::vector<Step> steps;
  const auto load = [&](int node) {
    if (node >= graph.inputs || !is_unloaded[node]) return;
    is_unloaded[node] = false;
    steps.push_back({Step::Action::load, node});
  };
  std::vector<bool> is_stored(graph.outputs.size());
  const auto store_up_to = [&](int last_node) {
    if (std::ranges::count(is_unloaded, true) > 0) return;
    for (int m = 0; m < std::ssize(graph.outputs); ++m) {
      if (is_stored[m] || graph.outputs[m] > last_node) continue;
      is_stored[m] = true;
      steps.push_back({Step::Action::store, m});
    }
  };
  for (const int output : graph.outputs) load(output);
  store_up_to(graph.inputs - 1);
  for (int i = graph.inputs; i < std::ssize(graph.nodes); ++i) {
    for (const Term& term : graph.nodes[i].terms) load(term.node);
    steps.push_back({Step::Action::compute, i});
    store_up_to(i);
  }
  return steps;
}

}  // namespace xklt
