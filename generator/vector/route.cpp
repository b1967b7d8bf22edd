#include "vector/route.hpp"

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <queue>
#include <stdexcept>
#include <utility>

namespace xklt::simd {
namespace {

// Costs are tenths of an instruction for each register of samples.
constexpr int instruction = 10;

bool holds(const Layout& layout, int bit) { return std::ranges::count(layout, bit) != 0; }

/// Every way to replace each −1 with another bit of `choices`.
std::vector<Layout> completions(const Layout& layout, const std::vector<int>& choices) {
  const auto open = std::ranges::find(layout, -1);
  if (open == layout.end()) return {layout};
  std::vector<Layout> all;
  for (const int bit : choices) {
    if (holds(layout, bit)) continue;
    Layout next = layout;
    next[open - layout.begin()] = bit;
    for (Layout& whole : completions(next, choices)) all.push_back(std::move(whole));
  }
  return all;
}

std::vector<int> bit_range(int first, int count) {
  std::vector<int> bits(count);
  std::iota(bits.begin(), bits.end(), first);
  return bits;
}

/// Dijkstra's search, over the layouts before, between and after the stages.
class Search {
 public:
  Search(const InstructionSet& set, const Trip& trip)
      : set_(set), trip_(trip), bits_(bit_range(0, trip.stages[0].count + trip.stages[1].count)) {
    const Layout natural = bit_range(0, trip.lane_bits);
    for (Layout order = natural; std::ranges::next_permutation(order).found;) {
      if (const auto shuffle = find_shuffle(set, relayout(natural, order))) {
        shuffles_.emplace_back(order, shuffle->cost);
      }
    }
  }

  std::vector<Move> run() {
    Layout start(trip_.lane_bits, -1);
    std::iota(start.begin(), start.begin() + shortest_run(), 0);
    for (const Layout& layout : completions(start, bits_)) {
      reach(0, -1, pieces(layout, trip_.strided_input) * instruction, {Move::Kind::load, layout});
    }
    while (!queue_.empty()) {
      const auto [cost, at] = queue_.top();
      queue_.pop();
      const Node node = nodes_[at];
      if (cost > best_[key(node.stages, node.move.to)]) continue;
      if (node.stages == stored) return path(node.parent);
      expand(at, node.stages, node.move.to, cost);
    }
    throw std::logic_error("a block has no route through the registers of " + set_.name);
  }

 private:
  static constexpr int stored = 3;

  struct Node {
    int stages;  ///< How many are done, or `stored`.
    int parent;
    Move move;
  };

  static int key(int stages, const Layout& layout) {
    for (const int bit : layout) stages = stages * 8 + bit;
    return stages;
  }

  [[nodiscard]] int shortest_run() const { return std::min(trip_.column_bits, trip_.lane_bits); }

  [[nodiscard]] int pieces(const Layout& layout, bool strided) const {
    return 1 << (trip_.lane_bits - trip_.run(layout, strided));
  }

  void reach(int stages, int parent, int cost, const Move& move) {
    int& best = best_[key(stages, move.to)];
    if (best != 0 && best <= cost) return;
    best = cost;
    queue_.emplace(cost, static_cast<int>(nodes_.size()));
    nodes_.push_back({stages, parent, move});
  }

  void expand(int at, int stages, const Layout& from, int cost) {
    Move move{Move::Kind::shuffle, from};
    for (const auto& [order, price] : shuffles_) {
      for (int i = 0; i < trip_.lane_bits; ++i) move.to[i] = from[order[i]];
      reach(stages, at, cost + price, move);
    }
    for (const int bit : bits_) {
      for (int position = 0; !holds(from, bit) && position < std::min(trip_.lane_bits, 4);
           ++position) {
        Layout to = from;
        to.erase(to.begin() + std::max(position, 2));
        to.insert(position < 3 ? to.begin() + position : to.end(), bit);
        reach(stages, at, cost + instruction + (position < 3 ? 0 : 2),
              {Move::Kind::interleave, to, position});
      }
    }
    if (stages == 2) {
      if (trip_.run(from, !trip_.strided_input) < shortest_run()) return;
      reach(stored, at, cost + pieces(from, !trip_.strided_input) * instruction, move);
    } else if (const Axis& axis = trip_.stages[stages]; axis.has(from[0])) {
      expand_stage(at, stages, from, cost, false);
      if (axis.folds && !holds(from, axis.first)) expand_stage(at, stages, from, cost, true);
    }
  }

  /// A register needs a shuffled copy for each other pair of its signals that it holds. Folding
  /// halves the products, adds a butterfly, and must turn mirrored outputs around.
  void expand_stage(int at, int stages, const Layout& from, int cost, bool folded) {
    const Axis& axis = trip_.stages[stages];
    Layout open(from.begin() + 1, from.end());
    const int copies = (1 << std::popcount<unsigned>(axis.lanes(open))) - 1;
    std::ranges::replace_if(
        open, [&](int bit) { return axis.has(bit); }, -1);
    const int products = (1 << axis.count) / (folded ? 2 : 1);
    cost += instruction * (copies + products * (set_.fused ? 1 : 2));
    if (folded) cost += instruction * ((set_.fused ? 2 : 1) + (copies > 0 ? 1 : 0));
    for (const Layout& sums :
         completions(open, bit_range(axis.first, axis.count - (folded ? 1 : 0)))) {
      Layout packed = sums;
      packed.insert(packed.begin() + 2, -1);
      for (const Layout& to : completions(packed, bits_)) {
        reach(stages + 1, at, cost, {folded ? Move::Kind::folded_stage : Move::Kind::stage, to});
      }
    }
  }

  [[nodiscard]] std::vector<Move> path(int last) const {
    std::vector<Move> moves;
    for (int at = last; at >= 0; at = nodes_[at].parent) moves.push_back(nodes_[at].move);
    std::ranges::reverse(moves);
    return moves;
  }

  const InstructionSet& set_;
  const Trip& trip_;
  std::vector<int> bits_;
  std::vector<std::pair<Layout, int>> shuffles_;
  std::vector<Node> nodes_;
  std::vector<int> best_ = std::vector<int>((stored + 1) << (3 * trip_.lane_bits));
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> queue_;
};

}  // namespace

int index_of(const Layout& layout, int lane) {
  int index = 0;
  for (int i = 0; i < std::ssize(layout); ++i) index |= (lane >> i & 1) << layout[i];
  return index;
}

Lanes relayout(const Layout& from, const Layout& to) {
  Layout places;
  for (const int bit : to) {
    places.push_back(static_cast<int>(std::ranges::find(from, bit) - from.begin()));
  }
  Lanes lanes(std::size_t{1} << to.size());
  for (int lane = 0; lane < std::ssize(lanes); ++lane) lanes[lane] = index_of(places, lane);
  return lanes;
}

int Axis::lanes(const Layout& layout) const {
  int found = 0;
  for (int i = 0; i < std::ssize(layout); ++i) found |= has(layout[i]) ? 1 << i : 0;
  return found;
}

int Trip::run(const Layout& layout, bool strided) const {
  const int most = strided ? std::min(column_bits, lane_bits) : lane_bits;
  int length = 0;
  while (length < most && layout[length] == length) ++length;
  return length;
}

std::vector<Move> cheapest_route(const InstructionSet& set, const Trip& trip) {
  return Search(set, trip).run();
}

}  // namespace xklt::simd
