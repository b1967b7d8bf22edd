// The correction and arrowhead stages. Each takes the coefficients in one family of sinusoids w_m
// of length M to those in another, w′_i, and is a Cauchy matrix:
//
//     Q[i,m] = w′_i · w_m = factor · edge′_i · edge_m / (z′_i − z_m)
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "core/modes.hpp"
#include "recursive/tree.hpp"

namespace xklt::detail::recursive {

/// A mode, with the sine and cosine of half its frequency, both to full relative accuracy.
struct Wave {
  Mode mode;
  double sine;
  double cosine;
};

std::vector<Wave> waves(const Source& source);

/// A family of modes, sorted into the leaves of a tree.
struct Points {
  std::size_t count;
  std::vector<std::size_t> first;  ///< Leaf b holds the modes from first[b] up to first[b + 1].
  std::vector<double> place;
  std::vector<double> height;
  std::vector<double> edge;        ///< The mode's entry at the end that the stage moves.
  std::vector<double> far_weight;  ///< edge · Π(place − node).
};

struct Stage {
  std::shared_ptr<const Tree> tree;
  std::shared_ptr<const Points> rows;
  std::shared_ptr<const Points> columns;
  double factor;
  std::vector<double> band;  ///< Q[i, i−1], Q[i, i] and Q[i, i+1], where the quotient can be 0/0.
};

/// W_2M = P [(Q_s W_M) ⊕ (Q_a W_M)] B, and W_2M+1 = P [A (V_M ⊕ 1) ⊕ V_M] B with V_M = Q_δ W_M.
struct Level {
  std::size_t n;
  Stage sum;         ///< Q_s, or the first M columns of A, whose last is its row edges over √2.
  Stage difference;  ///< Q_a, or Q_δ.
};

/// From the waves of a transform whose ends both equal ρ ≥ 0, and those of half its order.
Level make_level(const std::vector<Wave>& whole, const std::vector<Wave>& half, double rho,
                 const Interpolation& interpolation);

/// The Q that moves the last end: W(a, b) = Q W(a, a), for a ≥ 0. `equal` has the waves of W(a, a).
Stage make_end_stage(const Source& source, const std::vector<Wave>& equal,
                     const Interpolation& interpolation);

}  // namespace xklt::detail::recursive
