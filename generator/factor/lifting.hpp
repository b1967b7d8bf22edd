// A transform as lifting steps, each of which can be undone exactly. This is format version 1:
// the order, the pivots and the rounding define bitstreams.
#pragma once

#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

/// Weights are multiples of 2^−24, and at most 1 in magnitude.
inline constexpr int lifting_bits = 24;

/// value[target] += round(Σ weight × value[source] / 2^lifting_bits), with halves rounded up.
struct Lift {
  struct Addend {
    int source;
    int weight;
  };

  int target;
  std::vector<Addend> addends;
};

/// Lifts that together make one rotation.
struct Turn {
  int output;  ///< The coefficient that it completes, or −1 for a butterfly.
  std::vector<Lift> lifts;
};

struct Lifting {
  /// Where a coefficient ends up.
  struct Place {
    int value;
    bool negated;
  };

  std::vector<Turn> turns;  ///< They act in place on values that start as the samples.
  std::vector<Place> outputs;
};

Lifting factor_into_lifts(const Source& source);

struct LiftingCost {
  int lifts = 0;
  int multiplications = 0;
};

LiftingCost cost(const Lifting& lifting);

/// Of the coefficients of 16-bit samples, each figure for the coefficient where it is largest.
struct LiftingError {
  double typical;    ///< Root mean square, if the roundings are independent.
  double worst;      ///< A bound on the distance from the true transform.
  double magnitude;  ///< A bound on the coefficient itself.
};

LiftingError lifting_error(const Lifting& lifting, const Source& source);

}  // namespace xklt
