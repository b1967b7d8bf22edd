#include "graph/schedule.hpp"

#include <algorithm>
#include <cassert>

namespace xklt {

std::vector<Step> schedule(const Graph& graph) {
  assert(is_sound(graph));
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
  assert(std::ranges::count(is_stored, false) == 0);
  return steps;
}

bool reads_past_first(const Graph& graph) {
  return std::ranges::any_of(schedule(graph), [](const Step& step) {
    return step.action == Step::Action::load && step.index > 0;
  });
}

std::vector<std::vector<Step>> bundles(const Graph& graph) {
  // Two units with a latency of four cycles are kept busy by eight sums.
  constexpr std::size_t widest = 8, shortest = 3;
  const std::vector<Step> steps = schedule(graph);
  std::vector<std::vector<Step>> all;
  std::vector<int> sums;
  const auto joins = [&](const Node& node) {
    if (sums.empty() || sums.size() == widest) return false;
    const Node& first = graph.nodes[sums[0]];
    const auto is_pending = [&](const Term& t) { return std::ranges::count(sums, t.node) > 0; };
    return node.stage == first.stage &&
           std::min(node.terms.size(), first.terms.size()) >= shortest &&
           std::ranges::none_of(node.terms, is_pending);
  };
  auto loads = steps.begin();
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    if (step->action == Step::Action::load) continue;
    const bool is_sum = step->action == Step::Action::compute;
    if (all.empty() || (is_sum && !joins(graph.nodes[step->index]))) {
      all.emplace_back();
      sums.clear();
    }
    if (is_sum) sums.push_back(step->index);
    all.back().insert(all.back().end(), loads, step + 1);
    loads = step + 1;
  }
  for (auto& bundle : all) std::ranges::stable_sort(bundle, {}, &Step::action);
  return all;
}

}  // namespace xklt
