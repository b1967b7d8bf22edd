// The basis, the variances and the gains, as SVG.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "console/chart.hpp"
#include "derive/eigenbasis.hpp"
#include "derive/variance.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

using console::Curve;
using console::Stroke;
using console::Ticks;
using std::string;
using Points = std::vector<console::Point>;
using Values = std::vector<double>;

constexpr int plot_digits = 18;
constexpr const char* blue = "#1f6fb4";
constexpr const char* sand = "#f3cf9e";
constexpr const char* green = "#2b8a4b";

Points against(const Values& xs, const Values& ys) {
  Points points;
  for (std::size_t k = 0; k < xs.size(); ++k) points.push_back({xs[k], ys[k]});
  return points;
}

/// The source itself if it is bound, and else two examples.
std::vector<std::pair<Source, Curve>> plotted_sources(const Source& source) {
  if (source.is_bound())
    return {{source, {{}, blue, source.covariance || source.follows_rho() ? "KLT" : "These ends"}}};
  const Rational half = Rational(1) / 2;
  if (source.follows_rho()) {
    return {{at_rho(source, half), {{}, green, "KLT, ρ = 0.5"}},
            {at_rho(source, Rational(19) / 20), {{}, blue, "KLT, ρ = 0.95"}}};
  }
  return {{{source.n, {half}, {Rational(1)}}, {{}, green, "Ends 0.5 and 1"}},
          {{source.n, {-half}, {Rational(1)}}, {{}, blue, "Ends −0.5 and 1"}}};
}

std::vector<string> row_plots(const Source& source, const Matrix& cosines) {
  const int n = source.n;
  std::vector<std::pair<MatrixOf<double>, Curve>> bases{
      {rounded(cosines), {{}, sand, "DCT-II", Stroke::backdrop}}};
  for (const auto& [plotted, curve] : plotted_sources(source)) {
    bases.emplace_back(rounded(basis({plotted}, 2 * plot_digits)), curve);
  }
  Values samples;
  for (int k = 0; k < n; ++k) samples.push_back(k);
  double reach = 1.1 * std::sqrt(2.0 / n);
  for (const auto& row : bases.back().first) {
    for (const double entry : row) reach = std::max(reach, std::fabs(entry));
  }
  std::vector<string> images(1);
  for (int m = 0; m < std::min(n, most_plotted_rows); ++m) {
    std::vector<Curve> curves;
    for (const auto& [rows, curve] : bases) {
      curves.emplace_back(curve).points = against(samples, rows[m]);
      if (n <= 16 && curve.stroke == Stroke::line) curves.back().stroke = Stroke::beaded;
    }
    images[0] = console::draw_key(curves);
    images.push_back(console::draw({195,
                                    100,
                                    fmt::format("Row {}", m),
                                    {-0.5, n - 0.5, "", Ticks::none},
                                    {-reach, reach, "", Ticks::none},
                                    curves}));
  }
  return images;
}

/// log₁₀ of each variance, by output, at a ρ from 0 to below 1.
Values log_variances(const Source& source) {
  Values result;
  for (const Block& block : blocks(source)) {
    for (const Real& z : spectrum(block, plot_digits).roots) {
      const Real lambda = variance(source, 0, z);
      result.push_back(cln::double_approx(cln::ln(with_digits(lambda, plot_digits))) /
                       std::log(10));
    }
  }
  std::ranges::sort(result, std::greater());
  return result;
}

}  // namespace

Figures plots(const Source& source) {
  const int n = source.n;
  const Matrix cosines = dct(n, plot_digits);
  if (!source.follows_rho()) return {std::nullopt, row_plots(source, cosines), {}, {}};
  // The side of 0 on which ρ lies. The points crowd towards ±0.99, where the curves bend.
  const int side = source.alternates() ? -1 : 1;
  const int steps = n <= 32 ? 40 : 12;
  Values rhos;
  MatrixOf<double> variances;
  Values best;
  Values other;
  Values lead;
  for (int k = 0; k <= steps; ++k) {
    const Rational rho = Rational(side * 99 * k * (2 * steps - k)) / (100 * steps * steps);
    rhos.push_back(cln::double_approx(rho));
    variances.push_back(log_variances(at_rho(source, cln::abs(rho))));
    best.push_back(cln::double_approx(*klt_gain(at_rho(source, rho), plot_digits)));
    other.push_back(cln::double_approx(*coding_gain(cosines, at_rho(source, rho), plot_digits)));
    lead.push_back(best.back() - other.back());
  }
  const console::Axis across{std::min(side, 0) * 1.0, std::max(side, 0) * 1.0, "ρ"};
  const console::Axis decades{std::floor(variances.back().back()), std::floor(std::log10(n)) + 1,
                              "", Ticks::decades};
  std::vector<Curve> curves;
  for (const Values& output : transposed(variances)) {
    if (curves.size() < most_plotted_rows) curves.push_back({against(rhos, output), blue});
  }
  const auto gain_chart = [&](const char* title, const std::vector<Curve>& gains) {
    return console::draw({390, 260, title, across, console::axis_around(gains), gains});
  };
  return {std::nullopt,
          row_plots(source, cosines),
          console::draw({620, 290, "Variance", across, decades, curves}),
          {gain_chart("Gain, dB", {{against(rhos, other), sand, "DCT-II", Stroke::backdrop},
                                   {against(rhos, best), blue, "KLT"}}),
           gain_chart("KLT minus DCT-II, dB", {{against(rhos, lead), green}})}};
}

}  // namespace xklt
