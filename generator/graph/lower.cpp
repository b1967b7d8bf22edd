#include "graph/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace xklt {
namespace {

/// The value at one place of the signal is root_half(debt) × node.
struct Wire {
  int node;
  int debt;
};

class Builder {
 public:
  explicit Builder(const Factorization& product) : rho_(product.rho) {
    graph_.inputs = product.size;
    for (int k = 0; k < product.size; ++k) wires_.push_back({graph_.add({}), 0});
  }

  void apply(const Factor& factor) {
    stage_ = fmt::format("{}: {}", factor.name, factor.purpose);
    const std::span<Wire> wires(&wires_[factor.offset], factor.size);
    const std::vector<Wire> before(wires.begin(), wires.end());
    if (is_permutation(factor.role)) {
      for (int k = 0; k < factor.size; ++k) wires[destination(factor, k)] = before[k];
    } else if (factor.role == Role::butterfly) {
      fold(before, wires);
    } else if (rho_) {
      multiply_by_literals(factor, before, wires);
    } else {
      multiply_by_table(factor, before, wires);
    }
  }

  Lowered finish() {
    stage_ = "scale";
    for (const Wire& wire : wires_) graph_.outputs.push_back(sum_of(wire, root_half(wire.debt)));
    return {prune(graph_), std::move(tables_)};
  }

 private:
  int member(const std::string& name) {
    const auto [place, is_new] = members_.try_emplace(name, graph_.constants.size());
    if (is_new) graph_.constants.push_back({0, name});
    return place->second;
  }

  int sum_of(const Wire& wire, const Real& weight) {
    Node node{{}, stage_};
    literals_.append(graph_, node.terms, wire.node, weight);
    return graph_.add(std::move(node));
  }

  /// The two halves of a butterfly's input always owe the same.
  void fold(const std::vector<Wire>& before, std::span<Wire> after) {
    const std::size_t n = before.size();
    const bool follows_rho = n % 2 == 0;
    const int sign = follows_rho && !rho_ ? member("sign") : Term::one;
    const bool swapped = follows_rho && rho_ && cln::minusp(*rho_);
    for (std::size_t k = 0; k < n / 2; ++k) {
      for (const bool difference : {false, true}) {
        const Term mirror{before[n - 1 - k].node, sign, difference != swapped};
        after[difference ? (n + 1) / 2 + k : k] = {graph_.add({{{before[k].node}, mirror}, stage_}),
                                                   before[k].debt + 1};
      }
    }
  }

  void multiply_by_literals(const Factor& factor, const std::vector<Wire>& before,
                            std::span<Wire> after) {
    const int size = static_cast<int>(factor.matrix.size());
    std::vector<Real> owed(size);
    for (int j = 0; j < size; ++j) owed[j] = root_half(before[place(factor, j)].debt);
    for (int i = 0; i < size; ++i) {
      Node node{{}, stage_};
      for (int j = 0; j < size; ++j) {
        literals_.append(graph_, node.terms, before[place(factor, j)].node,
                         factor.matrix[i][j] * owed[j]);
      }
      after[place(factor, i)] = {graph_.add(std::move(node)), 0};
    }
  }

  void multiply_by_table(const Factor& factor, const std::vector<Wire>& before,
                         std::span<Wire> after) {
    const auto same = [&](const Table& table) { return table.factor.name == factor.name; };
    if (std::ranges::none_of(tables_, same)) {
      tables_.push_back({factor, {}});
      for (const Wire& wire : before) tables_.back().debts.push_back(wire.debt);
    }
    for (int i = 0; i < factor.size; ++i) {
      Node node{{}, stage_};
      for (int j = 0; j < factor.size; ++j) {
        node.terms.push_back({before[j].node, member(fmt::format("{}[{}][{}]", factor.name, i, j))});
      }
      after[i] = {graph_.add(std::move(node)), 0};
    }
  }

  std::optional<Rational> rho_;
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
