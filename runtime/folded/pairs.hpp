// The matrix as the pass over rows reads it.
//
// With τ = ±1 the symmetry of row m, y[m] is the sum of W[m,k] (x[k] + τ x[n−1−k]) over half of the
// k. τ alternates with m. So if the butterfly leaves its results in pairs, one for each τ, then a
// broadcast pair times one vector of entries advances consecutive outputs, and the two dense halves
// need no shuffle to interleave. The inverse broadcasts pairs of coefficients as they lie.
//
// The butterfly takes a vector from each end of the signal and works inwards. The last two may
// overlap; or one vector, the middle, holds what is left and folds onto itself. With four lanes,
// n = 11, sums sₖ = x[k] + x[10−k] and differences dₖ = x[k] − x[10−k], it stages three vectors:
//
//     lane                            0     1      2       3
//     x[0…3] and x[10…7], first       s₀    d₁     s₂      d₃
//     the same, second               −s₁    d₀    −s₃      d₂
//     the middle, x[4…6]              s₄    0      2 x[5]  −d₄
//
// A step of the product broadcasts one pair, and the entries take in its signs and the centre's 2:
//
//     (y₀ y₁ y₂ y₃) += (−s₁ d₀ −s₁ d₀) · (−W[0,1]  W[1,0]  −W[2,1]  W[3,0])
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/engine.hpp"
#include "folded/matrix.hpp"

namespace xklt::detail {

enum class Butterfly { none, before, after };

struct Pairs {
  Butterfly butterfly;
  std::size_t ends;    ///< How many times a vector comes from each end.
  std::size_t middle;  ///< The samples then left: at most one vector.

  /// For each vector that is staged, how many of its leading pairs are broadcast. With no
  /// butterfly, each is staged twice, the second time with its pairs swapped.
  std::vector<std::uint8_t> steps;

  /// For every two vectors of outputs, and then for a last one alone: the entries for each step.
  std::vector<double> entries;

  /// τ for each lane.
  std::vector<double> symmetry;

  /// The butterfly of the middle is v[own] + sign v[partner]. At an even length `own` is the lane.
  std::vector<int> own;
  std::vector<int> partner;
  std::vector<double> sign;
};

Pairs pairs(const Matrix& w, Direction direction, std::size_t lanes);

}  // namespace xklt::detail
