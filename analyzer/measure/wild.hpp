// Values that lie far from all others of a signal, as an unknown mark of a gap does.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace analyzer {

struct Extreme {
  double value = std::numeric_limits<double>::infinity();
  std::uint64_t count = 0;
};

struct Wild {
  std::vector<Extreme> values;
  double part = 0;   ///< Of the samples.
  double share = 0;  ///< Of the variance.
};

/// The few lowest and highest values of a signal, and how often each stands.
class Extremes {
 public:
  /// It passes over samples that are not finite.
  void add(std::span<const double> samples);

  [[nodiscard]] double low() const { return lowest_[0].value; }
  [[nodiscard]] double high() const { return -negated_highest_[0].value; }

  /// `standard` takes off the signal's mean, and divides by its standard deviation.
  [[nodiscard]] std::optional<Wild> find_wild(std::uint64_t samples,
                                              const std::function<double(double)>& standard) const;

 private:
  /// On each side: the most that can be wild, and as many again to show that the rest varies.
  static constexpr std::size_t most_wild = 4;
  using Least = std::array<Extreme, 2 * most_wild>;

  static void insert(Least& least, double x);
  [[nodiscard]] bool stand_apart(std::size_t lows, std::size_t highs) const;

  Least lowest_;  ///< Rising, like the next.
  Least negated_highest_;
};

}  // namespace analyzer
