#include "folded/pairs.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace xklt::detail {
namespace {

/// What a lane of a staged vector stands for: a sample or a coefficient, which selects a column or
/// a row of the matrix, and a factor that the entries must take in. An unused lane has the factor
/// 0.
struct Lane {
  std::size_t index = 0;
  double factor = 0;
};

/// Whole vectors, one after another.
using Lanes = std::vector<Lane>;

std::size_t other_of_pair(std::size_t lane) { return lane % 2 == 0 ? lane + 1 : lane - 1; }

/// The n elements as they lie. With `twice`, each vector comes again with its pairs swapped, so
/// that every element meets the even outputs and the odd ones.
Lanes unfolded(std::size_t n, std::size_t width, bool twice) {
  Lanes lanes;
  const auto add = [&](std::size_t index) { lanes.push_back(index < n ? Lane{index, 1} : Lane{}); };
  for (std::size_t first = 0; first < n; first += width) {
    for (std::size_t i = 0; i < width; ++i) add(first + i);
    for (std::size_t i = 0; twice && i < width; ++i) add(first + other_of_pair(i));
  }
  return lanes;
}

/// A middle of odd length gives its centre two lanes, so that mirrored lanes differ in parity.
std::size_t sample_of_lane(std::size_t lane, std::size_t middle) {
  return middle % 2 == 1 && lane > middle / 2 ? lane - 1 : lane;
}

/// The vectors of the butterfly, as pairs.hpp draws them.
Lanes folded(const Pairs& shape, std::size_t width) {
  Lanes lanes;
  const std::size_t inner = shape.ends * width;
  for (std::size_t first = 0; first < inner; first += width) {
    for (std::size_t i = 0; i < width; ++i) lanes.push_back({first + i, 1});
    for (std::size_t i = 0; i < width; ++i) {
      lanes.push_back({first + other_of_pair(i), -shape.symmetry[i]});
    }
  }
  for (std::size_t i = 0; shape.middle != 0 && i < width; ++i) {
    const bool used = i < shape.middle + shape.middle % 2;
    lanes.push_back(used ? Lane{inner + sample_of_lane(i, shape.middle), 1} : Lane{});
  }
  return lanes;
}

/// Where the vectors from the two ends overlap, two lanes hold the same sum or difference. As an
/// input only the first counts. The centre is added to itself, and so counts half.
Lanes counted_once(Lanes lanes, std::size_t n) {
  std::vector<std::array<bool, 2>> seen(n);  // By the lower sample, and the parity of the lane.
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    auto& [k, factor] = lanes[i];
    if (factor == 0) continue;
    if (std::exchange(seen[std::min(k, n - 1 - k)][i % 2], true)) factor = 0;
    if (2 * k + 1 == n) factor /= 2;
  }
  return lanes;
}

/// The pairs of each vector, up to its last lane that counts.
std::vector<std::uint8_t> steps_of(const Lanes& inputs, std::size_t width) {
  std::vector<std::uint8_t> steps;
  for (std::size_t first = 0; first < inputs.size(); first += width) {
    std::size_t used = width;
    while (used > 0 && inputs[first + used - 1].factor == 0) --used;
    steps.push_back(static_cast<std::uint8_t>((used + 1) / 2));
  }
  return steps;
}

/// In the order that `Pairs::entries` states. An even output lane meets the first of a broadcast
/// pair, and an odd one the second.
std::vector<double> entries_of(const Matrix& w, Direction direction, const Lanes& inputs,
                               const std::vector<std::uint8_t>& steps, const Lanes& outputs,
                               std::size_t width) {
  const auto entry = [&](const Lane& from, const Lane& to) {
    return from.factor * to.factor *
           (direction == Direction::forward ? w(to.index, from.index) : w(from.index, to.index));
  };
  std::vector<double> entries;
  entries.reserve(inputs.size() / 2 * outputs.size());
  for (std::size_t first = 0; first < outputs.size(); first += 2 * width) {
    const std::size_t end = std::min(first + 2 * width, outputs.size());
    for (std::size_t vector = 0; vector < steps.size(); ++vector) {
      for (std::size_t step = 0; step < steps[vector]; ++step) {
        const Lane* pair = &inputs[vector * width + 2 * step];
        for (std::size_t i = first; i < end; ++i) entries.push_back(entry(pair[i % 2], outputs[i]));
      }
    }
  }
  return entries;
}

/// Forward, the butterfly takes samples to lanes. In the inverse it takes lanes back to samples.
void describe_middle(Pairs& shape, std::size_t lanes) {
  const std::size_t size = shape.middle, even = size + size % 2;
  shape.own.resize(lanes);
  shape.partner.resize(lanes);
  shape.sign.resize(lanes);
  for (std::size_t i = 0; i < even; ++i) {
    const std::size_t sample = sample_of_lane(i, size);
    if (shape.butterfly == Butterfly::before) {
      shape.own[i] = static_cast<int>(sample);
      shape.partner[i] = static_cast<int>(size - 1 - sample);
      shape.sign[i] = shape.symmetry[i];
    } else {
      shape.own[sample] = static_cast<int>(i);
      shape.partner[sample] = static_cast<int>(even - 1 - i);
      shape.sign[sample] = -shape.symmetry[i];
    }
  }
}

}  // namespace

Pairs pairs(const Matrix& w, Direction direction, std::size_t lanes) {
  const bool forward = direction == Direction::forward;
  Pairs shape{};
  shape.butterfly = w.mirror == 0 ? Butterfly::none
                    : forward     ? Butterfly::before
                                  : Butterfly::after;
  shape.ends = (w.n + lanes - 1) / (2 * lanes);
  shape.middle = w.n - std::min(w.n, 2 * lanes * shape.ends);
  for (std::size_t i = 0; i < lanes; ++i) shape.symmetry.push_back(w.symmetry(i));
  describe_middle(shape, lanes);

  const Lanes inputs = shape.butterfly == Butterfly::before
                           ? counted_once(folded(shape, lanes), w.n)
                           : unfolded(w.n, lanes, shape.butterfly == Butterfly::none);
  const Lanes outputs =
      shape.butterfly == Butterfly::after ? folded(shape, lanes) : unfolded(w.n, lanes, false);
  shape.steps = steps_of(inputs, lanes);
  shape.entries = entries_of(w, direction, inputs, shape.steps, outputs, lanes);
  return shape;
}

}  // namespace xklt::detail
