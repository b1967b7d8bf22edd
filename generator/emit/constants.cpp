#include "emit/constants.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>

#include "derive/radicals.hpp"
#include "emit/formula.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

std::string scope_of(Language language) { return language == Language::c ? "" : "std::"; }

/// An open end is its parameter, and any other is known.
std::string end_text(const End& end) { return end.value ? "0" : std::string(name(end.parameter)); }

std::vector<std::string> parameters(const Source& source) {
  std::vector<std::string> names;
  if (!source.first.value) names.push_back(end_text(source.first));
  if (!source.last.value && !source.folds()) names.push_back(end_text(source.last));
  return names;
}

/// The emitted function that gives a block's rows, such as "row8_rho_symmetric" or "row4_0_rho".
std::string row_function(const Block& block) {
  const Source& source = block.source;
  std::string text = fmt::format("row{}_{}", source.n, end_text(source.first));
  if (!source.folds()) text += "_" + end_text(source.last);
  return block.parity == Parity::none ? text : fmt::format("{}_{}", text, name(block.parity));
}

/// A call of that function, but for its last argument.
std::string row_call(const Block& block, char index, Language language) {
  const std::string ends = block.source.follows_rho()
                               ? scope_of(language) + "fabs(rho)"
                               : fmt::format("{}", fmt::join(parameters(block.source), ", "));
  return fmt::format("{}({}, {}", row_function(block), index, ends);
}

/// Declares z[], the roots of the polynomial.
std::string radical_lines(const GiNaC::ex& polynomial, const std::string& scope) {
  const Radicals radicals = solve_in_radicals(polynomial);
  const auto words = [&](const GiNaC::ex& value, const char* end) {
    return words_of(c_text(formula(value), scope) + end);
  };
  std::string text;
  for (const auto& [name, value] : radicals.definitions) {
    text += wrap("  const double " + name.get_name() + " = ", words(value, ";"), "      ") + '\n';
  }
  text += "  const double z[] = {\n";
  for (const GiNaC::ex& root : radicals.roots) {
    text += wrap("      ", words(root, ","), "          ") + '\n';
  }
  return text + "  };";
}

Fields basis_fields(const Block& block, Language language) {
  const Source& source = block.source;
  const bool is_whole = block.parity == Parity::none;
  Fields fields;
  fields.set("function", row_function(block));
  fields.set("parameters", fmt::format("double {}", fmt::join(parameters(source), ", double ")));
  fields.set("part", is_whole ? "transform" : fmt::format("{} block", name(block.parity)));
  fields.set("n", std::to_string(source.n));
  fields.set("size", std::to_string(block.degree()));
  fields.set("first", end_text(source.first));
  fields.set("last", end_text(source.last));
  fields.set("output", is_whole ? "i" : block.output(0) == 0 ? "2 * i" : "2 * i + 1");
  fields.set("centre", block.has_centre() ? Fields(std::to_string(source.n / 2)) : Fields(false));
  fields.set("in_radicals", block.degree() <= largest_radical_degree);
  if (block.degree() <= largest_radical_degree) {
    const GiNaC::ex polynomial = characteristic_polynomial(block_matrix(block));
    const std::string text = python_text(formula(polynomial.collect(z_symbol())));
    fields.set("polynomial", wrap(" * ", words_of(text), " *     "));
    fields.set("roots", radical_lines(polynomial, scope_of(language)));
  }
  return fields;
}

/// Neighbouring columns that take in the same pending factor.
Fields column_runs(const std::vector<Pending>& pending) {
  Fields runs = empty_list();
  for (auto begin = pending.begin(); begin != pending.end();) {
    const auto end =
        std::find_if(begin, pending.end(), [&](Pending other) { return other != *begin; });
    Fields run;
    run.set("begin", std::to_string(begin - pending.begin()));
    run.set("end", std::to_string(end - pending.begin()));
    run.set("is_one_column", end - begin == 1);
    run.set("scale", fmt::format("{}{}", begin->minus_sign ? "-sign * " : "",
                                 begin->butterflies == 0
                                     ? ""
                                     : double_literal(root_half(begin->butterflies)) + " * "));
    runs.push_back(run);
    begin = end;
  }
  return runs;
}

