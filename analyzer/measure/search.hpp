// The ρ, or the pair of ends, whose KLT gains most on some blocks.
#pragma once

#include <array>
#include <vector>

#include "measure/covariance.hpp"

namespace analyzer {

/// One for each direction: horizontal, then vertical in a picture.
using Rho = std::vector<double>;

/// The first and the last end of one direction, each in [−1, 1].
using Ends = std::array<double, 2>;

/// The horizontal transform and the vertical one, which for a series is the number 1.
using Separable = std::array<Matrix, 2>;

struct Point {
  double x;
  double y;
};

/// The ends whose KLT has the rows of this kind's KLT, in some order.
std::vector<Ends> ends_of(const Rho& rho, Kind kind);

Separable klt(std::array<std::size_t, 2> sides, const std::vector<Ends>& ends);

struct BestRho {
  Rho rho;
  /// By direction: the gain against ρ, with the other direction at its best.
  std::vector<std::vector<Point>> curves;
};

/// Neither search ends with less gain than it starts with.
BestRho search_rho(const BlockCovariance& source, Kind kind, Rho start);
std::vector<Ends> search_ends(const BlockCovariance& source, std::vector<Ends> start);

}  // namespace analyzer
