#include "measure/wild.hpp"

#include <algorithm>
#include <cmath>

namespace analyzer {

/// x is no greater than the last. A value that is among the least at the end was never pushed out,
/// so its count is exact.
void Extremes::insert(Least& least, double x) {
  auto place = least.begin();
  while (place->value < x) ++place;
  if (place->value != x) {
    std::move_backward(place, least.end() - 1, least.end());
    *place = {x, 0};
  }
  ++place->count;
}

void Extremes::add(std::span<const double> samples) {
  for (const double x : samples) {
    if (x <= lowest_.back().value && std::isfinite(x)) insert(lowest_, x);
    if (-x <= negated_highest_.back().value && std::isfinite(x)) insert(negated_highest_, -x);
  }
}

/// Whether so many of the lowest and the highest are further from the rest than that is wide, and
/// the rest has four values or more. Several must be three times as far, or they may be the top of
/// a coarse scale; but not so negative ones below a rest that is never negative.
bool Extremes::stand_apart(std::size_t lows, std::size_t highs) const {
  const double low = lowest_[lows].value;
  const double high = -negated_highest_[highs].value;
  const bool negative = highs == 0 && low >= 0 && lowest_[lows - 1].value < 0;
  const double gap = (lows + highs == 1 || negative ? 1 : 3) * (high - low);
  return lowest_[lows + 3].value <= high && (lows == 0 || low - lowest_[lows - 1].value > gap) &&
         (highs == 0 || -negated_highest_[highs - 1].value - high > gap);
}

// Wild values make over 0.4 of the variance. They stand apart from a rest of 16 samples or more.
// Or there is one, which fills at most a tenth of the signal and lies 8 standard deviations of the
// rest away; the rarer of just two values is not wild, unless it stands once.
std::optional<Wild> Extremes::find_wild(std::uint64_t samples,
                                        const std::function<double(double)>& standard) const {
  const bool two_values = lowest_[0].count + negated_highest_[0].count == samples;
  std::optional<Wild> most;
  for (std::size_t lows = 0; lows <= most_wild; ++lows) {
    for (std::size_t highs = lows == 0 ? 1 : 0; highs <= most_wild; ++highs) {
      Wild wild{{lowest_.begin(), lowest_.begin() + lows}};
      for (std::size_t k = highs; k-- > 0;) {
        wild.values.push_back({-negated_highest_[k].value, negated_highest_[k].count});
      }
      double sum = 0;
      double squares = 0;
      for (const auto& [value, count] : wild.values) {
        const double part = double(count) / double(samples);
        wild.part += part;
        sum += part * standard(value);
        squares += part * standard(value) * standard(value);
      }
      const double rest = 1 - wild.part;
      wild.share = std::min(1.0, squares + sum * sum / rest);
      const double distance = standard(wild.values[0].value) / rest;
      const bool lone = lows + highs == 1 && wild.part <= 0.1 &&
                        !(two_values && wild.values[0].count > 1) &&
                        distance * distance > 64 * (1 - wild.share) / rest;
      const bool apart = rest * double(samples) > 15.5 && stand_apart(lows, highs);
      if (wild.share > 0.4 && (lone || apart) && (!most || lows + highs > most->values.size())) {
        most = wild;
      }
    }
  }
  return most;
}

}  // namespace analyzer
