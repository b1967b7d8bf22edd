#include "folded/pairs.hpp"

#include <algorithm>

namespace xklt::detail {
namespace {

/// A lane that stands for `weight` times element `index` of its side of the matrix.
struct Slot {
  std::size_t index = 0;
  double weight = 0;
};

/// Element i in lane i, or with `swapped` in the other lane of its pair.
void append_in_order(std::vector<Slot>& slots, std::size_t first, std::size_t n, std::size_t lanes,
                     bool swapped) {
  for (std::size_t i = 0; i < lanes; ++i) {
    const std::size_t index = first + (swapped ? i ^ 1 : i);
    slots.push_back(index < n ? Slot{index, 1} : Slot{});
  }
}

std::vector<Slot> in_order(std::size_t n, std::size_t lanes, bool twice) {
  std::vector<Slot> slots;
  for (std::size_t first = 0; first < n; first += lanes) {
    append_in_order(slots, first, n, lanes, false);
    if (twice) append_in_order(slots, first, n, lanes, true);
  }
  return slots;
}

/// A middle of odd length gives its centre two lanes, so that mirrored lanes differ in parity.
std::size_t sample_of_lane(std::size_t lane, std::size_t middle) {
  return middle % 2 == 1 && lane > middle / 2 ? lane - 1 : lane;
}

/// The samples behind the lanes of the butterfly.
std::vector<Slot> folded(const Matrix& w, const Pairs& shape, std::size_t lanes) {
  std::vector<Slot> slots;
  for (std::size_t end = 0; end < shape.ends; ++end) {
    append_in_order(slots, end * lanes, w.n, lanes, false);
    for (std::size_t i = 0; i < lanes; ++i) {
      slots.push_back({end * lanes + (i ^ 1), -shape.symmetry[i]});
    }
  }
  for (std::size_t i = 0; shape.middle != 0 && i < lanes; ++i) {
    const bool used = i < shape.middle + shape.middle % 2;
    slots.push_back(used ? Slot{shape.ends * lanes + sample_of_lane(i, shape.middle), 1} : Slot{});
  }
  return slots;
}

/// As inputs, a sum or difference counts once however many lanes hold it, and the centre is
/// doubled.
std::vector<Slot> counted_once(std::vector<Slot> slots, std::size_t n) {
  std::vector<bool> seen(2 * n);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    auto& [k, weight] = slots[i];
    if (weight == 0) continue;
    const std::size_t key = 2 * std::min(k, n - 1 - k) + i % 2;
    weight *= seen[key] ? 0 : 2 * k + 1 == n ? 0.5 : 1;
    seen[key] = true;
  }
  return slots;
}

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

  const auto inputs = shape.butterfly == Butterfly::before
                          ? counted_once(folded(w, shape, lanes), w.n)
                          : in_order(w.n, lanes, shape.butterfly == Butterfly::none);
  const auto outputs =
      shape.butterfly == Butterfly::after ? folded(w, shape, lanes) : in_order(w.n, lanes, false);

  std::vector<const Slot*> broadcast;
  for (std::size_t first = 0; first < inputs.size(); first += lanes) {
    std::size_t used = lanes;
    while (used > 0 && inputs[first + used - 1].weight == 0) --used;
    shape.steps.push_back(static_cast<std::uint8_t>((used + 1) / 2));
    for (std::size_t i = 0; i < used; i += 2) broadcast.push_back(&inputs[first + i]);
  }

  shape.entries.resize(outputs.size() * broadcast.size());
  double* next = shape.entries.data();
  for (std::size_t first = 0; first < outputs.size(); first += 2 * lanes) {
    for (const Slot* pair : broadcast) {
      for (std::size_t i = first; i < std::min(first + 2 * lanes, outputs.size()); ++i) {
        const Slot &from = pair[i % 2], &to = outputs[i];
        *next++ =
            from.weight * to.weight * (forward ? w(to.index, from.index) : w(from.index, to.index));
      }
    }
  }
  return shape;
}

}  // namespace xklt::detail
