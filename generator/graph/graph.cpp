#include "graph/graph.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace xklt {
namespace {

bool is_copy(const Node& node) {
  return node.terms.size() == 1 && node.terms[0].constant == Term::one;
}

std::vector<bool> live_nodes(const Graph& graph) {
  std::vector<bool> live(graph.nodes.size());
  for (const int output : graph.outputs) live[output] = true;
  for (std::size_t i = live.size(); i-- > 0;) {
    if (!live[i]) continue;
    for (const Term& term : graph.nodes[i].terms) live[term.node] = true;
  }
  return live;
}

/// Points terms past copies, and drops those of zero nodes.
void bypass_copies(Graph& graph) {
  for (Node& node : graph.nodes) {
    for (Term& term : node.terms) {
      if (!is_copy(graph.nodes[term.node])) continue;
      const Term& original = graph.nodes[term.node].terms[0];
      term = {original.node, term.constant, term.negative != original.negative};
    }
    std::erase_if(node.terms, [&](const Term& term) {
      return term.node >= graph.inputs && graph.nodes[term.node].terms.empty();
    });
  }
  for (int& output : graph.outputs) {
    const Node& node = graph.nodes[output];
    if (is_copy(node) && !node.terms[0].negative) output = node.terms[0].node;
  }
}

}  // namespace

bool is_sound(const Graph& graph) {
  const auto size = std::ssize(graph.nodes);
  for (int i = 0; i < size; ++i) {
    for (const Term& term : graph.nodes[i].terms) {
      if (i < graph.inputs || term.node < 0 || term.node >= i) return false;
      if (term.constant < Term::one || term.constant >= std::ssize(graph.constants)) return false;
    }
  }
  const auto is_valid = [](const Constant& c) { return !c.member.empty() || cln::plusp(c.value); };
  const auto is_node = [&](int output) { return output >= 0 && output < size; };
  return graph.inputs <= size && std::ranges::all_of(graph.constants, is_valid) &&
         std::ranges::all_of(graph.outputs, is_node);
}

void LiteralPool::append(Graph& graph, std::vector<Term>& terms, int node, const Real& value) {
  static const cln::cl_I unit = cln::ash(1, 160);
  const cln::cl_I key = cln::round1(cln::abs(value) * unit);
  if (cln::zerop(key)) return;
  int constant = Term::one;
  if (key != unit) {
    const auto [place, is_new] = known_.try_emplace(key, graph.constants.size());
    if (is_new) graph.constants.push_back({cln::abs(value), ""});
    constant = place->second;
  }
  terms.push_back({node, constant, cln::minusp(value)});
}

Real weight(const Graph& graph, const Term& term) {
  const Real magnitude = term.constant == Term::one ? 1 : graph.constants[term.constant].value;
  return term.negative ? -magnitude : magnitude;
}

Graph reorder(const Graph& graph, const std::vector<int>& order) {
  Graph result{graph.inputs, {}, {}, graph.constants};
  std::vector<int> place(graph.nodes.size(), -1);
  const auto visit = [&](const auto& self, int i) -> int {
    if (place[i] >= 0) return place[i];
    Node node = graph.nodes[i];
    for (Term& term : node.terms) term.node = self(self, term.node);
    return place[i] = result.add(std::move(node));
  };
  for (int k = 0; k < graph.inputs; ++k) visit(visit, k);
  for (const int i : order) visit(visit, i);
  for (const int output : graph.outputs) result.outputs.push_back(visit(visit, output));
  return prune(result);
}

// Every edge turns round: a value becomes the sum over the places that read it, and joins the
// stage of the first of them.
Graph transpose(const Graph& graph) {
  const int inputs = static_cast<int>(graph.outputs.size());
  Graph turned{inputs, std::vector<Node>(inputs + graph.nodes.size()), {}, graph.constants};
  for (int m = 0; m < inputs; ++m) turned.nodes[inputs + graph.outputs[m]].terms.push_back({m});
  for (int k = 0; k < graph.inputs; ++k) turned.outputs.push_back(inputs + k);
  std::vector<int> order;
  std::vector<int> stage_number(turned.nodes.size());
  for (int i = 0, number = 0; i < std::ssize(graph.nodes); ++i) {
    const auto& [terms, stage] = graph.nodes[i];
    if (i > 0 && stage != graph.nodes[i - 1].stage) ++number;
    for (const Term& term : terms) {
      const int read = inputs + term.node;
      turned.nodes[read].terms.push_back({inputs + i, term.constant, term.negative});
      if (stage_number[read] > 0) continue;
      stage_number[read] = number;
      turned.nodes[read].stage = stage;
      order.push_back(read);
    }
  }
  std::ranges::sort(order, {}, [&](int i) { return std::pair(-stage_number[i], i); });
  return reorder(turned, order);
}

// Every pass ends here, so this is where their results are checked.
Graph prune(const Graph& graph) {
  assert(is_sound(graph));
  Graph direct = graph;
  bypass_copies(direct);
  const std::vector<bool> live = live_nodes(direct);
  Graph result{graph.inputs, {}, {}, {}};
  std::vector<int> place(live.size());
  for (int i = 0; i < std::ssize(live); ++i) {
    if (!live[i] && i >= graph.inputs) continue;
    for (Term& term : direct.nodes[i].terms) term.node = place[term.node];
    place[i] = result.add(std::move(direct.nodes[i]));
  }
  for (const int output : direct.outputs) result.outputs.push_back(place[output]);
  result.constants = std::move(direct.constants);
  assert(is_sound(result));
  return result;
}

Graph first_outputs(Graph graph, int count) {
  graph.outputs.resize(std::min<std::size_t>(count, graph.outputs.size()));
  return prune(graph);
}

std::vector<Term> summation_order(const Node& node) {
  // With a plain term in front, every product fuses with an addition. A negated one must wait
  // for second place, where it turns the first product into a multiply-subtract.
  std::vector<Term> terms = node.terms;
  const auto is_plain = [](const Term& term) { return term.constant == Term::one; };
  const auto products = std::stable_partition(terms.begin(), terms.end(), is_plain);
  auto first = std::find_if(terms.begin(), products, [](const Term& t) { return !t.negative; });
  if (first != terms.end()) std::rotate(terms.begin(), first, first + 1);
  return terms;
}

Cost cost(const Graph& graph) {
  Cost sum;
  for (const Node& node : graph.nodes) {
    const auto plain = static_cast<int>(std::ranges::count(node.terms, Term::one, &Term::constant));
    const int products = static_cast<int>(node.terms.size()) - plain;
    const bool all_negated = std::ranges::all_of(node.terms, &Term::negative);
    if (plain > 0) {
      sum.additions += plain - (products == 0 && all_negated ? 0 : 1);
      sum.multiply_adds += products;
    } else if (products > 0) {
      sum.multiplications += 1;
      sum.multiply_adds += products - 1;
    }
  }
  return sum;
}

}  // namespace xklt
