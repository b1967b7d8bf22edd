// Each place of the signal is a lane, and each stage a step to the right.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "factor/bind.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

using std::string;

/// A colour for each name of a matrix, in turn.
class Palette {
 public:
  const char* of(const Factor& factor) {
    constexpr std::array colours{"#1f6fb4", "#c8442c", "#2b8a4b", "#8a4fb0", "#b07a00", "#00838f"};
    if (!factor.to) return "#333333";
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

/// The points of one column, which an unseen chain holds in order below their heading.
string column(int s, int size, const string& top) {
  string text = fmt::format("  {{ rank=same; edge [style=invis]; {}", top);
  for (int k = 0; k < size; ++k) text += fmt::format(" -> n{}_{}", s, k);
  return text + "; }\n";
}

string lines(const Stage& stage, int s, int size, Palette& palette) {
  MatrixOf<string> styles(size, Texts(size));
  for (int k = 0; k < size; ++k) styles[k][k] = "color=\"#999999\"";
  for (const Factor& factor : stage) {
    const MatrixOf<double> matrix = weights(factor);
    for (int i = 0; i < factor.size; ++i) {
      for (int j = 0; j < factor.size; ++j) {
        string& style = styles[factor.offset + i][factor.offset + j];
        style.clear();
        if (std::fabs(matrix[i][j]) < 1e-48) continue;
        style = fmt::format("color=\"{}\"{}", palette.of(factor),
                            matrix[i][j] < 0 ? ", style=dashed" : "");
        if (is_permutation(factor.role) || is_open(factor)) continue;
        style += fmt::format(", tooltip=\"{}[{}][{}] = {:.9g}\"", factor.name, i, j, matrix[i][j]);
      }
    }
  }
  string text;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      if (i != j && styles[i][j].empty()) continue;
      // Only the straight edges pull on the points, which keeps the lanes level.
      text += fmt::format("  n{}_{} -> n{}_{} [{}, weight={}];\n", s - 1, j, s, i,
                          styles[i][j].empty() ? "style=invis" : styles[i][j], i == j ? 100 : 0);
    }
  }
  return text;
}

string lanes(const Factorization& product, const char* input) {
  const int size = product.size;
  const int last = static_cast<int>(product.stages.size());
  Palette palette;
  string text = "  node [shape=point, width=0.06];\n  edge [arrowhead=none, penwidth=0.8];\n";
  for (int k = 0; k < size; ++k) {
    text += fmt::format(
        "  x{0} [label={2}{0}, shape=plaintext, width=0.4, height=0.25];\n"
        "  y{0} [shape=plaintext, width=0.4, height=0.25];\n"
        "  x{0} -> n0_{0} [weight=100];\n"
        "  n{1}_{0} -> y{0} [weight=100, arrowhead=vee, arrowsize=0.6];\n",
        k, last, input);
  }
  text += "  stage0 [style=invis];\n" + column(0, size, "stage0");
  for (int s = 1; s <= last; ++s) {
    const Stage& stage = product.stages[s - 1];
    text += fmt::format(
        "\n  stage{0} [shape=plain, label={1}];\n  stage{2} -> stage{0} [style=invis];\n", s,
        heading(stage, palette), s - 1);
    text += column(s, size, fmt::format("stage{}", s)) + lines(stage, s, size, palette);
  }
  return text;
}

}  // namespace

string flow_graph(const Subject& subject) {
  const Transform& transform = subject.transform;
  const Factorization product = factor(transform.source, subject.form, transform.from);
  const bool is_drawn = product.size <= longest_drawn;
  const char* input = subject.form != Form::after_dct          ? "x"
                      : transform.from.name.starts_with("DCT") ? "dct"
                                                               : "dst";
  // In inches. A few stages get more room each, which keeps their lines from rising steeply.
  const double step = std::clamp(6.0 / (std::ssize(product.stages) + 2), 0.6, 1.2);
  return fmt::format(
      "digraph klt{0} {{\n  id=klt{0};\n  rankdir=LR;\n  splines=line;\n  nodesep=0.2;\n"
      "  ranksep={1:.2f};\n  fontname=Helvetica;\n  node [fontname=Helvetica, "
      "fontsize=12];\n{2}}}\n",
      transform.tag(), is_drawn ? step : 0.2,
      is_drawn ? lanes(product, input) : boxes(product, input));
}

}  // namespace xklt
