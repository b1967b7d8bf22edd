// Line charts for a page, as HTML with inline SVG. They need no style sheet, and their text and
// grid take the colour of the page's text.
#pragma once

#include <string>
#include <vector>

namespace console {

struct Point {
  double x;
  double y;
};

enum class Stroke {
  line,
  dashed,
  dots,      ///< The points are not joined.
  beaded,    ///< A line with a small dot at each point.
  backdrop,  ///< Broad, so that it shows behind a curve that all but hides it.
};

/// No text of a chart may come from the user, since none is escaped.
struct Curve {
  std::vector<Point> points;
  std::string colour;      ///< As CSS writes it.
  std::string label = {};  ///< Curves with one come in the key.
  Stroke stroke = Stroke::line;
};

/// Where an axis has its grid lines and numbers.
enum class Ticks {
  none,
  round,    ///< Three to six, a step of 1, 2 or 5 times a power of ten apart.
  whole,    ///< The same, on integers alone.
  decades,  ///< The same as whole, for values that are logarithms to base 10.
};

struct Axis {
  double low;
  double high;
  std::string label = {};
  Ticks ticks = Ticks::round;
};

struct Chart {
  int width;  ///< In pixels. It shrinks to fit a narrower place.
  int height;
  std::string title;
  Axis x;
  Axis y;
  std::vector<Curve> curves;
};

/// The title, the plot and the key. Curves are cut off at the ends of the axes. A chart without
/// ticks is one of many small ones, and leaves the key to `draw_key`.
std::string draw(const Chart& chart);

/// A sample of each curve that has a label, in lines that wrap.
std::string draw_key(const std::vector<Curve>& curves);

/// An axis that holds the y of all the curves, with a margin.
Axis axis_around(const std::vector<Curve>& curves, std::string label = {});

}  // namespace console
