// A kernel's graph and its schedule as plain lines, for those who work on a pass or a printer.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "emit/banner.hpp"
#include "emit/integer.hpp"
#include "emit/text.hpp"
#include "graph/schedule.hpp"
#include "inspect/views.hpp"

namespace xklt {
namespace {

/// A graph, with the letters of its inputs and its outputs.
struct Directed {
  const Graph& graph;
  char in;
  char out;

  [[nodiscard]] std::string node(int i) const {
    return fmt::format("{}{}", i < graph.inputs ? in : 't',
                       i < graph.inputs ? i : i - graph.inputs);
  }

  [[nodiscard]] std::string sum(int i, const std::vector<Term>& terms) const {
    std::vector<Addend> addends;
    for (const Term& term : terms) {
      const std::string factor =
          term.constant == Term::one ? "" : fmt::format("k{}", term.constant);
      addends.push_back({term.negative, factor, node(term.node)});
    }
    return sum_statement("  " + node(i) + " = ", addends, "") + '\n';
  }

  [[nodiscard]] std::string output(int m) const {
    return fmt::format("{}{} = {}\n", out, m, node(graph.outputs[m]));
  }
};

std::string node_lines(const Directed& view) {
  const Graph& graph = view.graph;
  std::string text;
  for (int i = graph.inputs; i < std::ssize(graph.nodes); ++i) {
    const auto& [terms, stage] = graph.nodes[i];
    if (!stage.empty() && stage != graph.nodes[i - 1].stage) text += "  # " + stage + '\n';
    text += view.sum(i, terms);
  }
  for (int m = 0; m < std::ssize(graph.outputs); ++m) text += "  " + view.output(m);
  return text;
}

std::string step_lines(const Directed& view) {
  std::string text;
  for (const auto& [action, i] : schedule(view.graph)) {
    text += action == Step::Action::load    ? "  load " + view.node(i) + '\n'
            : action == Step::Action::store ? "  store " + view.output(i)
                                            : view.sum(i, summation_order(view.graph.nodes[i]));
  }
  return text;
}

/// Lifts change their values in place, so they have an order but no graph of their own.
std::string lift_lines(const Source& source) {
  const Lifting lifting = factor_into_lifts(source);
  std::string text = fmt::format("forward: round() divides by 2^{}\n", lifting_bits);
  for (int k = 0; k < source.n; ++k) text += fmt::format("  t{0} = x{0};\n", k);
  for (const Turn& turn : lifting.turns) {
    for (const Lift& lift : turn.lifts) text += lift_statement(lift, "round", true) + '\n';
  }
  for (int m = 0; m < source.n; ++m) {
    const auto& [value, negated] = lifting.outputs[m];
    text += fmt::format("  y{} = {}t{};\n", m, negated ? "-" : "", value);
  }
  return text + "inverse: the same lifts, last first, each subtracted\n";
}

std::pair<Graph, Graph> graphs_of(const Subject& subject) {
  if (subject.arithmetic == Arithmetic::fixed) {
    FixedKernel kernel =
        make_fixed_kernel(subject.transform, subject.options.outputs, subject.extra_bits);
    return {std::move(kernel.forward), std::move(kernel.inverse)};
  }
  Kernel kernel = make_kernel(subject.transform, subject.options);
  return {std::move(kernel.forward), std::move(kernel.inverse)};
}

std::string dump(const Subject& subject, std::string (&lines)(const Directed&)) {
  const Source& source = subject.transform.source;
  std::string text = fmt::format("# {}{}\n", describe(source), subject.transform.along());
  if (subject.arithmetic == Arithmetic::lifting) return text + lift_lines(source);
  const auto [forward, inverse] = graphs_of(subject);
  const int digits = std::min(subject.digits, working_digits / 2);
  text += "constants:\n";
  for (std::size_t i = 0; i < forward.constants.size(); ++i) {
    const auto& [value, member] = forward.constants[i];
    text +=
        fmt::format("  k{} = {}\n", i,
                    !member.empty()                           ? member
                    : subject.arithmetic == Arithmetic::fixed ? fraction_text(cln::round1(value))
                                                              : significant(value, digits));
  }
  return fmt::format("{}forward: {}\n{}inverse: {}\n{}", text, describe(cost(forward)),
                     lines({forward, 'x', 'y'}), describe(cost(inverse)),
                     lines({inverse, 'y', 'x'}));
}

}  // namespace

std::string graph_dump(const Subject& subject) { return dump(subject, node_lines); }
std::string schedule_dump(const Subject& subject) { return dump(subject, step_lines); }

}  // namespace xklt
