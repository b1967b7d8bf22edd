#include "console/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace console {
namespace {

struct Tick {
  double value;
  std::string label;
};

std::vector<Tick> ticks_of(const Axis& axis) {
  if (axis.ticks == Ticks::none) return {};
  const double least = std::max((axis.high - axis.low) / 5.5, axis.ticks == Ticks::round ? 0. : 1.);
  const double power = std::pow(10, std::floor(std::log10(least)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) {
    if (factor * power >= least) step = factor * power;
  }
  const int decimals = std::max(0, -int(std::floor(std::log10(step) + 1e-9)));
  std::vector<Tick> ticks;
  for (auto k = long(std::ceil(axis.low / step - 1e-9)); double(k) <= axis.high / step + 1e-9;
       ++k) {
    const double value = double(k) * step;
    ticks.push_back({value, axis.ticks == Ticks::decades
                                ? fmt::format("{:g}", std::pow(10, value))
                                : fmt::format("{:.{}f}", value, decimals)});
  }
  return ticks;
}

/// The part of a chart that the curves fill, in pixels.
struct Plot {
  const Chart& chart;
  int left = chart.y.ticks == Ticks::none ? 8 : 58;
  int top = 8;
  int width = chart.width - left - 14;
  int height = chart.height - top - (chart.x.ticks == Ticks::none ? 8 : 42);

  /// From its top left corner.
  [[nodiscard]] Point place(Point p) const {
    return {(p.x - chart.x.low) / (chart.x.high - chart.x.low) * width,
            (chart.y.high - p.y) / (chart.y.high - chart.y.low) * height};
  }
};

std::string axes(const Plot& plot) {
  const Chart& chart = plot.chart;
  std::string grid;
  std::string words;
  for (const Tick& tick : ticks_of(chart.x)) {
    const double x = plot.left + plot.place({tick.value, 0}).x;
    grid += fmt::format("M{:.1f} {}v{}", x, plot.top, plot.height);
    words += fmt::format(R"(<text x="{:.1f}" y="{}">{}</text>)", x, plot.top + plot.height + 16,
                         tick.label);
  }
  // Without ticks, a line still shows where zero is.
  for (const Tick& tick :
       chart.y.ticks == Ticks::none ? std::vector<Tick>{{0, ""}} : ticks_of(chart.y)) {
    const double y = plot.top + plot.place({0, tick.value}).y;
    grid += fmt::format("M{} {:.1f}h{}", plot.left, y, plot.width);
    words += fmt::format(R"(<text text-anchor="end" x="{}" y="{:.1f}">{}</text>)", plot.left - 5,
                         y + 4, tick.label);
  }
  words += fmt::format(
      R"svg(<text x="{}" y="{}">{}</text><text transform="rotate(-90)" x="{}" y="11">{}</text>)svg",
      plot.left + plot.width / 2, chart.height - 6, chart.x.label, -plot.top - plot.height / 2,
      chart.y.label);
  return fmt::format(R"(<path d="{}" stroke="currentColor" opacity=".15"/>)"
                     R"(<g fill="currentColor" opacity=".75" text-anchor="middle">{}</g>)",
                     grid, words);
}

std::string line_through(const std::vector<Point>& pixels, const Curve& curve) {
  if (curve.stroke == Stroke::dots) return "";
  std::string points;
  for (const auto [x, y] : pixels) points += fmt::format("{:.1f},{:.1f} ", x, y);
  return fmt::format(
      R"(<polyline points="{}" fill="none" style="stroke:{}" stroke-width="{}" stroke-linejoin="round"{}/>)",
      points, curve.colour, curve.stroke == Stroke::backdrop ? 6 : 1.6,
      curve.stroke == Stroke::dashed ? R"( stroke-dasharray="5 4")" : "");
}

std::string dot_at(Point pixel, const Curve& curve) {
  if (curve.stroke != Stroke::dots && curve.stroke != Stroke::beaded) return "";
  return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" style="fill:{}"/>)", pixel.x,
                     pixel.y, curve.stroke == Stroke::dots ? 3.2 : 2, curve.colour);
}

/// Lines are cut at the edge by an inner image, and dots may overhang it.
std::string curves_in(const Plot& plot) {
  std::string lines;
  std::string dots;
  for (const Curve& curve : plot.chart.curves) {
    std::vector<Point> pixels;
    for (const Point point : curve.points) {
      const auto [x, y] = pixels.emplace_back(plot.place(point));
      if (x < -1 || x > plot.width + 1 || y < -1 || y > plot.height + 1) continue;
      dots += dot_at({plot.left + x, plot.top + y}, curve);
    }
    lines += line_through(pixels, curve);
  }
  return fmt::format(
      R"(<svg x="{0}" y="{1}" width="{2}" height="{3}" style="height:{3}px">{4}</svg>{5})",
      plot.left, plot.top, plot.width, plot.height, lines, dots);
}

}  // namespace

std::string draw_key(const std::vector<Curve>& curves) {
  std::string entries;
  for (const Curve& curve : curves) {
    if (curve.label.empty()) continue;
    entries +=
        fmt::format(R"(<span><svg width="26" height="9">{}{}</svg>{}</span>)",
                    line_through({{0, 5}, {20, 5}}, curve), dot_at({10, 5}, curve), curve.label);
  }
  return fmt::format(
      R"(<div style="display:flex;flex-wrap:wrap;gap:0 1em;font:13px/1.5 system-ui,sans-serif">{}</div>)",
      entries);
}

std::string draw(const Chart& chart) {
  const Plot plot{chart};
  const bool small = chart.x.ticks == Ticks::none;
  return fmt::format(
      R"(<div style="display:inline-block;vertical-align:top;width:{0}px;max-width:100%;)"
      R"(font:13px system-ui,sans-serif"><div style="font-size:{3}px;font-weight:600;margin-top:.5em">{2}</div>)"
      R"(<svg role="img" aria-label="{2}" viewBox="0 0 {0} {1}">)"
      "\n{4}\n{5}</svg>{6}</div>",
      chart.width, chart.height, chart.title, small ? 13 : 15, axes(plot), curves_in(plot),
      small ? "" : draw_key(chart.curves));
}

Axis axis_around(const std::vector<Curve>& curves, std::string label) {
  double low = INFINITY;
  double high = -INFINITY;
  for (const Curve& curve : curves) {
    for (const Point point : curve.points) {
      low = std::min(low, point.y);
      high = std::max(high, point.y);
    }
  }
  const double margin = std::max(0.06 * (high - low), 0.01);
  return {low - margin, high + margin, std::move(label)};
}

}  // namespace console
