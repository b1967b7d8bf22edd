#include "recursive/stage.hpp"

#include <cassert>
#include <cmath>
#include <numbers>
#include <optional>

namespace xklt::detail::recursive {
namespace {

constexpr double half_pi = std::numbers::pi / 2;

/// A frequency in steps of π/parts, its whole and its fraction apart.
struct Steps {
  long long whole;
  double fraction;  ///< From 0 to 2.
};

/// The modes on one side of a stage: every `spacing`th row of a transform, from row `start` on,
/// times `scale`, and cut to the length M of the stage.
struct Family {
  const std::vector<Wave>& rows;
  std::size_t start;
  std::size_t spacing;
  double scale;
  /// The last end of the source of length M that has these modes. The symmetric rows of order
  /// 2M + 1 are those of no such source.
  std::optional<double> last;

  [[nodiscard]] std::size_t size() const { return (rows.size() - start + spacing - 1) / spacing; }
  [[nodiscard]] const Wave& operator[](std::size_t i) const { return rows[start + i * spacing]; }
};

Family all_rows(const std::vector<Wave>& rows, double last) { return {rows, 0, 1, 1, last}; }

/// The symmetric (0) or antisymmetric (1) rows of a transform with equal ends.
Family branch(const std::vector<Wave>& whole, std::size_t parity, std::optional<double> last) {
  return {whole, parity, 2, std::numbers::sqrt2, last};
}

Steps in_steps(const Family& family, std::size_t i, long long parts) {
  const Mode& mode = family[i].mode;
  const auto order = static_cast<long long>(family.rows.size());
  const long long scaled = mode.index * parts;
  const double rest = static_cast<double>(scaled % order) + mode.offset * parts;
  return {scaled / order, rest / static_cast<double>(order)};
}

/// sin(π/2 · (quarters + rest)), for quarters ≥ 0.
double quarter_sine(long long quarters, double rest) {
  const double value = quarters % 2 == 0 ? std::sin(half_pi * rest) : std::cos(half_pi * rest);
  return quarters % 4 < 2 ? value : -value;
}

/// Entry M − 1 of mode i, ± amplitude · sin ω / |1 − last · e^(iω)|, in a form that keeps its
/// digits. That of a symmetric row of order 2M + 1 is not needed, and entry M takes its place.
double edge(const Family& family, std::size_t i) {
  const auto& [mode, s, c] = family[i];
  const double amplitude = family.scale * (i % 2 == 0 ? mode.amplitude : -mode.amplitude);
  if (!family.last || s == 0) return amplitude;
  const double x = (1 + *family.last) * s, y = (1 - *family.last) * c;
  return amplitude * 2 * s * c / std::sqrt(x * x + y * y);
}

/// sin((ω + ω′)/2), as a sum of positive terms.
double mean_sine(const Wave& a, const Wave& b) { return a.sine * b.cosine + a.cosine * b.sine; }

/// The product of two sinusoids c·sin(ω(k − (M−1)/2) + α) summed over k < M:
/// ½ c c′ [D(ω′−ω) cos(α′−α) − D(ω′+ω) cos(α′+α)], with D(x) = sin(Mx/2)/sin(x/2).
/// For frequencies of P steps of π/M, as `p` and `q` give them, α = π/2 · (1 + P − 2 · phase).
double inner_product(const Wave& a, Steps p, const Wave& b, Steps q, long long m) {
  const auto length = static_cast<double>(m);
  const auto dirichlet = [&](double above, double below) {
    return below == 0 ? length : above / below;
  };
  const double apart = static_cast<double>(p.whole - q.whole) + (p.fraction - q.fraction);
  const double beat = dirichlet(std::sin(half_pi * apart), std::sin(half_pi * apart / length)) *
                      std::cos(half_pi * (apart - 2 * (a.mode.phase - b.mode.phase)));
  const long long whole = p.whole + q.whole;
  const double fraction = p.fraction + q.fraction;
  const double ripple = dirichlet(quarter_sine(whole, fraction), mean_sine(a, b)) *
                        quarter_sine(whole + 1, fraction - 2 * (a.mode.phase + b.mode.phase));
  return a.mode.amplitude * b.mode.amplitude * (beat + ripple) / 2;
}

/// A family, and its places in the tree.
struct Side {
  Family family;
  std::shared_ptr<const Points> points;
};

/// What the stages between families of length M share.
struct Frame {
  long long m;
  const Interpolation& interpolation;
  std::shared_ptr<const Tree> tree;
};

Frame make_frame(std::size_t m, const Interpolation& interpolation) {
  return {static_cast<long long>(m), interpolation,
          std::make_shared<const Tree>(grow_tree(m, interpolation))};
}

double node_product(const Interpolation& interpolation, double place) {
  double product = 1;
  for (std::size_t j = 0; j < interpolation.order; ++j) product *= place - interpolation.nodes[j];
  return product;
}

Side sort_into_leaves(const Family& waves, const Frame& frame) {
  const std::size_t leaves = frame.tree->front().boxes;
  Points points{waves.size(), {}, {}, {}, {}, {}};
  points.first.reserve(leaves + 1);
  for (auto* values : {&points.place, &points.height, &points.edge, &points.far_weight}) {
    values->resize(waves.size() + overrun);
  }
  for (std::size_t i = 0; i < waves.size(); ++i) {
    auto [whole, place] = in_steps(waves, i, static_cast<long long>(leaves));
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
    points.edge[i] = edge(waves, i);
    points.far_weight[i] = points.edge[i] * node_product(frame.interpolation, place);
  }
  points.first.resize(leaves + 1, waves.size());
  for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
    assert(points.first[leaf + 1] - points.first[leaf] <= leaf_span + 2);  // It fits a tile.
  }
  return {waves, std::make_shared<const Points>(std::move(points))};
}

Stage make_stage(const Side& rows, const Side& columns, double factor, const Frame& frame) {
  const auto entry = [&](std::size_t i, std::size_t m) {
    const Wave& row = rows.family[i];
    const Wave& column = columns.family[m];
    const Steps p = in_steps(columns.family, m, frame.m);
    const Steps q = in_steps(rows.family, i, frame.m);
    const double apart = static_cast<double>(p.whole - q.whole) + (p.fraction - q.fraction);
    if (std::fabs(apart) < 0.4) {
      return rows.family.scale * columns.family.scale * inner_product(row, q, column, p, frame.m);
    }
    const double gap = 4 * mean_sine(row, column) * std::sin(half_pi * apart / frame.m);
    return factor * rows.points->edge[i] * columns.points->edge[m] / gap;
  };
  std::vector<double> band(3 * rows.family.size());
  for (std::size_t i = 0; i < rows.family.size(); ++i) {
    for (std::size_t m = i > 0 ? i - 1 : 0; m < std::min(i + 2, columns.family.size()); ++m) {
      band[2 * i + m + 1] = entry(i, m);
    }
  }
  return {frame.tree, rows.points, columns.points, factor, std::move(band)};
}

}  // namespace

