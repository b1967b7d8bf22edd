#include "measure/search.hpp"

#include <xklt/xklt.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace analyzer {
namespace {

/// In dB. A search that wins less stays where it is.
constexpr double least_improvement = 1e-7;
constexpr double quarter_turn = std::numbers::pi / 2;

Ends tied_ends(double rho, Kind kind) {
  return {kind == Kind::residual ? 0 : rho, kind == Kind::residual_reversed ? 0 : rho};
}

Matrix basis(std::size_t n, Ends ends) {
  Matrix rows = zeros(n, n);
  for (std::size_t m = 0; m < n; ++m) {
    const xklt_status status = xklt_ends_basis_row(n, ends[0], ends[1], m, &rows(m, 0));
    if (status != XKLT_OK) throw std::runtime_error(xklt_status_message(status));
  }
  return rows;
}

using Gain = std::function<double(Ends)>;

/// The gain against the ends of one direction, while the other keeps those that it has.
Gain gain_along(const BlockCovariance& source, std::size_t direction,
                const std::vector<Ends>& ends) {
  const Matrix across = klt(source.sides, ends)[1 - direction];
  return [sums = diagonal_sums(slices(source, direction, across)), n = source.sides[direction]](
             Ends tried) { return coding_gain(sinusoid_variances(sums, basis(n, tried))); };
}

/// Takes the directions in turn, until each is at its best for the other. `improve` says whether
/// it has moved a direction.
void alternate(std::size_t directions, const std::function<bool(std::size_t)>& improve) {
  for (std::size_t turn = 0; turn < (directions == 1 ? 1 : 20); ++turn) {
    if (!improve(turn % 2) && turn > 0) return;
  }
}

/// The top of a function with one peak between `low` and `high`, by golden sections.
Point climb(const std::function<double(double)>& f, double low, double high) {
  const auto at = [&](double x) { return Point{x, f(x)}; };
  constexpr double ratio = std::numbers::phi - 1;
  Point left = at(high - ratio * (high - low));
  Point right = at(low + ratio * (high - low));
  for (int step = 0; step < 20; ++step) {
    if (left.y > right.y) {
      high = right.x;
      right = std::exchange(left, at(high - ratio * (high - low)));
    } else {
      low = left.x;
      left = std::exchange(right, at(low + ratio * (high - low)));
    }
  }
  return left.y > right.y ? left : right;
}

/// The gain against ρ, with its top among the points. The transform moves fastest near ρ = ±1, so
/// the points crowd there.
std::vector<Point> scan(const std::function<double(double)>& gain) {
  constexpr int steps = 32;
  std::vector<Point> curve;
  for (int k = -steps; k <= steps; ++k) {
    const double rho = std::sin(quarter_turn * k / steps);
    curve.push_back({rho, gain(rho)});
  }
  const auto top = std::ranges::max_element(curve, {}, &Point::y);
  const Point peak = climb(gain, (top == curve.begin() ? top : top - 1)->x,
                           (top + 1 == curve.end() ? top : top + 1)->x);
  curve.insert(std::ranges::lower_bound(curve, peak.x, {}, &Point::x), peak);
  return curve;
}

/// The ends are the sines of two angles, which have no bounds to run into.
struct Corner {
  std::array<double, 2> angles;
  double gain;

  [[nodiscard]] Ends ends() const { return {std::sin(angles[0]), std::sin(angles[1])}; }
};

Corner corner_at(const Gain& gain, double first, double last) {
  Corner corner{{first, last}, 0};
  corner.gain = gain(corner.ends());
  return corner;
}

/// The peak near a point, by the simplex method of Nelder and Mead.
Corner ascend(const Gain& gain, const Corner& start) {
  constexpr double reach = 0.15;
  const auto [first, last] = start.angles;
  std::array simplex{start, corner_at(gain, first - reach, last),
                     corner_at(gain, first, last - reach)};
  const auto between = [&](const std::array<double, 2>& a, const Corner& b, double t) {
    return corner_at(gain, std::lerp(a[0], b.angles[0], t), std::lerp(a[1], b.angles[1], t));
  };
  for (int step = 0;; ++step) {
    std::ranges::sort(simplex, std::greater(), &Corner::gain);
    auto& [best, second, worst] = simplex;
    if (best.gain - worst.gain < least_improvement / 100 || step == 200) return best;
    const std::array centre{std::midpoint(best.angles[0], second.angles[0]),
                            std::midpoint(best.angles[1], second.angles[1])};
    const Corner mirrored = between(centre, worst, -1);
    if (mirrored.gain > best.gain) {
      worst = std::ranges::max(mirrored, between(centre, worst, -2), {}, &Corner::gain);
    } else if (mirrored.gain > second.gain) {
      worst = mirrored;
    } else if (const Corner inner = between(centre, worst, 0.5); inner.gain > worst.gain) {
      worst = inner;
    } else {
      second = between(best.angles, second, 0.5);
      worst = between(best.angles, worst, 0.5);
    }
  }
}

/// Climbs from the best of a coarse grid and of the ends so far.
Corner highest_corner(const Gain& gain, Ends ends) {
  constexpr int steps = 3;
  Corner top = corner_at(gain, std::asin(ends[0]), std::asin(ends[1]));
  for (int i = -steps; i <= steps; ++i) {
    for (int k = -steps; k <= steps; ++k) {
      const Corner corner = corner_at(gain, quarter_turn * i / steps, quarter_turn * k / steps);
      if (corner.gain > top.gain + least_improvement) top = corner;
    }
  }
  top = ascend(gain, top);
  // A climb only nears an end of ±1, which would then print as a run of nines.
  for (std::size_t end = 0; end < 2; ++end) {
    auto angles = top.angles;
    angles[end] = std::copysign(quarter_turn, top.ends()[end]);
    const Corner edge = corner_at(gain, angles[0], angles[1]);
    if (std::abs(top.ends()[end]) > 0.9999 && edge.gain > top.gain - least_improvement) top = edge;
  }
  return top;
}

}  // namespace

std::vector<Ends> ends_of(const Rho& rho, Kind kind) {
  std::vector<Ends> ends;
  for (const double r : rho) ends.push_back(tied_ends(r, kind));
  return ends;
}

Separable klt(std::array<std::size_t, 2> sides, const std::vector<Ends>& ends) {
  return {basis(sides[0], ends[0]), ends.size() == 1 ? identity(1) : basis(sides[1], ends[1])};
}

BestRho search_rho(const BlockCovariance& source, Kind kind, Rho start) {
  BestRho best{std::move(start), {}};
  best.curves.resize(best.rho.size());
  alternate(best.rho.size(), [&](std::size_t d) {
    const Gain along = gain_along(source, d, ends_of(best.rho, kind));
    const auto gain = [&](double rho) { return along(tied_ends(rho, kind)); };
    best.curves[d] = scan(gain);
    const Point top = std::ranges::max(best.curves[d], {}, &Point::y);
    const bool moves = top.y > gain(best.rho[d]) + least_improvement;
    if (moves) best.rho[d] = top.x;
    return moves;
  });
  return best;
}

std::vector<Ends> search_ends(const BlockCovariance& source, std::vector<Ends> start) {
  std::vector<Ends> ends = std::move(start);
  alternate(ends.size(), [&](std::size_t d) {
    const Gain gain = gain_along(source, d, ends);
    const Corner top = highest_corner(gain, ends[d]);
    const bool moves = top.gain > gain(ends[d]) + least_improvement;
    if (moves) ends[d] = top.ends();
    return moves;
  });
  return ends;
}

}  // namespace analyzer
