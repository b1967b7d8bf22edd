// The basis, the variances and the gains, as SVG.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "derive/eigenbasis.hpp"
#include "derive/variance.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

using std::string;
using Values = std::vector<double>;

constexpr int plot_digits = 18;
constexpr const char* blue = "#1f6fb4";
constexpr const char* sand = "#f3cf9e";
constexpr const char* green = "#2b8a4b";

struct Curve {
  Values y;
  const char* colour;
  string label = {};  ///< Curves with one come in the key.
  bool is_backdrop =
      false;  ///< Broad and pale, so that it shows behind a curve that all but hides it.
};

struct Axis {
  double low, high;
  std::vector<std::pair<double, string>> ticks = {};
};

struct Frame {
  int width, height;
  string title;
  Axis x, y;
  bool has_dots = false;
};

string stroke(const Curve& curve) {
  return fmt::format(R"(stroke="{}" stroke-width="{}" stroke-linejoin="round")", curve.colour,
                     curve.is_backdrop ? 6 : 1.5);
}

string label(double x, double y, const char* anchor, const string& text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     text);
}

string image(int width, int height, const string& title, const string& body) {
  return fmt::format(R"(<svg class="plot" role="img" aria-label="{2}" width="{0}" height="{1}" )"
                     R"(viewBox="0 0 {0} {1}">{3}</svg>)"
                     "\n",
                     width, height, title, body);
}

/// The labelled curves' samples in a row, which starts at (x, y).
string key(const std::vector<Curve>& curves, double x, double y) {
  string text;
  for (const Curve& curve : curves) {
    if (curve.label.empty()) continue;
    text += fmt::format(R"(<path d="M{} {}h22" {}/>)", x, y - 4, stroke(curve)) +
            label(x + 27, y, "start", curve.label);
    x += 50 + 7 * columns(curve.label);
  }
  return text;
}

string chart(const Frame& frame, const Values& xs, const std::vector<Curve>& curves) {
  const double left = frame.y.ticks.empty() ? 10 : 52;
  const double right = frame.width - 12;
  const double top = 24;
  const double bottom = frame.height - (frame.x.ticks.empty() ? 6 : 38);
  const auto share = [](const Axis& axis, double v) {
    return (std::clamp(v, axis.low, axis.high) - axis.low) / (axis.high - axis.low);
  };
  const auto px = [&](double x) { return left + share(frame.x, x) * (right - left); };
  const auto py = [&](double y) { return bottom - share(frame.y, y) * (bottom - top); };
  const auto rule = [](double x0, double y0, double x1, double y1) {
    return fmt::format(R"(<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#ddd"/>)", x0, y0, x1, y1);
  };
  string body = label(left, 14, "start", frame.title) + rule(left, py(0), right, py(0));
  for (const auto& [x, text] : frame.x.ticks) {
    body += rule(px(x), top, px(x), bottom) + label(px(x), bottom + 16, "middle", text);
  }
  for (const auto& [y, text] : frame.y.ticks) {
    body += rule(left, py(y), right, py(y)) + label(left - 6, py(y) + 4, "end", text);
  }
  if (!frame.x.ticks.empty()) {
    body += label((left + right) / 2, bottom + 32, "middle", "ρ") + key(curves, left + 90, 14);
  }
  for (const Curve& curve : curves) {
    string points;
    for (std::size_t k = 0; k < xs.size(); ++k) {
      points += fmt::format("{:.1f},{:.1f} ", px(xs[k]), py(curve.y[k]));
      if (!frame.has_dots || curve.is_backdrop) continue;
      body += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2" fill="{}"/>)", px(xs[k]),
                          py(curve.y[k]), curve.colour);
    }
    body += fmt::format(R"(<polyline points="{}" {}/>)", points, stroke(curve));
  }
  return image(frame.width, frame.height, frame.title, body);
}

/// From 0 to just above the largest value, in round steps.
Axis axis_for(const Values& values) {
  const double most = std::max(std::ranges::max(values), 0.01);
  double step = 0.0002;
  for (int k = 0; step * 6 < most; ++k) step *= k % 3 == 0 ? 2.5 : 2;
  Axis axis{0, step * std::ceil(most / step)};
  for (int k = 0; k * step < axis.high + step / 2; ++k) {
    axis.ticks.emplace_back(k * step, fmt::format("{:g}", k * step));
  }
  return axis;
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
      {rounded(cosines), {{}, sand, "DCT-II", true}}};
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
    for (const auto& [rows, curve] : bases) curves.emplace_back(curve).y = rows[m];
    images[0] = image(820, 24, "Key", key(curves, 10, 16));
    images.push_back(
        chart({205, 120, fmt::format("Row {}", m), {-0.5, n - 0.5}, {-reach, reach}, n <= 16},
              samples, curves));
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
  Axis across{std::min(side, 0) * 1.0, std::max(side, 0) * 1.0};
  for (int k = 0; k <= 5; ++k) {
    across.ticks.emplace_back(side * k / 5.0, fmt::format("{}", side * k / 5.0));
  }
  Axis decades{std::floor(variances.back().back()), std::floor(std::log10(n)) + 1};
  for (int power = static_cast<int>(decades.low); power <= decades.high; ++power) {
    decades.ticks.emplace_back(power, fmt::format("{:g}", std::pow(10, power)));
  }
  std::vector<Curve> curves;
  for (const Values& output : transposed(variances)) {
    if (curves.size() < most_plotted_rows) curves.push_back({output, blue});
  }
  return {
      std::nullopt,
      row_plots(source, cosines),
      chart({620, 300, "Variance", across, decades}, rhos, curves),
      {chart({410, 270, "Gain, dB", across, axis_for(best)}, rhos,
             {{other, sand, "DCT-II", true}, {best, blue, "KLT"}}),
       chart({410, 270, "KLT minus DCT-II, dB", across, axis_for(lead)}, rhos, {{lead, green}})}};
}

}  // namespace xklt
