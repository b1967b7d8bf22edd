// The signal runs in level lanes, and each stage is a step to the right.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "factor/bind.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

using std::string;

bool has_matrix(const Factor& factor) { return factor.to || factor.role == Role::rotation; }

/// A colour for each name of a matrix, in turn.
class Palette {
 public:
  const char* of(const Factor& factor) {
    constexpr std::array colours{"#1f6fb4", "#c8442c", "#2b8a4b", "#8a4fb0", "#b07a00", "#00838f"};
    if (!has_matrix(factor)) return "#333333";
    return colours[known_.try_emplace(factor.name, known_.size()).first->second % colours.size()];
  }

 private:
  std::map<string, std::size_t> known_;
};

bool is_open(const Factor& factor) { return factor.to && !factor.to->source.is_bound(); }

/// The factor's matrix, or ones where that depends on an open parameter.
MatrixOf<double> weights(Factor factor) {
  if (is_open(factor)) return MatrixOf<double>(factor.size, std::vector(factor.size, 1.0));
  factor.offset = 0;
  return multiply_out(bind(single(factor)));
}

/// Each name of the stage once, in its colour.
string heading(const Stage& stage, Palette& palette) {
  Texts names;
  for (const Factor& factor : stage) {
    const auto count = std::ranges::count(stage, factor.name, &Factor::name);
    const string label = fmt::format(R"(<font color="{}">{}{}</font>)", palette.of(factor),
                                     count > 1 ? fmt::format("{} × ", count) : "", factor.name);
    if (std::ranges::count(names, label) == 0) names.push_back(label);
  }
  return fmt::format("<{}>", fmt::join(names, "<br/>"));
}

string boxes(const Factorization& product, const char* input) {
  Palette palette;
  string text = fmt::format(
      "  label=\"Abbreviated: above length {}, each stage is one box\";\n"
      "  x [label={}, shape=plaintext];\n  y [shape=plaintext];\n",
      longest_drawn, input);
  string path = "x";
  for (std::size_t s = 0; s < product.stages.size(); ++s) {
    text += fmt::format("  stage{} [shape=box, label={}];\n", s + 1,
                        heading(product.stages[s], palette));
    path += fmt::format(" -> stage{}", s + 1);
  }
  return text + "  " + path + " -> y;\n";
}

/// In inches.
struct Spacing {
  double step;  ///< From one column of points to the next.
  double lane;
  bool has_weights;
};

constexpr double label_height = 0.25;

/// The label at the tail of an edge stands on the edge, at this share of its length.
string label_at(double share, double across, double down) {
  // Graphviz counts this distance in tens of points.
  return fmt::format("labelangle=0, labeldistance={:.2f}", 7.2 * share * std::hypot(across, down));
}

/// What one stage does to each value: lines[i][j] leads from place j to place i.
struct Line {
  double weight = 0;
  const Factor* factor = nullptr;  ///< None where the value passes through.
};

MatrixOf<Line> lines_of(const Stage& stage, int size) {
  MatrixOf<Line> lines(size, std::vector<Line>(size));
  for (int k = 0; k < size; ++k) lines[k][k].weight = 1;
  for (const Factor& factor : stage) {
    const MatrixOf<double> matrix = weights(factor);
    const int count = factor.role == Role::rotation ? 2 : factor.size;
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < count; ++j) {
        const double weight = matrix[place(factor, i)][place(factor, j)];
        lines[factor.offset + place(factor, i)][factor.offset + place(factor, j)] = {
            std::fabs(weight) < 1e-48 ? 0 : weight, &factor};
      }
    }
  }
  return lines;
}

/// The lane of each place after the stage. A butterfly leaves each difference in the lane of the
/// mirrored value, which draws it as the usual crossing. A permutation puts its lanes in order
/// again.
std::vector<int> lanes_after(const Stage& stage, std::vector<int> lanes) {
  for (const Factor& factor : stage) {
    const auto first = lanes.begin() + factor.offset;
    const auto last = first + factor.size;
    if (factor.role == Role::butterfly) std::reverse(last - factor.size / 2, last);
    if (is_permutation(factor.role)) std::sort(first, last);
  }
  return lanes;
}

class Drawing {
 public:
  Drawing(Factorization product, int outputs, Spacing spacing)
      : product_(std::move(product)),
        spacing_(spacing),
        lanes_(1, std::vector<int>(product_.size)) {
    if (product_.stages.empty()) product_.stages.emplace_back();
    std::iota(lanes_[0].begin(), lanes_[0].end(), 0);
    for (const Stage& stage : product_.stages) {
      lines_.push_back(lines_of(stage, product_.size));
      lanes_.push_back(lanes_after(stage, lanes_.back()));
    }
    // From the outputs backwards: a point is needed if a line leads from it to one that is.
    is_needed_.assign(lanes_.size(), std::vector<bool>(product_.size));
    std::fill_n(is_needed_.back().begin(), std::min(outputs, product_.size), true);
    for (std::size_t s = lines_.size(); s-- > 0;) {
      for (int i = 0; i < product_.size; ++i) {
        for (int j = 0; j < product_.size; ++j) {
          if (is_needed_[s + 1][i] && lines_[s][i][j].weight != 0) is_needed_[s][j] = true;
        }
      }
    }
  }

