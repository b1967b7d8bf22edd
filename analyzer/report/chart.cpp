// What each chart of the page shows.
#include "report/chart.hpp"

#include <algorithm>
#include <cmath>

#include "report/verdict.hpp"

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
Chart gain_chart(const Analysis& analysis, const Score& dct, const Score& lag1, Blocks blocks) {
  const Score best = analysis.best.value_or(lag1);
  const bool negative = std::min(std::ranges::min(best.rho), std::ranges::min(lag1.rho)) < 0.05;
  Chart chart{"Coding gain against ρ", "ρ", "gain, dB", {negative ? -1.0 : 0.0, 1}, {}, false, {}};
  const auto add_level = [&](const char* label, const char* style, double gain) {
    chart.curves.push_back({label, style, {{-1, gain}, {1, gain}}});
  };
  add_level("DCT-II", "dct dashed", dct.gain);
  if (analysis.dst7) add_level(dst7_name(blocks.kind), "dst dashed", analysis.dst7->gain);
  if (analysis.own) add_level("the data's own KLT", "own dashed", analysis.own->gain);
  for (std::size_t d = 0; d < best.rho.size(); ++d) {
    chart.curves.push_back(
        {along("best ρ", d, best.rho), colour(d) + " dots", {{best.rho[d], best.gain}}});
  }
  const Range marks = vertical_range(chart.curves);
  const double span = std::max(marks.high - marks.low, 0.1);
  chart.y = {std::max(marks.low - span, -0.05 * span), marks.high + 0.1 * span};
  for (std::size_t d = 0; d < analysis.gain_curves.size(); ++d) {
    chart.curves.push_back({along("KLT", d, best.rho), colour(d), analysis.gain_curves[d]});
  }
  return chart;
}

Chart correlation_chart(const Analysis& analysis, const Rho& rho, Blocks blocks) {
  Chart chart{"Measured and modelled correlation",
              "lag",
              "correlation",
              {0, double(blocks.n - 1)},
              {},
              true,
              {}};
  for (std::size_t d = 0; d < rho.size(); ++d) {
    Curve measured{along("measured", d, rho), colour(d) + " dots", {}};
    Curve model{"AR(1), ρ = " + format_rho(rho[d]), colour(d), {}};
    for (std::size_t lag = 0; lag < blocks.n; ++lag) {
      measured.points.push_back({double(lag), analysis.correlations[d][lag]});
      model.points.push_back({double(lag), std::pow(rho[d], lag)});
    }
    chart.curves.push_back(measured);
    chart.curves.push_back(model);
  }
  chart.y = vertical_range(chart.curves);
  return chart;
}

Chart variance_chart(const Analysis& analysis, const Score& chosen) {
  Chart chart{"Coefficient variances",
              "coefficient, by falling variance",
              "dB over the mean",
              {0, double(chosen.variances.size() - 1)},
              {},
              true,
              {}};
  const auto add = [&](const char* label, const char* style, const std::optional<Score>& score) {
    if (!score) return;
    Curve curve{label, style, {}};
    for (const double variance : score->variances) {
      curve.points.push_back({double(curve.points.size()), 10 * std::log10(variance)});
    }
    chart.curves.push_back(curve);
  };
  add("KLT of the command", "first", chosen);
  add("DCT-II", "dct dashed", analysis.dct);
  add("the data's own KLT", "own dashed", analysis.own);
  chart.y = vertical_range(chart.curves);
  return chart;
}

}  // namespace

std::vector<Chart> charts(const Analysis& analysis, Blocks blocks) {
  const auto verdict = judge(analysis, blocks);
  if (!verdict || !analysis.dct || !analysis.lag1) return {};
  std::vector<Chart> result{correlation_chart(analysis, analysis.lag1->rho, blocks),
                            variance_chart(analysis, verdict->chosen)};
  if (analysis.best) {
    result.insert(result.begin(), gain_chart(analysis, *analysis.dct, *analysis.lag1, blocks));
  }
  return result;
}

}  // namespace analyzer
