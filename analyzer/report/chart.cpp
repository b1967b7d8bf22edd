// What each chart of the page shows.
#include "report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace analyzer {
namespace {

std::string colour(std::size_t direction) { return direction == 0 ? "first" : "second"; }

std::string along(const std::string& label, std::size_t direction, const Rho& rho) {
  if (rho.size() == 1) return label;
  return label + (direction == 0 ? ", horizontal" : ", vertical");
}

/// Of all the curves, with a margin.
Range vertical_range(const std::vector<Curve>& curves) {
  Range range{INFINITY, -INFINITY};
  for (const Curve& curve : curves) {
    for (const Point point : curve.points) {
      range = {std::min(range.low, point.y), std::max(range.high, point.y)};
    }
  }
  const double margin = std::max(0.06 * (range.high - range.low), 0.01);
  return {range.low - margin, range.high + margin};
}

/// The view closes in on the top of the curves, where they meet the level of the DCT.
Chart gain_chart(const Analysis& analysis, const Score& dct, const Score& lag1) {
  const Score best = analysis.best.value_or(lag1);
  const bool negative = std::min(std::ranges::min(best.rho), std::ranges::min(lag1.rho)) < 0.05;
  Chart chart{"Gain over the DCT against ρ", "ρ", "dB", {negative ? -1.0 : 0.0, 1}, {}, false, {}};
  const auto add_level = [&](const char* label, const char* style,
                             const std::optional<Score>& score) {
    if (!score) return;
    const double lead = score->gain - dct.gain;
    chart.curves.push_back({label, style, {{-1, lead}, {1, lead}}});
  };
  add_level("DCT-II", "dct dashed", dct);
  add_level(dst7_name(analysis.statistics.tiling), "dst dashed", analysis.dst7);
  add_level("best ends", "ends", analysis.ends);
  add_level("the data's own KLT", "own dashed", analysis.own);
  for (std::size_t d = 0; d < best.rho.size(); ++d) {
    chart.curves.push_back(
        {along("best ρ", d, best.rho), colour(d) + " dots", {{best.rho[d], best.gain - dct.gain}}});
  }
  const Range marks = vertical_range(chart.curves);
  const double span = std::max(marks.high - marks.low, 0.05);
  chart.y = {marks.low - span, marks.high + 0.1 * span};
  for (std::size_t d = 0; d < analysis.gain_curves.size(); ++d) {
    Curve curve{along("KLT", d, best.rho), colour(d), analysis.gain_curves[d]};
    for (Point& point : curve.points) point.y -= dct.gain;
    chart.curves.push_back(curve);
  }
  return chart;
}

Chart correlation_chart(const Analysis& analysis, const Rho& rho) {
  const std::size_t longest = std::ranges::max(analysis.statistics.tiling.sides);
  Chart chart{
      "Correlation, and its model", "lag", "correlation", {0, double(longest - 1)}, {}, true, {}};
  for (std::size_t d = 0; d < rho.size(); ++d) {
    Curve measured{along("measured", d, rho), colour(d) + " dots", {}};
    Curve model{"AR(1), ρ = " + format_rho(rho[d]), colour(d), {}};
    for (std::size_t lag = 0; lag < analysis.correlations[d].size(); ++lag) {
      measured.points.push_back({double(lag), analysis.correlations[d][lag]});
      model.points.push_back({double(lag), std::pow(rho[d], lag)});
    }
    chart.curves.push_back(measured);
    chart.curves.push_back(model);
  }
  chart.y = vertical_range(chart.curves);
  return chart;
}

/// In dB over the variances of the reference, rank by rank, or without one over their mean.
Curve variance_curve(const char* label, const char* style, const Score& score,
                     const Score* reference = nullptr) {
  Curve curve{label, style, {}};
  for (std::size_t k = 0; k < score.variances.size(); ++k) {
    const double unit = reference != nullptr ? reference->variances[k] : 1;
    curve.points.push_back({double(k), 10 * std::log10(score.variances[k] / unit)});
  }
  return curve;
}

Chart variance_chart(const char* title, const char* unit, const std::vector<Curve>& curves) {
  const Range ranks{0, double(curves[0].points.size() - 1)};
  return {title, "coefficient, by falling variance", unit, ranks, vertical_range(curves), true,
          curves};
}

}  // namespace

std::vector<Chart> charts(const Analysis& analysis, const Verdict& verdict) {
  if (!analysis.dct || !analysis.lag1) return {};
  const Score& dct = *analysis.dct;
  std::vector<Chart> result;
  if (analysis.best) result.push_back(gain_chart(analysis, dct, *analysis.lag1));
  result.push_back(correlation_chart(analysis, analysis.lag1->rho));

  // The transforms' variances span tens of dB and differ by tenths, so one chart cannot show both.
  constexpr const char* chosen = "KLT of the command";
  result.push_back(variance_chart("Coefficient variances", "dB over the mean",
                                  {variance_curve(chosen, "first", verdict.chosen)}));
  std::vector<Curve> differences{variance_curve("DCT-II", "dct dashed", dct, &dct),
                                 variance_curve(chosen, "first", verdict.chosen, &dct)};
  if (analysis.own) {
    differences.push_back(variance_curve("the data's own KLT", "own dashed", *analysis.own, &dct));
  }
  result.push_back(variance_chart("Variances less the DCT's", "dB", differences));
  return result;
}

}  // namespace analyzer
