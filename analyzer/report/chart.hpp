// Line charts as inline SVG, which the page's style sheet colours.
#pragma once

#include <string>
#include <vector>

#include "report/verdict.hpp"

namespace analyzer {

/// No text of a chart comes from the user, and none is escaped.
struct Curve {
  std::string label;  ///< Empty for a curve that the legend leaves out.
  std::string style;  ///< Classes of the style sheet. With "dots", the points are not joined.
  std::vector<Point> points;
};

struct Range {
  double low;
  double high;
};

struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  Range x;
  Range y;
  bool whole_x;  ///< Ticks fall on integers.
  std::vector<Curve> curves;
};

/// A figure element. Curves are cut off at the edges of the ranges.
std::string draw(const Chart& chart);

/// Of a signal that has gains: gain against ρ, the correlations, the variances, and how
/// those differ from the DCT's.
std::vector<Chart> charts(const Analysis& analysis, const Verdict& verdict);

}  // namespace analyzer