/// The sign of ρ falls on a basis's odd columns. Between two bases it cancels, but for the centre
/// sample of an arrowhead.
bool takes_sign(const Factor& factor) {
  return factor.to->source.alternation == Alternation::by_rho &&
         (!factor.from || (factor.role == Role::arrowhead && factor.size % 2 == 0));
}

Fields table_fields(const Table& table, Language language) {
  const Factor& factor = table.factor;
  Fields fields;
  fields.set("table", factor.name);
  fields.set("purpose", factor.purpose);
  fields.set("size", std::to_string(factor.size));
  fields.set("to_row", row_call(*factor.to, 'i', language));
  fields.set("is_correction", factor.from.has_value());
  if (factor.from) {
    fields.set("from_row", row_call(*factor.from, 'j', language));
    fields.set("from_size", std::to_string(factor.from->degree()));
  }
  fields.set("is_arrowhead", factor.role == Role::arrowhead);
  fields.set("takes_sign", takes_sign(factor));
  fields.set("runs", column_runs(table.pending));
  return fields;
}

}  // namespace

Fields language_fields(Language language, const std::string& name) {
  const bool c = language == Language::c;
  Fields fields;
  fields.set("name", name);
  fields.set("inline", "static inline");
  fields.set("prefix", c ? name + "_detail_" : "");
  fields.set("std", scope_of(language));
  fields.set("double", c ? "XKLT_DETAIL_CAST(double)" : "static_cast<double>");
  fields.set("helper", c ? name + "_detail_" : "detail::");
  fields.set("c", c ? "c->" : "c.");
  if (!c) {  // C has these once for each type.
    fields.set("T", "T");
    fields.set("to_T", "static_cast<T>");
  }
  return fields;
}

void add_row_fields(Fields& fields, const std::vector<Kernel>& kernels, Language language) {
  std::map<std::pair<int, std::string>, Block> needed;
  for (const Kernel& kernel : kernels) {
    for (const auto& [factor, pending] : kernel.tables) {
      for (const Block& block : {*factor.to, factor.from.value_or(*factor.to)}) {
        needed.emplace(std::pair(block.source.n, row_function(block)), block);
      }
    }
  }
  Fields bases = empty_list();
  bool has_radicals = false;
  bool has_numerics = false;
  for (const auto& [key, block] : needed) {
    (block.degree() <= largest_radical_degree ? has_radicals : has_numerics) = true;
    bases.push_back(basis_fields(block, language));
  }
  fields.set("has_tables", !needed.empty());
  fields.set("has_radicals", has_radicals);
  fields.set("has_numerics", has_numerics);
  fields.set("bases", bases);
}

void add_table_fields(Fields& fields, const Kernel& kernel, Language language) {
  const Source& source = kernel.transform.source;
  const bool keeps_sign =
      std::ranges::count(kernel.forward.constants, "sign", &Constant::member) > 0;
  bool uses_sign = keeps_sign;
  bool has_corrections = false;
  int longest = 0;
  Fields tables = empty_list();
  for (const Table& table : kernel.tables) {
    uses_sign = uses_sign || takes_sign(table.factor) ||
                std::ranges::any_of(table.pending, &Pending::minus_sign);
    has_corrections = has_corrections || table.factor.from;
    longest = std::max(longest, table.factor.size);
    tables.push_back(table_fields(table, language));
  }
  const std::vector<std::string> names = parameters(source);
  fields.set("parameters", fmt::format("double {}", fmt::join(names, ", double ")));
  fields.set("unused", fmt::format("(void){}", fmt::join(names, ", (void)")));
  fields.set("tables", tables);
  fields.set("has_own_tables", longest > 0);
  fields.set("has_corrections", has_corrections);
  fields.set("longest", std::to_string(longest));
  fields.set("keeps_sign", keeps_sign);
  fields.set("uses_sign", uses_sign);
  fields.set("is_empty", longest == 0 && !keeps_sign);
}

}  // namespace xklt