std::vector<Wave> waves(const Source& source) {
  const auto n = static_cast<double>(source.n);
  const double step = half_pi / n;
  std::vector<Wave> result;
  result.reserve(source.n);
  for (std::size_t row = 0; row < source.n; ++row) {
    const Mode m = mode(source, row);
    const auto index = static_cast<double>(row);
    result.push_back(
        {m, std::sin(step * (index + m.offset)), std::sin(step * ((n - index) - m.offset))});
  }
  return result;
}

Level make_level(const std::vector<Wave>& whole, const std::vector<Wave>& half, double rho,
                 const Interpolation& interpolation) {
  const Frame frame = make_frame(half.size(), interpolation);
  const Side w = sort_into_leaves(all_rows(half, rho), frame);
  if (whole.size() % 2 == 0) {
    const Side s = sort_into_leaves(branch(whole, 0, 1), frame);
    const Side a = sort_into_leaves(branch(whole, 1, -1), frame);
    return {whole.size(), make_stage(s, w, 1 - rho, frame), make_stage(a, w, -1 - rho, frame)};
  }
  const Side s = sort_into_leaves(branch(whole, 0, std::nullopt), frame);
  const Side a = sort_into_leaves(branch(whole, 1, 0), frame);
  return {whole.size(), make_stage(s, a, 1, frame), make_stage(a, w, -rho, frame)};
}

Stage make_end_stage(const Source& source, const std::vector<Wave>& equal,
                     const Interpolation& interpolation) {
  const Frame frame = make_frame(source.n, interpolation);
  const std::vector<Wave> moved = waves(source);
  return make_stage(sort_into_leaves(all_rows(moved, source.last), frame),
                    sort_into_leaves(all_rows(equal, source.first), frame),
                    source.last - source.first, frame);
}

}  // namespace xklt::detail::recursive
