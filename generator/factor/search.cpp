#include "factor/search.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

namespace xklt {
namespace {

using Entries = std::vector<std::vector<Rounding>>;

/// What a unit of excess in M Mᵀ costs, where a unit of squared distance costs 128.
constexpr int excess_price = 8;

/// M Mᵀ − norm · I
IntegerMatrix gram_residual(const IntegerMatrix& table, std::int64_t norm) {
  IntegerMatrix residual(table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (std::size_t j = 0; j < table.size(); ++j) {
      residual[i].push_back(static_cast<int>(
          std::inner_product(table[i].begin(), table[i].end(), table[j].begin(), i == j ? -norm : 0,
                             std::plus<>(), std::multiplies<std::int64_t>())));
    }
  }
  return residual;
}

/// 128 × the growth of an entry's squared error, as it goes from the nearest integer to `value`.
int distance(const Rounding& entry, int value) {
  const int offset = value - entry.nearest;
  return offset * (128 * offset - entry.remainder);
}

struct Move {
  int row = -1;
  int column = 0;
  int by = 0;
};

/// A table, with its residual and its distance from the true matrix kept up to date.
class Walk {
 public:
  Walk(const Entries& entries, IntegerMatrix start, std::int64_t norm, int limit)
      : entries_(entries),
        table_(std::move(start)),
        residual_(gram_residual(table_, norm)),
        limit_(limit) {}

  [[nodiscard]] const IntegerMatrix& table() const { return table_; }

  /// Less is better.
  [[nodiscard]] std::pair<int, int> rank() const {
    return {excess(largest_entry(residual_)), distance_};
  }

  /// The allowed move that adds least to price × excess + distance, even if that is positive.
  /// Among equals it is the first by row, then by column, and down before up.
  [[nodiscard]] Move cheapest(const IntegerMatrix& free_from, int step) const {
    const int n = static_cast<int>(table_.size());
    Move best;
    int least = std::numeric_limits<int>::max();
    for (int i = 0; i < n; ++i) {
      const int before = row_excess({i, 0, 0});
      for (int k = 0; k < n; ++k) {
        const Rounding& entry = entries_[i][k];
        if (entry.is_exact || step < free_from[i][k]) continue;
        for (const Move move : {Move{i, k, -1}, Move{i, k, 1}}) {
          if (std::abs(table_[i][k] + move.by - entry.nearest) > 1) continue;
          const int change = excess_price * (row_excess(move) - before) + distance_change(move);
          if (change >= least) continue;
          least = change;
          best = move;
        }
      }
    }
    return best;
  }

  void make(const Move& move) {
    for (int j = 0; j < std::ssize(table_); ++j) {
      residual_[j][move.row] = residual_[move.row][j] = residual_after(move, j);
    }
    distance_ += distance_change(move);
    table_[move.row][move.column] += move.by;
  }

 private:
  [[nodiscard]] int excess(int residual) const { return std::max(std::abs(residual) - limit_, 0); }

  [[nodiscard]] int residual_after(const Move& move, int j) const {
    const int change = move.by * table_[j][move.column];
    return residual_[move.row][j] + (j == move.row ? 2 * change + move.by * move.by : change);
  }

  [[nodiscard]] int row_excess(const Move& move) const {
    int sum = 0;
    for (int j = 0; j < std::ssize(table_); ++j) sum += excess(residual_after(move, j));
    return sum;
  }

  [[nodiscard]] int distance_change(const Move& move) const {
    const Rounding& entry = entries_[move.row][move.column];
    const int value = table_[move.row][move.column];
    return distance(entry, value + move.by) - distance(entry, value);
  }

  const Entries& entries_;
  IntegerMatrix table_;
  IntegerMatrix residual_;
  int limit_;
  int distance_ = 0;
};

}  // namespace

int largest_entry(const IntegerMatrix& matrix) {
  int most = 0;
  for (const auto& row : matrix) {
    for (const int entry : row) most = std::max(most, std::abs(entry));
  }
  return most;
}

std::int64_t gram_error(const IntegerMatrix& table, std::int64_t norm) {
  return largest_entry(gram_residual(table, norm));
}

// A tabu search: an entry that has moved rests for some steps, so that the walk leaves local
// minima.
IntegerMatrix search_table(const Entries& entries, std::int64_t norm, int aim) {
  const int n = static_cast<int>(entries.size());
  IntegerMatrix best(n);
  for (int i = 0; i < n; ++i) {
    for (const Rounding& entry : entries[i]) best[i].push_back(entry.nearest);
  }
  if (gram_error(best, norm) <= 3 * norm / 1000) return best;

  Walk walk(entries, best, norm, static_cast<int>(aim * norm / 1000));
  auto best_rank = walk.rank();
  IntegerMatrix free_from(n, std::vector<int>(n));
  const int steps = std::clamp((1 << 23) / (n * n * n), 256, 16384);
  std::uint32_t random = 1;
  for (int step = 0; step < steps; ++step) {
    const Move move = walk.cheapest(free_from, step);
    if (move.row < 0) continue;
    walk.make(move);
    // Rests of one length would let the walk fall into a cycle.
    random = random * 1664525U + 1013904223U;
    free_from[move.row][move.column] = step + 2 + static_cast<int>((random >> 16) % 7);
    if (const auto rank = walk.rank(); rank < best_rank) {
      best_rank = rank;
      best = walk.table();
    }
  }
  return best;
}

}  // namespace xklt
