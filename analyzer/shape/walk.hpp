// How a column of numbers moves from row to row, which tells a count from a measurement.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace analyzer {

/// The steps of one sign between neighbours.
struct Moves {
  std::size_t count = 0;
  double sum = 0;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
};

struct Walk {
  Moves onward;  ///< Up or down, whichever are more.
  Moves back;
  std::size_t stays = 0;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
  bool whole = true;
  /// Most values hold for about as many rows as the others, as a month does in daily rows.
  bool paced = true;
  /// It is ordered, and three in four of its steps onward are within a fifth of their median: a
  /// count with rows missing, or a clock with jitter.
  bool steady = false;

  /// It goes one way, except for a few long steps back, as at a new year or a new group.
  [[nodiscard]] bool ordered() const {
    if (back.count == 0) return onward.count > 0;
    return onward.count >= 6 && onward.count >= 3 * (back.count - 1) &&
           back.least > 1.5 * onward.sum / double(onward.count);
  }
  /// To within the rounding of its digits.
  [[nodiscard]] bool even() const { return onward.most <= 1.01 * onward.least; }
};

/// It passes over NaN.
Walk walk_of(const std::vector<double>& values);

}  // namespace analyzer
