// A linear map as a straight-line graph of weighted sums.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "derive/number.hpp"

namespace xklt {

/// A positive literal, or a member of the constants that emitted code computes at run time.
struct Constant {
  Real value;          ///< Unused by a member.
  std::string member;  ///< Such as "Ws4[0][1]" or "sign"; empty for a literal.
};

/// ± constant × node
struct Term {
  static constexpr int one = -1;

  int node;
  int constant = one;
  bool negative = false;
};

/// A sum of terms over earlier nodes. One with no terms is an input, or else zero.
struct Node {
  std::vector<Term> terms;
  std::string stage;
};

struct Graph {
  int inputs = 0;  ///< The first nodes.
  std::vector<Node> nodes;
  std::vector<int> outputs;
  std::vector<Constant> constants;

  int add(Node node) {
    nodes.push_back(std::move(node));
    return static_cast<int>(nodes.size()) - 1;
  }
};

/// The invariants of a graph: inputs have no terms, a term reads an earlier node and a constant
/// that exists, literals are positive, and outputs are nodes. Debug builds assert them after each
/// pass.
bool is_sound(const Graph& graph);

/// Gives values that agree to 48 places one constant, and knows zeros and ones as such.
class LiteralPool {
 public:
  /// Appends value × node to `terms`, unless the value is zero.
  void append(Graph& graph, std::vector<Term>& terms, int node, const Real& value);

 private:
  std::map<cln::cl_I, int> known_;
};

/// The literal factor of a term, with its sign.
Real weight(const Graph& graph, const Term& term);

/// The graph of the transposed map, which is the inverse of an orthogonal one.
Graph transpose(const Graph& graph);

/// Puts the nodes in the given order, as far as each can follow what it reads, and prunes.
Graph reorder(const Graph& graph, const std::vector<int>& order);

/// Removes copies, and whatever no output depends on.
Graph prune(const Graph& graph);

/// The graph of the first `count` outputs alone.
Graph first_outputs(Graph graph, int count);

struct Cost {
  int additions = 0;  ///< Subtractions and negations too.
  int multiplications = 0;
  int multiply_adds = 0;

  [[nodiscard]] int total() const { return additions + multiplications + multiply_adds; }
};

Cost cost(const Graph& graph);

/// The node's terms in the cheapest order for summing from the left.
std::vector<Term> summation_order(const Node& node);

}  // namespace xklt
