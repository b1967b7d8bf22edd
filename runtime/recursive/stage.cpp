#include "recursive/stage.hpp"

#include <cmath>
#include <numbers>

namespace xklt::detail::recursive {
namespace {

constexpr double half_pi = std::numbers::pi / 2;

/// A frequency in steps of π/parts, its whole and its fraction apart.
struct Steps {
  long long whole;
  double fraction;  ///< From 0 to 2.
};

Steps in_steps(const Mode& mode, long long parts) {
  const long long scaled = mode.index * parts;
  const double rest = static_cast<double>(scaled % mode.order) + mode.offset * parts;
  return {scaled / mode.order, rest / static_cast<double>(mode.order)};
}

/// sin(π/2 · (quarters + rest)), for quarters ≥ 0.
double quarter_sine(long long quarters, double rest) {
  const double value = quarters % 2 == 0 ? std::sin(half_pi * rest) : std::cos(half_pi * rest);
  return quarters % 4 < 2 ? value : -value;
}

/// Entry M − 1 of a mode of order M, 2M or 2M + 1. That of a symmetric mode of order 2M + 1 is not
/// needed, and entry M takes its place.
double edge(const Wave& wave, long long m, double rho) {
  const auto& [mode, s, c] = wave;
  if (mode.order == m) {
    const double nu = (1 - rho) * (1 - rho) + 4 * rho * s * s;
    const double first = mode.amplitude * (nu > 0 ? 2 * s * c / std::sqrt(nu) : 1);
    return mode.index % 2 == 0 ? first : -first;
  }
  const double amplitude = mode.index % 4 < 2 ? mode.amplitude : -mode.amplitude;
  const bool symmetric = mode.index % 2 == 0;
  if (mode.order == 2 * m) return amplitude * (symmetric ? c : s);
  return amplitude * (symmetric ? 1 : 2 * s * c);
}

/// sin((ω + ω′)/2), as a sum of positive terms.
double mean_sine(const Wave& a, const Wave& b) { return a.sine * b.cosine + a.cosine * b.sine; }

/// The product of two sinusoids c·sin(ω(k − (M−1)/2) + α) summed over k < M:
/// ½ c c′ [D(ω′−ω) cos(α′−α) − D(ω′+ω) cos(α′+α)], with D(x) = sin(Mx/2)/sin(x/2).
/// For ω = πP/M and an offset f, α = π/2 · (1 + P − f).
double inner_product(const Wave& a, const Wave& b, long long m) {
  const Steps p = in_steps(a.mode, m);
  const Steps q = in_steps(b.mode, m);
  const auto length = static_cast<double>(m);
  const auto dirichlet = [&](double above, double below) {
    return below == 0 ? length : above / below;
  };
  const double apart = static_cast<double>(p.whole - q.whole) + (p.fraction - q.fraction);
  const double beat = dirichlet(std::sin(half_pi * apart), std::sin(half_pi * apart / length)) *
                      std::cos(half_pi * (apart - (a.mode.offset - b.mode.offset)));
  const long long whole = p.whole + q.whole;
  const double fraction = p.fraction + q.fraction;
  const double ripple = dirichlet(quarter_sine(whole, fraction), mean_sine(a, b)) *
                        quarter_sine(whole + 1, fraction - (a.mode.offset + b.mode.offset));
  return a.mode.amplitude * b.mode.amplitude * (beat + ripple) / 2;
}

/// The modes on one side of a stage.
struct Family {
  const std::vector<Wave>& waves;
  std::shared_ptr<const Points> points;
};

/// What the stages between families of length M share.
struct Frame {
  long long m;
  double rho;
  const Interpolation& interpolation;
  std::shared_ptr<const Tree> tree;
};

Frame make_frame(std::size_t m, double rho, const Interpolation& interpolation) {
  return {static_cast<long long>(m), rho, interpolation,
          std::make_shared<const Tree>(grow_tree(m, interpolation))};
}

double node_product(const Interpolation& interpolation, double place) {
  double product = 1;
  for (std::size_t j = 0; j < interpolation.order; ++j) product *= place - interpolation.nodes[j];
  return product;
}

Family sort_into_leaves(const std::vector<Wave>& waves, const Frame& frame) {
  const std::size_t leaves = frame.tree->front().boxes;
  Points points{waves.size(), {}, {}, {}, {}, {}};
  points.first.reserve(leaves + 1);
  for (auto* values : {&points.place, &points.height, &points.edge, &points.far_weight}) {
    values->resize(waves.size() + overrun);
  }
  for (std::size_t i = 0; i < waves.size(); ++i) {
    auto [whole, place] = in_steps(waves[i].mode, static_cast<long long>(leaves));
    auto leaf = static_cast<std::size_t>(whole);
    if (place > 1 && leaf + 1 < leaves) {
      ++leaf;
      place -= 1;
    }
    // On a node the Lagrange polynomials would be 0/0.
    if (node_product(frame.interpolation, place) == 0) place = std::nextafter(place, 1.0);
    while (points.first.size() <= leaf) points.first.push_back(i);
    points.place[i] = place;
    points.height[i] = height(leaf, leaves, place);
    points.edge[i] = edge(waves[i], frame.m, frame.rho);
    points.far_weight[i] = points.edge[i] * node_product(frame.interpolation, place);
  }
  points.first.resize(leaves + 1, waves.size());
  return {waves, std::make_shared<const Points>(std::move(points))};
}

Stage make_stage(const Family& rows, const Family& columns, double factor, const Frame& frame) {
  const auto entry = [&](std::size_t i, std::size_t m) {
    const Wave& row = rows.waves[i];
    const Wave& column = columns.waves[m];
    const Steps p = in_steps(column.mode, frame.m);
    const Steps q = in_steps(row.mode, frame.m);
    const double apart = static_cast<double>(p.whole - q.whole) + (p.fraction - q.fraction);
    if (std::fabs(apart) < 0.4) return inner_product(row, column, frame.m);
    const double gap = 4 * mean_sine(row, column) * std::sin(half_pi * apart / frame.m);
    return factor * rows.points->edge[i] * columns.points->edge[m] / gap;
  };
  std::vector<double> band(3 * rows.waves.size());
  for (std::size_t i = 0; i < rows.waves.size(); ++i) {
    for (std::size_t m = i > 0 ? i - 1 : 0; m < std::min(i + 2, columns.waves.size()); ++m) {
      band[2 * i + m + 1] = entry(i, m);
    }
  }
  return {frame.tree, rows.points, columns.points, factor, std::move(band)};
}

}  // namespace

std::vector<Wave> waves(const Source& source) {
  std::vector<Wave> result;
  result.reserve(source.n);
  for (std::size_t row = 0; row < source.n; ++row) {
    const Mode m = mode(source, row);
    const double step = half_pi / static_cast<double>(m.order);
    result.push_back({m, std::sin(step * (static_cast<double>(m.index) + m.offset)),
                      std::sin(step * (static_cast<double>(m.order - m.index) - m.offset))});
  }
  return result;
}

std::vector<Wave> branch(const std::vector<Wave>& whole, std::size_t parity) {
  std::vector<Wave> result;
  result.reserve((whole.size() + 1) / 2);
  for (std::size_t row = parity; row < whole.size(); row += 2) {
    result.push_back(whole[row]);
    result.back().mode.amplitude *= std::numbers::sqrt2;
  }
  return result;
}

Level make_level(const std::vector<Wave>& whole, const std::vector<Wave>& half, double rho,
                 const Interpolation& interpolation) {
  const Frame frame = make_frame(half.size(), rho, interpolation);
  const std::vector<Wave> symmetric = branch(whole, 0);
  const std::vector<Wave> antisymmetric = branch(whole, 1);
  const Family w = sort_into_leaves(half, frame);
  const Family s = sort_into_leaves(symmetric, frame);
  const Family a = sort_into_leaves(antisymmetric, frame);
  if (whole.size() % 2 == 0) {
    return {whole.size(), make_stage(s, w, 1 - rho, frame), make_stage(a, w, -1 - rho, frame)};
  }
  return {whole.size(), make_stage(s, a, 1, frame), make_stage(a, w, -rho, frame)};
}

Stage make_residual_stage(const std::vector<Wave>& residual, const std::vector<Wave>& stationary,
                          double rho, const Interpolation& interpolation) {
  const Frame frame = make_frame(stationary.size(), rho, interpolation);
  return make_stage(sort_into_leaves(residual, frame), sort_into_leaves(stationary, frame), -rho,
                    frame);
}

}  // namespace xklt::detail::recursive
