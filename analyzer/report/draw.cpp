#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/chart.hpp"

namespace analyzer {
namespace {

constexpr int figure_width = 360;
constexpr int figure_height = 250;
constexpr int left = 54;
constexpr int top = 8;
constexpr int plot_width = figure_width - left - 14;
constexpr int plot_height = figure_height - top - 42;

struct Tick {
  double value;
  std::string label;
};

/// Three to six, a step of 1, 2 or 5 times a power of ten apart.
std::vector<Tick> ticks(Range range, bool whole) {
  const double least = std::max((range.high - range.low) / 5.5, whole ? 1.0 : 0.0);
  const double power = std::pow(10, std::floor(std::log10(least)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) {
    if (factor * power >= least) step = factor * power;
  }
  const int decimals = std::max(0, -int(std::floor(std::log10(step) + 1e-9)));
  std::vector<Tick> result;
  for (auto k = long(std::ceil(range.low / step)); double(k) * step <= range.high + 1e-9; ++k) {
    result.push_back({double(k) * step, fmt::format("{:.{}f}", double(k) * step, decimals)});
  }
  return result;
}

/// From the top left corner of the plot.
Point place(const Chart& chart, Point p) {
  return {(p.x - chart.x.low) / (chart.x.high - chart.x.low) * plot_width,
          (chart.y.high - p.y) / (chart.y.high - chart.y.low) * plot_height};
}

std::string axes(const Chart& chart) {
  std::string svg;
  for (const Tick& tick : ticks(chart.x, chart.whole_x)) {
    svg += fmt::format(
        R"(<path class="grid" d="M{0:.1f} {1}v{2}"/><text x="{0:.1f}" y="{3}">{4}</text>)",
        left + place(chart, {tick.value, 0}).x, top, plot_height, top + plot_height + 16,
        tick.label);
  }
  for (const Tick& tick : ticks(chart.y, false)) {
    svg +=
        fmt::format(R"(<path class="grid" d="M{0} {1:.1f}h{2}"/>)"
                    R"(<text class="end" x="{3}" y="{1:.1f}" dy="4">{4}</text>)",
                    left, top + place(chart, {0, tick.value}).y, plot_width, left - 5, tick.label);
  }
  svg += fmt::format(R"(<text x="{}" y="{}">{}</text>)", left + plot_width / 2, figure_height - 6,
                     chart.x_label);
  return svg + fmt::format(R"svg(<text transform="rotate(-90)" x="{}" y="11">{}</text>)svg",
                           -top - plot_height / 2, chart.y_label);
}

/// A dot is a line of no length with round caps. Dots may overhang the edge, and lines are cut.
std::string path(const Chart& chart, const Curve& curve) {
  const bool dots = curve.style.find("dots") != std::string::npos;
  std::string steps;
  for (const Point point : curve.points) {
    const auto [x, y] = place(chart, point);
    if (dots && (x < -1 || x > plot_width + 1 || y < -1 || y > plot_height + 1)) continue;
    steps +=
        fmt::format("{}{:.1f} {:.1f}{}", dots || steps.empty() ? 'M' : 'L', x, y, dots ? "h0" : "");
  }
  return fmt::format(
      R"(<svg x="{}" y="{}" width="{}" height="{}" overflow="{}"><path class="curve {}" d="{}"/></svg>)",
      left, top, plot_width, plot_height, dots ? "visible" : "hidden", curve.style, steps);
}

}  // namespace

std::string draw(const Chart& chart) {
  std::string paths;
  std::string legend;
  for (const Curve& curve : chart.curves) {
    paths += path(chart, curve) + '\n';
    if (curve.label.empty()) continue;
    legend += fmt::format(R"(<li><i class="{}"></i>{}</li>)", curve.style, curve.label);
  }
  return fmt::format(
      R"(<figure><figcaption>{0}</figcaption><svg role="img" aria-label="{0}" viewBox="0 0 {1} {2}">)"
      "\n{3}\n{4}</svg><ul>{5}</ul></figure>",
      chart.title, figure_width, figure_height, axes(chart), paths, legend);
}

}  // namespace analyzer
