#include "emit/constants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "derive/radicals.hpp"
#include "emit/formula.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

/// The enumerator of rows.mustache.
const char* basis_name(const Block& basis) {
  if (basis.kind != Kind::stationary) return basis.kind == Kind::residual ? "residual" : "reversed";
  if (basis.parity == Parity::none) return "whole";
  return basis.parity == Parity::symmetric ? "sums" : "differences";
}

Fields radical_fields(const Block& block, const std::string& scope) {
  const GiNaC::ex polynomial = characteristic_polynomial(block_matrix(block));
  const Radicals radicals = solve_in_radicals(polynomial);
  std::vector<std::string> lines;
  const auto assign = [&](const std::string& target, const GiNaC::ex& value) {
    lines.push_back(
        wrap("  " + target + " = ", words_of(c_text(formula(value), scope) + ";"), "      "));
  };
  for (const auto& [name, value] : radicals.definitions) {
    assign("const double " + name.get_name(), value);
  }
  for (std::size_t i = 0; i < radicals.roots.size(); ++i) {
    assign(fmt::format("z[{}]", i), radicals.roots[i]);
  }
  Fields fields;
  fields.set("n", std::to_string(block.n));
  fields.set("parity", std::string(name(block.parity)));
  fields.set("odd", block.parity == Parity::symmetric ? "0" : "1");
  fields.set("polynomial", python_text(formula(polynomial.collect(z_symbol()))));
  fields.set("body", fmt::format("{}", fmt::join(lines, "\n")));
  return fields;
}

}  // namespace

Fields language_fields(Language language, const std::string& name) {
  const bool c = language == Language::c;
  Fields fields;
  fields.set("name", name);
  fields.set("inline", c ? "static inline" : "inline");
  fields.set("prefix", c ? name + "_" : "");
  fields.set("std", c ? "" : "std::");
  fields.set("double", c ? "(double)" : "static_cast<double>");
  fields.set("helper", c ? name + "_" : "detail::");
  fields.set("c", c ? "c->" : "c.");
  if (!c) {  // C has these once for each type.
    fields.set("T", "T");
    fields.set("cast", "static_cast<T>");
  }
  return fields;
}

void add_row_fields(Fields& fields, const std::vector<Kernel>& kernels, Language language) {
  std::set<std::pair<int, Parity>> needed;
  int longest = 0;
  bool has_corrections = false;
  for (const Kernel& kernel : kernels) {
    for (const auto& [factor, debts] : kernel.tables) {
      longest = std::max(longest, factor.size);
      has_corrections = has_corrections || factor.from;
      for (const Block& basis : {*factor.to, factor.from.value_or(*factor.to)}) {
        for (const Block& block : stationary_blocks(basis)) needed.emplace(block.n, block.parity);
      }
    }
  }
  Fields radicals = empty_list();
  bool has_numerics = false;
  for (const auto& [n, parity] : needed) {
    const Block block{n, Kind::stationary, parity};
    if (block.degree() > largest_radical_degree) {
      has_numerics = true;
    } else {
      radicals.push_back(radical_fields(block, language == Language::c ? "" : "std::"));
    }
  }
  fields.set("has_tables", longest > 0);
  fields.set("has_radicals", !radicals.is_empty_list());
  fields.set("has_numerics", has_numerics);
  fields.set("has_corrections", has_corrections);
  fields.set("radicals", radicals);
  fields.set("longest", std::to_string(std::max(longest, largest_radical_degree)));
}

Fields table_fields(const Kernel& kernel) {
  Fields list = empty_list();
  for (const auto& [factor, debts] : kernel.tables) {
    Fields table;
    table.set("table", factor.name);
    table.set("purpose", factor.purpose);
    table.set("size", std::to_string(factor.size));
    table.set("to", basis_name(*factor.to));
    table.set("to_n", std::to_string(factor.to->n));
    table.set("from", factor.from ? Fields(basis_name(*factor.from)) : Fields(false));
    table.set("from_n", std::to_string(factor.from ? factor.from->n : 0));
    Fields runs = empty_list();  // Of neighbouring columns that owe the same.
    for (auto begin = debts.begin(); begin != debts.end();) {
      const auto end = std::find_if(begin, debts.end(), [&](Debt debt) { return debt != *begin; });
      Fields run;
      run.set("begin", std::to_string(begin - debts.begin()));
      run.set("end", std::to_string(end - debts.begin()));
      run.set("is_one_column", end - begin == 1);
      run.set("owed", fmt::format("{}{}", begin->minus_sign ? "-sign * " : "",
                                  begin->butterflies == 0
                                      ? ""
                                      : double_literal(root_half(begin->butterflies)) + " * "));
      runs.push_back(run);
      begin = end;
    }
    table.set("runs", runs);
    list.push_back(table);
  }
  return list;
}

}  // namespace xklt
