#include "shape/walk.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace analyzer {
namespace {

/// Of steps or of runs.
constexpr std::size_t enough_to_judge = 1000;

/// Whether three in four differ from their median by at most this part of it.
bool are_alike(std::vector<double> sizes, double part) {
  std::ranges::sort(sizes);
  const auto near = [&](double size) {
    const double median = sizes[sizes.size() / 2];
    return std::abs(size - median) <= part * median;
  };
  return 4 * std::size_t(std::ranges::count_if(sizes, near)) >= 3 * sizes.size();
}

/// The direction is 1 or −1.
std::vector<double> first_steps(const std::vector<double>& x, double direction) {
  std::vector<double> steps;
  for (std::size_t r = 1; r < x.size() && steps.size() < enough_to_judge; ++r) {
    if (const double step = direction * (x[r] - x[r - 1]); step > 0) steps.push_back(step);
  }
  return steps;
}

}  // namespace

Walk walk_of(const std::vector<double>& values) {
  Walk walk;
  double previous = NAN;
  // The rows for which a value holds. The first and the last run may be cut short, and don't count.
  std::vector<double> runs;
  double run = 0;
  for (const double x : values) {
    if (std::isnan(x)) continue;
    walk.low = std::min(walk.low, x);
    walk.high = std::max(walk.high, x);
    walk.whole = walk.whole && x == std::floor(x);
    const double step = x - std::exchange(previous, x);
    walk.stays += step == 0;
    ++run;
    if (step == 0 || std::isnan(step)) continue;
    if (walk.onward.count + walk.back.count > 0 && runs.size() < enough_to_judge)
      runs.push_back(run);
    run = 0;
    Moves& moves = step > 0 ? walk.onward : walk.back;
    const double size = std::abs(step);
    moves = {moves.count + 1, moves.sum + size, std::min(moves.least, size),
             std::max(moves.most, size)};
  }
  const bool falls = walk.back.count > walk.onward.count;
  if (falls) std::swap(walk.onward, walk.back);
  walk.paced = are_alike(runs, 0.5);
  walk.steady =
      walk.ordered() && (walk.even() || are_alike(first_steps(values, falls ? -1 : 1), 0.2));
  return walk;
}

}  // namespace analyzer
