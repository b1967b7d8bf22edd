#include "emit/statements.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "emit/text.hpp"
#include "graph/schedule.hpp"

namespace xklt {
namespace {

class Printer {
 public:
  Printer(const Graph& graph, Dialect dialect, char in, char out, std::string vector)
      : graph_(graph),
        dialect_(dialect),
        in_(in),
        out_(out),
        vector_(std::move(vector)),
        names_(graph.nodes.size()) {
    for (int m = 0; m < std::ssize(graph.outputs); ++m) {
      names_[graph.outputs[m]] = fmt::format("{}{}", out, m);
    }
    for (int i = 0, temporaries = 0; i < std::ssize(names_); ++i) {
      if (i < graph.inputs) names_[i] = fmt::format("{}{}", in, i);
      if (names_[i].empty()) names_[i] = fmt::format("t{}", temporaries++);
    }
  }

  /// One statement, or for a sum in Highway one for each operation.
  [[nodiscard]] std::vector<std::string> lines(const Step& step) const {
    if (dialect_ != Dialect::highway || step.action != Step::Action::compute) return {line(step)};
    return highway_sum(names_[step.index], summation_order(graph_.nodes[step.index]));
  }

  [[nodiscard]] bool is_c() const {
    return dialect_ == Dialect::c_float || dialect_ == Dialect::c_double;
  }

  [[nodiscard]] std::string declare_all(const std::vector<Step>& steps) const {
    std::vector<std::string> names;
    for (const Step& step : steps) {
      if (step.action != Step::Action::store) names.push_back(names_[step.index]);
    }
    if (!vector_.empty()) return declaration(vector_, names);
    return declaration(dialect_ == Dialect::c_float ? "float" : "double", names);
  }

 private:
  [[nodiscard]] std::string line(const Step& step) const {
    const int i = step.index;
    const bool highway = dialect_ == Dialect::highway;
    switch (step.action) {
      case Step::Action::load:
        return defining(names_[i]) + (highway ? fmt::format("load({})", i) : strided(in_, i)) + ';';
      case Step::Action::store:
        return highway ? fmt::format("  store({}, {});", i, names_[graph_.outputs[i]])
                       : fmt::format("  {} = {};", strided(out_, i), names_[graph_.outputs[i]]);
      case Step::Action::compute: break;
    }
    return infix_sum(names_[i], summation_order(graph_.nodes[i]));
  }

  [[nodiscard]] std::string defining(const std::string& name) const {
    return (is_c() ? "  " : "  const V ") + name + " = ";
  }

  [[nodiscard]] std::string zero() const {
    if (!vector_.empty()) return "__extension__(" + vector_ + "){0}";
    return dialect_ == Dialect::cpp ? "V{}" : "0";
  }

  [[nodiscard]] std::string constant(const Term& term) const {
    const std::string& member = graph_.constants[term.constant].member;
    if (!member.empty()) return (is_c() ? "c->" : "c.") + member;
    if (dialect_ == Dialect::highway) {
      return fmt::format("TFromD<D>({})", double_literal(graph_.constants[term.constant].value));
    }
    return fmt::format("k[{}]", term.constant);
  }

  [[nodiscard]] std::string infix_sum(const std::string& name,
                                      const std::vector<Term>& terms) const {
    std::vector<Addend> addends;
    addends.reserve(terms.size());
    for (const Term& term : terms) {
      addends.push_back(
          {term.negative, term.constant == Term::one ? "" : constant(term), names_[term.node]});
    }
    return sum_statement(defining(name), addends, ";", zero());
  }

  /// Highway 1.0 has no product of a vector and a scalar, and fuses only where told to.
  [[nodiscard]] std::vector<std::string> highway_sum(const std::string& name,
                                                     const std::vector<Term>& terms) const {
    std::vector<std::string> values;
    std::string sum;
    for (const Term& term : terms) {
      const std::string& value = names_[term.node];
      const bool plain = term.constant == Term::one;
      if (sum.empty() && plain) {
        sum = term.negative ? fmt::format("Neg({})", value) : value;
        continue;
      }
      if (sum.empty()) {
        values.push_back(
            fmt::format("Mul(Set(d, {}{}), {})", term.negative ? "-" : "", constant(term), value));
      } else if (plain) {
        values.push_back(fmt::format("{}({}, {})", term.negative ? "Sub" : "Add", sum, value));
      } else {
        values.push_back(fmt::format("{}(Set(d, {}), {}, {})",
                                     term.negative ? "NegMulAdd" : "MulAdd", constant(term), value,
                                     sum));
      }
      sum = name;
    }
    if (terms.empty()) sum = "Zero(d)";
    if (values.size() <= 1) {
      return {fmt::format("  const V {} = {};", name, values.empty() ? sum : values[0])};
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = fmt::format("  {}{} = {};", i == 0 ? "V " : "", name, values[i]);
    }
    return values;
  }

  const Graph& graph_;
  Dialect dialect_;
  char in_;
  char out_;
  std::string vector_;
  std::vector<std::string> names_;
};

/// The sums of each bundle advance together, an operation at a time.
std::string interleaved(const Graph& graph, const Printer& printer) {
  std::vector<std::string> lines;
  std::string stage;
  for (const std::vector<Step>& bundle : bundles(graph)) {
    std::vector<std::pair<std::size_t, std::string>> turns;
    for (const Step& step : bundle) {
      if (step.action == Step::Action::compute) {
        const std::string& heading = graph.nodes[step.index].stage;
        if (!heading.empty() && heading != stage) lines.push_back("  // " + (stage = heading));
      }
      std::size_t turn = step.action == Step::Action::store ? graph.nodes.size() : 0;
      for (const std::string& line : printer.lines(step)) turns.emplace_back(turn++, line);
    }
    std::ranges::stable_sort(turns, {}, [](const auto& turn) { return turn.first; });
    for (const auto& turn : turns) lines.push_back(turn.second);
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace

std::string statements(const Graph& graph, Dialect dialect, char in, char out,
                       const std::string& vector) {
  const Printer printer(graph, dialect, in, out, vector);
  if (dialect == Dialect::highway) return interleaved(graph, printer);
  const std::vector<Step> steps = schedule(graph);
  std::vector<std::string> lines;
  if (printer.is_c()) lines.push_back(printer.declare_all(steps));
  std::string stage;
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    // A load belongs under the heading of the sum that it feeds.
    const auto next = std::find_if(step, steps.end(),
                                   [](const Step& s) { return s.action != Step::Action::load; });
    if (next != steps.end() && next->action == Step::Action::compute) {
      const std::string& heading = graph.nodes[next->index].stage;
      if (!heading.empty() && heading != stage) lines.push_back("  // " + (stage = heading));
    }
    lines.push_back(printer.lines(*step)[0]);
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace xklt
