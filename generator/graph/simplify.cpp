#include "graph/simplify.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace xklt {
namespace {

/// (a, b, whether their signs differ), with a < b.
using Pair = std::tuple<int, int, bool>;

/// For each pair, the nodes that weight both its members by one constant.
std::map<Pair, std::vector<int>> equal_pairs(const Graph& graph) {
  std::map<Pair, std::vector<int>> users;
  for (int i = 0; i < std::ssize(graph.nodes); ++i) {
    std::vector<Term> terms = graph.nodes[i].terms;
    std::ranges::sort(terms, {}, [](const Term& t) { return std::pair(t.constant, t.node); });
    for (auto a = terms.begin(); a != terms.end(); ++a) {
      for (auto b = a + 1; b != terms.end() && b->constant == a->constant; ++b) {
        users[{a->node, b->node, a->negative != b->negative}].push_back(i);
      }
    }
  }
  return users;
}

void share(Graph& graph, const Pair& pair, std::vector<int> users) {
  const auto [a, b, opposite] = pair;
  const auto find = [&](int user, int node) {
    return std::ranges::find(graph.nodes[user].terms, node, &Term::node);
  };
  std::erase_if(users, [&, a = a, b = b](int user) {  // An earlier pair may have taken a member.
    return find(user, a) == graph.nodes[user].terms.end() ||
           find(user, b) == graph.nodes[user].terms.end();
  });
  if (users.size() < 2) return;
  const int sum = graph.add({{{a}, {b, Term::one, opposite}}, graph.nodes[users[0]].stage});
  for (const int user : users) {
    find(user, a)->node = sum;
    graph.nodes[user].terms.erase(find(user, b));
  }
}

}  // namespace

Graph share_sums(Graph graph) {
  std::vector<int> order(graph.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  while (true) {
    const auto pairs = equal_pairs(graph);
    std::size_t most = 0;
    for (const auto& [pair, users] : pairs) most = std::max(most, users.size());
    if (most < 2) return reorder(graph, order);
    for (const auto& [pair, users] : pairs) {
      if (users.size() == most) share(graph, pair, users);
    }
  }
}

Scaled leave_scales(Graph graph) {
  std::vector<bool> is_read(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    for (const Term& term : node.terms) is_read[term.node] = true;
  }
  // Outputs take different values as their pivots where they can, so that the transposed graph
  // saves as much. A pivot is never tiny beside the rest, which would inflate the output.
  std::vector<bool> is_pivot(graph.nodes.size());
  LiteralPool literals;
  std::vector<Real> scales;
  for (const int output : graph.outputs) {
    const std::vector<Term> terms = graph.nodes[output].terms;
    if (terms.empty() || is_read[output]) {
      scales.emplace_back(1);
      continue;
    }
    const auto merit = [&](const Term& term) {
      return cln::double_approx(cln::abs(weight(graph, term))) / (is_pivot[term.node] ? 64 : 1);
    };
    const Term pivot = std::ranges::max(terms, {}, merit);
    is_pivot[pivot.node] = true;
    scales.push_back(cln::abs(weight(graph, pivot)));
    graph.nodes[output].terms.clear();
    for (const Term& term : terms) {
      literals.append(graph, graph.nodes[output].terms, term.node,
                      weight(graph, term) / scales.back());
    }
  }
  return {prune(graph), std::move(scales)};
}

}  // namespace xklt
