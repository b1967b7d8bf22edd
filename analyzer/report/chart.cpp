#include "report/chart.hpp"

#include <algorithm>
#include <cmath>

namespace analyzer {
namespace {

using console::Chart;
using console::Curve;
using console::Stroke;
using console::Ticks;

/// The page's style sheet sets the colours, for a light and for a dark screen.
std::string colour(std::size_t direction) {
  return direction == 0 ? "var(--first)" : "var(--second)";
}
constexpr const char* dct_colour = "var(--ink)";
constexpr const char* own_colour = "var(--own)";

std::string along(const std::string& label, std::size_t direction, const Rho& rho) {
  if (rho.size() == 1) return label;
  return label + (direction == 0 ? ", horizontal" : ", vertical");
}

Chart chart_of(const char* title, const console::Axis& x, const char* unit,
               const std::vector<Curve>& curves) {
  return {360, 250, title, x, console::axis_around(curves, unit), curves};
}

/// The view closes in on the top of the curves, where they meet the level of the DCT.
Chart gain_chart(const Analysis& analysis, const Score& dct, const Score& lag1) {
  const Score best = analysis.best.value_or(lag1);
  std::vector<Curve> marks;
  const auto add_level = [&](const std::optional<Score>& score, const char* ink, const char* label,
                             Stroke stroke) {
    if (!score) return;
    const double lead = score->gain - dct.gain;
    marks.push_back({{{-1, lead}, {1, lead}}, ink, label, stroke});
  };
  add_level(dct, dct_colour, "DCT-II", Stroke::dashed);
  add_level(analysis.dst7, "var(--dst)", dst7_name(analysis.statistics.tiling), Stroke::dashed);
  add_level(analysis.ends, "var(--faint)", "best ends", Stroke::line);
  add_level(analysis.own, own_colour, "the data's own KLT", Stroke::dashed);
  for (std::size_t d = 0; d < best.rho.size(); ++d) {
    marks.push_back({{{best.rho[d], best.gain - dct.gain}},
                     colour(d),
                     along("best ρ", d, best.rho),
                     Stroke::dots});
  }
  const bool negative = std::min(std::ranges::min(best.rho), std::ranges::min(lag1.rho)) < 0.05;
  Chart chart =
      chart_of("Gain over the DCT against ρ", {negative ? -1.0 : 0.0, 1, "ρ"}, "dB", marks);
  const double span = std::max(chart.y.high - chart.y.low, 0.05);
  chart.y.low -= span;
  chart.y.high += 0.1 * span;
  for (std::size_t d = 0; d < analysis.gain_curves.size(); ++d) {
    Curve curve{{}, colour(d), along("KLT", d, best.rho)};
    for (const auto [rho, gain] : analysis.gain_curves[d])
      curve.points.push_back({rho, gain - dct.gain});
    chart.curves.push_back(curve);
  }
  return chart;
}

Chart correlation_chart(const Analysis& analysis, const Rho& rho) {
  std::vector<Curve> curves;
  for (std::size_t d = 0; d < rho.size(); ++d) {
    Curve measured{{}, colour(d), along("measured", d, rho), Stroke::dots};
    Curve model{{}, colour(d), "AR(1), ρ = " + format_rho(rho[d])};
    for (std::size_t lag = 0; lag < analysis.correlations[d].size(); ++lag) {
      measured.points.push_back({double(lag), analysis.correlations[d][lag]});
      model.points.push_back({double(lag), std::pow(rho[d], lag)});
    }
    curves.push_back(measured);
    curves.push_back(model);
  }
  const auto last_lag = double(std::ranges::max(analysis.statistics.tiling.sides) - 1);
  return chart_of("Correlation, and its model", {0, last_lag, "lag", Ticks::whole}, "correlation",
                  curves);
}

/// In dB over the variances of the reference, rank by rank, or without one over their mean.
std::vector<console::Point> decibels(const Score& score, const Score* reference = nullptr) {
  std::vector<console::Point> points;
  for (std::size_t k = 0; k < score.variances.size(); ++k) {
    const double unit = reference != nullptr ? reference->variances[k] : 1;
    points.push_back({double(k), 10 * std::log10(score.variances[k] / unit)});
  }
  return points;
}

}  // namespace

std::vector<Chart> charts(const Analysis& analysis, const Verdict& verdict) {
  if (!analysis.dct || !analysis.lag1) return {};
  const Score& dct = *analysis.dct;
  std::vector<Chart> result;
  if (analysis.best) result.push_back(gain_chart(analysis, dct, *analysis.lag1));
  result.push_back(correlation_chart(analysis, analysis.lag1->rho));

  // The transforms' variances span tens of dB and differ by tenths, so one chart cannot show both.
  const console::Axis ranks{0, double(dct.variances.size() - 1), "coefficient, by falling variance",
                            Ticks::whole};
  constexpr const char* chosen = "KLT of the command";
  result.push_back(chart_of("Coefficient variances", ranks, "dB over the mean",
                            {{decibels(verdict.chosen), colour(0), chosen}}));
  std::vector<Curve> differences{{decibels(dct, &dct), dct_colour, "DCT-II", Stroke::dashed},
                                 {decibels(verdict.chosen, &dct), colour(0), chosen}};
  if (analysis.own) {
    differences.push_back(
        {decibels(*analysis.own, &dct), own_colour, "the data's own KLT", Stroke::dashed});
  }
  result.push_back(chart_of("Variances less the DCT's", ranks, "dB", differences));
  return result;
}

}  // namespace analyzer
