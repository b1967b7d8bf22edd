#include "graph/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <span>
#include <utility>

namespace xklt {
namespace {

/// The true value at one place of the signal is pending × node.
struct Wire {
  int node;
  Pending pending;
};

class Builder {
 public:
  explicit Builder(const Factorization& product) {
    graph_.inputs = product.size;
    for (int k = 0; k < product.size; ++k) wires_.push_back({graph_.add({}), {}});
  }

  void apply(const Factor& factor) {
    stage_ = fmt::format("{}: {}", factor.name, factor.purpose);
    const std::span<Wire> wires(&wires_[factor.offset], factor.size);
    const std::vector<Wire> before(wires.begin(), wires.end());
    if (is_permutation(factor.role)) {
      for (int k = 0; k < factor.size; ++k) wires[destination(factor, k)] = before[k];
    } else if (factor.role == Role::butterfly && factor.alternation == Alternation::by_rho) {
      fold_by_open_sign(before, wires);
    } else if (factor.role == Role::butterfly) {
      fold(factor.alternation == Alternation::on, before, wires);
    } else if (!factor.matrix.empty()) {
      multiply_by_literals(factor, before, wires);
    } else {
      multiply_by_table(factor, before, wires);
    }
  }

  Lowered finish() {
    stage_ = "scale";
    for (const Wire& wire : wires_) graph_.outputs.push_back(true_value(wire));
    return {prune(graph_), std::move(tables_)};
  }

 private:
  int member(const std::string& name) {
    const auto [place, is_new] = members_.try_emplace(name, graph_.constants.size());
    if (is_new) graph_.constants.push_back({0, name});
    return place->second;
  }

  int true_value(Wire wire) {
    if (wire.pending.minus_sign) {
      wire.node = graph_.add({{{wire.node, member("sign"), true}}, stage_});
    }
    Node node{{}, stage_};
    literals_.append(graph_, node.terms, wire.node, root_half(wire.pending.butterflies));
    return graph_.add(std::move(node));
  }

  /// a + b and a − b for mirrored values a and b, or if `swapped` the other way round.
  void fold(bool swapped, const std::vector<Wire>& before, std::span<Wire> after) {
    const std::size_t n = before.size();
    for (std::size_t k = 0; k < n / 2; ++k) {
      const auto& [a, pending] = before[k];
      const int b = before[n - 1 - k].node;
      assert(before[n - 1 - k].pending == pending);
      const Pending halved{pending.butterflies + 1, pending.minus_sign};
      after[k] = {graph_.add({{{a}, {b, Term::one, swapped}}, stage_}), halved};
      after[(n + 1) / 2 + k] = {graph_.add({{{a}, {b, Term::one, !swapped}}, stage_}), halved};
    }
  }

  /// a + s·b, and b − s·a with −s pending. Two such factors cancel, as s² = 1.
  void fold_by_open_sign(const std::vector<Wire>& before, std::span<Wire> after) {
    const std::size_t n = before.size();
    const int s = member("sign");
    for (std::size_t k = 0; k < n / 2; ++k) {
      const auto& [a, pending] = before[k];
      const int b = before[n - 1 - k].node;
      assert(before[n - 1 - k].pending == pending);
      after[k] = {graph_.add({{{a}, {b, s}}, stage_}),
                  {pending.butterflies + 1, pending.minus_sign}};
      after[n / 2 + k] = {graph_.add({{{b}, {a, s, true}}, stage_}),
                          {pending.butterflies + 1, !pending.minus_sign}};
    }
  }

  void multiply_by_literals(const Factor& factor, const std::vector<Wire>& before,
                            std::span<Wire> after) {
    const int size = static_cast<int>(factor.matrix.size());
    std::vector<Real> scales(size);
    for (int j = 0; j < size; ++j)
      scales[j] = root_half(before[place(factor, j)].pending.butterflies);
    for (int i = 0; i < size; ++i) {
      Node node{{}, stage_};
      for (int j = 0; j < size; ++j) {
        literals_.append(graph_, node.terms, before[place(factor, j)].node,
                         factor.matrix[i][j] * scales[j]);
      }
      after[place(factor, i)] = {graph_.add(std::move(node)), {}};
    }
  }

  void multiply_by_table(const Factor& factor, const std::vector<Wire>& before,
                         std::span<Wire> after) {
    // The first use of a table decides what its columns take in. A later use may differ from that
    // by a factor of −s on all its inputs, which then stays pending on its outputs.
    const auto same = [&](const Table& table) { return table.factor.name == factor.name; };
    if (std::ranges::none_of(tables_, same)) {
      tables_.push_back({factor, {}});
      for (const Wire& wire : before) tables_.back().pending.push_back(wire.pending);
    }
    const std::vector<Pending>& taken = std::ranges::find_if(tables_, same)->pending;
    const Pending left{0, taken[0].minus_sign != before[0].pending.minus_sign};
    assert(std::ranges::equal(before, taken, [&](const Wire& wire, const Pending& column) {
      return wire.pending == Pending{column.butterflies, column.minus_sign != left.minus_sign};
    }));
    for (int i = 0; i < factor.size; ++i) {
      Node node{{}, stage_};
      for (int j = 0; j < factor.size; ++j) {
        node.terms.push_back(
            {before[j].node, member(fmt::format("{}[{}][{}]", factor.name, i, j))});
      }
      after[i] = {graph_.add(std::move(node)), left};
    }
  }

  Graph graph_;
  std::vector<Wire> wires_;
  std::vector<Table> tables_;
  LiteralPool literals_;
  std::map<std::string, int> members_;
  std::string stage_;
};

}  // namespace

Lowered lower(const Factorization& product) {
  Builder builder(product);
  for (const Stage& stage : product.stages) {
    for (const Factor& factor : stage) builder.apply(factor);
  }
  return builder.finish();
}

}  // namespace xklt
