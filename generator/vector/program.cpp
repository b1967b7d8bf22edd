#include "vector/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <stdexcept>

namespace xklt::simd {

Value Program::assign(const std::string& variable, const Value& value, Op type, int width) {
  auto& names = variables_[set.spell(type, std::max(width == 0 ? bits : width, 128))];
  if (std::ranges::find(names, variable) == names.end()) names.push_back(variable);
  if (value != variable) run(variable + " = " + value);
  return variable;
}

Value Program::keep(const std::string& stem, const Value& value, Op type, int width) {
  if (value.find('(') == std::string::npos) return value;
  return assign(stem + std::to_string(counts_[stem]++), value, type, width);
}

Value Program::constant(const std::string& stem, const Value& value) {
  Value& name = constants_[value];
  if (name.empty()) {
    name = stem + std::to_string(counts_[stem]++);
    declare(fmt::format("const {} {} = {}", (*this)(Op::samples), name, value));
  }
  return name;
}

void Program::declare(const std::string& declaration) {
  if (std::ranges::find(declarations_, declaration) == declarations_.end()) {
    declarations_.push_back(declaration);
  }
}

void Program::run(const std::string& statement) {
  statements_.push_back({depth_, statement + ";"});
}

void Program::comment(const std::string& text) { statements_.push_back({depth_, "// " + text}); }

void Program::open(const std::string& heading) {
  statements_.push_back({depth_++, heading + " {"});
}

void Program::close() { statements_.push_back({--depth_, "}"}); }

Value Program::loop(const std::string& counter, const Value& end, int step) {
  if (end == std::to_string(step)) return "";
  const std::string advance = step == 1 ? "++" + counter : fmt::format("{} += {}", counter, step);
  open(fmt::format("for (ptrdiff_t {0} = 0; {0} < {1}; {2})", counter, end, advance));
  return counter;
}

void Program::end_loop(const Value& counter) {
  if (!counter.empty()) close();
}

std::vector<Line> Program::lines() const {
  std::vector<Line> all;
  all.reserve(declarations_.size() + variables_.size() + statements_.size());
  for (const std::string& declaration : declarations_) all.push_back({0, declaration + ";"});
  for (const auto& [type, names] : variables_) {
    // One declaration for each stem.
    std::map<std::string, std::vector<std::string>> by_stem;
    for (const std::string& name : names) {
      by_stem[name.substr(0, name.find_first_of("0123456789"))].push_back(name);
    }
    for (const auto& [stem, alike] : by_stem) {
      all.push_back({0, fmt::format("{} {};", type, fmt::join(alike, ", "))});
    }
  }
  all.insert(all.end(), statements_.begin(), statements_.end());
  return all;
}

Value sum_of(const std::vector<Value>& terms) {
  std::vector<Value> kept;
  int constant = 0;
  for (const Value& term : terms) {
    if (!std::ranges::all_of(term, [](unsigned char c) { return std::isdigit(c) != 0; })) {
      kept.push_back(term);
    } else if (!term.empty()) {
      constant += std::stoi(term);
    }
  }
  if (constant != 0 || kept.empty()) kept.push_back(std::to_string(constant));
  return fmt::format("{}", fmt::join(kept, " + "));
}

Value scaled(const Value& counter, int offset, const Value& factor) {
  const bool is_number = std::isdigit(static_cast<unsigned char>(factor.front())) != 0;
  if (counter.empty() && is_number) return std::to_string(offset * std::stoi(factor));
  if (counter.empty() && offset <= 1) return offset == 0 ? "" : factor;
  Value index = sum_of({counter, std::to_string(offset)});
  if (factor == "1") return index;
  return (index.find(' ') == std::string::npos ? index : "(" + index + ")") + " * " + factor;
}

Value Listing::add_table(const std::string& name, const std::string& comment,
                         const IntegerMatrix& rows) {
  const auto known = std::ranges::find(tables, rows, &Operands::rows);
  if (known != tables.end()) return "@" + known->name;
  if (std::ranges::find(tables, name, &Operands::name) != tables.end()) {
    throw std::logic_error("two vector tables are named " + name);
  }
  tables.push_back({name, comment, rows});
  return "@" + name;
}

Value Listing::add(Routine::Role role, const std::string& name, const std::string& comment,
                   const std::string& parameters, const Program& program) {
  const std::string full = name + "_" + program.set.name;
  if (std::ranges::find(routines, full, &Routine::name) == routines.end()) {
    routines.push_back(
        {role, program.set.name, program.result_type, full, comment, parameters, program.lines()});
  }
  return "@" + full;
}

}  // namespace xklt::simd
