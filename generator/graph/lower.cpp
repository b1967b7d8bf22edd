#include "graph/lower.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace xklt {
namespace {

/// The value at one place of the signal is debt × node.
struct Wire {
  int node;
  Debt debt;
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
    } else if (factor.role == Role::butterfly) {
      fold(factor.alternation, before, wires);
    } else if (!factor.matrix.empty()) {
      multiply_by_literals(factor, before, wires);
    } else {
      multiply_by_table(factor, before, wires);
    }
  }

  Lowered finish() {
    stage_ = "scale";
    for (const Wire& wire : wires_) graph_.outputs.push_back(pay(wire));
    return {prune(graph_), std::move(tables_)};
  }

 private:
  int member(const std::string& name) {
    const auto [place, is_new] = members_.try_emplace(name, graph_.constants.size());
    if (is_new) graph_.constants.push_back({0, name});
    return place->second;
  }

  int pay(Wire wire) {
    if (wire.debt.minus_sign) wire.node = graph_.add({{{wire.node, member("sign"), true}}, stage_});
    Node node{{}, stage_};
    literals_.append(graph_, node.terms, wire.node, root_half(wire.debt.butterflies));
    return graph_.add(std::move(node));
  }

  /// Forms a ± s·b from samples a and b that mirror each other, and so owe the same. Where the
  /// sign s is a parameter, the difference is taken as b − s·a, which is −s times too large but
  /// keeps every value of the transposed butterfly to one multiply-add too.
  void fold(Alternation alternation, const std::vector<Wire>& before, std::span<Wire> after) {
    const std::size_t n = before.size();
    const bool is_parameter = alternation == Alternation::by_rho;
    const bool negative = alternation == Alternation::on;
    const int s = is_parameter ? member("sign") : Term::one;
    for (std::size_t k = 0; k < n / 2; ++k) {
      const int a = before[k].node;
      const int b = before[n - 1 - k].node;
      const auto [butterflies, minus_sign] = before[k].debt;
      const Node sum{{{a}, {b, s, negative}}, stage_};
      const Node difference{{{is_parameter ? b : a}, {is_parameter ? a : b, s, !negative}}, stage_};
      after[k] = {graph_.add(sum), {butterflies + 1, minus_sign}};
      after[(n + 1) / 2 + k] = {graph_.add(difference),
                                {butterflies + 1, minus_sign != is_parameter}};
    }
  }

  void multiply_by_literals(const Factor& factor, const std::vector<Wire>& before,
                            std::span<Wire> after) {
    const int size = static_cast<int>(factor.matrix.size());
    std::vector<Real> owed(size);
    for (int j = 0; j < size; ++j) owed[j] = root_half(before[place(factor, j)].debt.butterflies);
    for (int i = 0; i < size; ++i) {
      Node node{{}, stage_};
      for (int j = 0; j < size; ++j) {
        literals_.append(graph_, node.terms, before[place(factor, j)].node,
                         factor.matrix[i][j] * owed[j]);
      }
      after[place(factor, i)] = {graph_.add(std::move(node)), {}};
    }
  }

  void multiply_by_table(const Factor& factor, const std::vector<Wire>& before,
                         std::span<Wire> after) {
    // Two uses of one table owe the same but for a common sign, which then stays owed.
    const auto same = [&](const Table& table) { return table.factor.name == factor.name; };
    if (std::ranges::none_of(tables_, same)) {
      tables_.push_back({factor, {}});
      for (const Wire& wire : before) tables_.back().debts.push_back(wire.debt);
    }
    const Debt paid = std::ranges::find_if(tables_, same)->debts[0];
    const Debt left{0, paid.minus_sign != before[0].debt.minus_sign};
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