  string text(const char* input) {
    const int last = static_cast<int>(lines_.size());
    string text =
        "  node [shape=point, width=0.06];\n"
        "  edge [arrowhead=none, penwidth=0.8, fontname=Helvetica, fontsize=9];\n" +
        column(0, input);
    for (int s = 1; s <= last; ++s) {
      text += fmt::format("\n{}  stage{} -> stage{} [penwidth=0, weight=100, fontsize=12, {}{}];\n",
                          column(s, s == last ? "y" : nullptr), s - 1, s,
                          label_at(0.5, spacing_.step, 0),
                          product_.stages[s - 1].empty()
                              ? ""
                              : ", taillabel=" + heading(product_.stages[s - 1], palette_));
      for (int i = 0; i < product_.size; ++i) {
        for (int j = 0; j < product_.size; ++j) text += edge(s, i, j);
      }
    }
    return text;
  }

 private:
  /// The points of a column, which an unseen chain holds in the order of their lanes. The first and
  /// the last column have names in their place, with this `letter`.
  [[nodiscard]] string column(int s, const char* letter) const {
    string nodes = fmt::format("  stage{} [style=invis];\n", s);
    Texts chain(product_.size);
    for (int k = 0; k < product_.size; ++k) {
      const string& node = chain[lanes_[s][k]] = fmt::format("n{}_{}", s, k);
      if (letter != nullptr) {
        nodes +=
            fmt::format("  {} [label={}{}, shape=plaintext, margin=0, width=0.5, height={}];\n",
                        node, letter, k, label_height);
      }
      if (!is_needed_[s][k]) nodes += "  " + node + " [style=invis];\n";
    }
    return fmt::format("{}  {{ rank=same; edge [style=invis]; stage{} -> {}; }}\n", nodes, s,
                       fmt::join(chain, " -> "));
  }

  /// From place j before stage s to place i after it. Only level edges pull on the points, and each
  /// lane has one, seen or not, which keeps it straight.
  string edge(int s, int i, int j) {
    const auto [weight, factor] = lines_[s - 1][i][j];
    const int drop = lanes_[s][i] - lanes_[s - 1][j];
    const bool is_seen = weight != 0 && is_needed_[s][i];
    if (!is_seen && drop != 0) return "";
    string style = !is_seen ? "style=invis"
                            : fmt::format("color=\"{}\"{}",
                                          factor != nullptr ? palette_.of(*factor) : "#999999",
                                          weight < 0 ? ", style=dashed" : "");
    if (is_seen && factor != nullptr && !is_permutation(factor->role) && !is_open(*factor)) {
      style += fmt::format(", tooltip=\"{}[{}][{}] = {:.9g}\"", factor->name, i - factor->offset,
                           j - factor->offset, weight);
      if (spacing_.has_weights && has_matrix(*factor)) style += weight_label(*factor, weight, drop);
    }
    return fmt::format("  n{}_{} -> n{}_{} [{}{}{}, weight={}];\n", s - 1, j, s, i, style,
                       s == 1 ? ", tailport=e" : "", s == std::ssize(lines_) ? ", headport=w" : "",
                       drop == 0 ? 100 : 0);
  }

  /// At 1/(n + 1) of their length, the n² lines of a matrix are evenly spaced.
  string weight_label(const Factor& factor, double weight, int drop) {
    const int count = factor.role == Role::rotation ? 2 : factor.size;
    return fmt::format(
        R"(, {}, taillabel=<<table border="0" cellpadding="0" cellspacing="0" bgcolor="white">)"
        R"(<tr><td><font color="{}">&nbsp;{}{:.3f}&nbsp;</font></td></tr></table>>)",
        label_at(1.0 / (count + 1), spacing_.step, drop * spacing_.lane), palette_.of(factor),
        weight < 0 ? "−" : "", std::fabs(weight));
  }

  Factorization product_;
  Spacing spacing_;
  Palette palette_;
  std::vector<MatrixOf<Line>> lines_;         ///< By stage.
  MatrixOf<int> lanes_;                       ///< By column, and then by place.
  std::vector<std::vector<bool>> is_needed_;  ///< Likewise.
};

}  // namespace

bool shows_weights(const Source& source, const Factorization& product) {
  const auto is_large = [](const Factor& factor) { return factor.to && factor.size > 4; };
  return source.is_bound() && source.n <= 8 && product.stages.size() <= 4 &&
         std::ranges::none_of(product.stages, [&](const Stage& stage) {
           return std::ranges::any_of(stage, is_large);
         });
}

string flow_graph(const Subject& subject) {
  const Transform& transform = subject.transform;
  const Factorization product =
      subject.options.tolerance ? choose_stages(transform, subject.options).product
                                : factor(transform.source, subject.options.form, transform.from);
  const bool is_drawn = product.size <= longest_drawn;
  const char* input = subject.options.form != Form::after_dct  ? "x"
                      : transform.from.name.starts_with("DCT") ? "dct"
                                                               : "dst";
  // A few stages get more room each, which keeps their lines from rising steeply.
  const double step = std::clamp(8.0 / (std::ssize(product.stages) + 1), 0.8, 2.0);
  const Spacing spacing = !is_drawn                                  ? Spacing{0.2, 0.45, false}
                          : shows_weights(transform.source, product) ? Spacing{2.6, 0.9, true}
                                                                     : Spacing{step, 0.45, false};
  return fmt::format(
      "digraph klt{0} {{\n  id=klt{0};\n  rankdir=LR;\n  splines=line;\n  nodesep={1:.2f};\n"
      "  ranksep={2:.2f};\n  fontname=Helvetica;\n  node [fontname=Helvetica, "
      "fontsize=12];\n{3}}}\n",
      transform.tag(), spacing.lane - label_height, spacing.step,
      is_drawn
          ? Drawing(product, subject.options.outputs.value_or(product.size), spacing).text(input)
          : boxes(product, input));
}

}  // namespace xklt
