#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

#include "emit/banner.hpp"
#include "emit/integer.hpp"
#include "emit/render.hpp"
#include "emit/text.hpp"
#include "factor/integer_table.hpp"
#include "graph/integer.hpp"
#include "graph/schedule.hpp"

namespace xklt {
namespace {

struct FixedKernel {
  Transform transform;
  IntegerMatrix table;
  Graph forward;
  Graph inverse;

  [[nodiscard]] int kept() const { return inverse.inputs; }

  /// Whether even rows are symmetric and odd ones antisymmetric, in a table worth a butterfly.
  [[nodiscard]] bool folds() const {
    const Source& source = transform.source;
    return source.n >= 8 && source.folds() && !source.alternates();
  }
};

FixedKernel make_fixed_kernel(const Request& request, const Transform& transform) {
  const IntegerMatrix table = integer_table(transform.source, request.extra_bits);
  const Graph graph =
      first_outputs(integer_graph(table), request.options.outputs.value_or(transform.source.n));
  return {transform, table, graph, transpose(graph)};
}

/// max |M Mᵀ − I| for the table at unit scale, rounded up.
std::string orthogonality_error(const FixedKernel& kernel, int extra_bits) {
  const std::int64_t norm = squared_scale(kernel.transform.source.n, extra_bits);
  return fmt::format("0.{:06}", (gram_error(kernel.table, norm) * 1000000 + norm - 1) / norm);
}

/// Each row between the brackets, on lines of its own.
std::string row_list(const IntegerMatrix& rows, const std::string& indent, const char* open,
                     const char* close) {
  std::vector<std::string> lines;
  for (const auto& row : rows) {
    const std::string text = fmt::format("{}{}{},", open, fmt::join(row, ", "), close);
    lines.push_back(wrap(indent, words_of(text), indent + (*open == 0 ? "" : " ")));
  }
  lines.back().pop_back();
  return fmt::format("{}", fmt::join(lines, "\n"));
}

/// Rows 2p and 2p + 1, entry by entry, as a paired multiply-add takes them.
IntegerMatrix paired(const IntegerMatrix& rows) {
  IntegerMatrix pairs(rows.size() / 2);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (std::size_t i = 0; i < rows.size(); ++i) pairs[i / 2].push_back(rows[i][k]);
  }
  return pairs;
}

/// The first half of the rows, with the even entries of each four before the odd ones.
IntegerMatrix by_parity(IntegerMatrix rows) {
  rows.resize(rows.size() / 2);
  for (auto& row : rows) {
    for (std::size_t k = 0; k < row.size(); k += 4) std::swap(row[k + 1], row[k + 2]);
  }
  return rows;
}

/// Four vectors for a 4-point stage. Each has a pair of entries of row m four times, and then that
/// of row m + 2.
IntegerMatrix spread(const IntegerMatrix& rows) {
  IntegerMatrix vectors(4);
  for (int v = 0; v < 4; ++v) {
    for (int i = 0; i < 16; ++i) vectors[v].push_back(rows[v / 2 + i / 8 * 2][v % 2 * 2 + i % 2]);
  }
  return vectors;
}

/// The body of a 1-D kernel. Outputs from the graph's last up to n are zero.
std::string integer_statements(const Graph& graph, const std::string& name, char in, char out,
                               int n) {
  const auto value = [&](int node) {
    return node < graph.inputs ? fmt::format("{}{}", in, node)
                               : fmt::format("t{}", node - graph.inputs);
  };
  std::vector<std::string> names;
  std::vector<std::string> lines;
  for (const auto& [action, i] : schedule(graph)) {
    if (action != Step::Action::store) names.push_back(value(i));
    if (action == Step::Action::load) {
      lines.push_back(fmt::format("  {} = {};", value(i), strided(in, i)));
    } else if (action == Step::Action::store) {
      lines.push_back(fmt::format("  {} = {}_detail_narrow({}, shift);", strided(out, i), name,
                                  value(graph.outputs[i])));
    } else {
      std::vector<std::string> words;
      for (const Term& term : graph.nodes[i].terms) {
        const int factor = cln::cl_I_to_int(cln::round1(cln::abs(weight(graph, term))));
        const char* sign = words.empty() ? (term.negative ? "-" : "") : term.negative ? "- " : "+ ";
        words.push_back(sign + (factor == 1 ? "" : fmt::format("{} * ", factor)) +
                        value(term.node));
      }
      if (words.empty()) words.emplace_back("0");
      words.back() += ';';
      lines.push_back(wrap(fmt::format("  {} = ", value(i)), words, "      "));
    }
  }
  if (std::ssize(graph.outputs) < n) {
    lines.push_back(fmt::format("  for (int m = {0}; m < {1}; ++m) {2}[m * {2}_stride] = 0;",
                                graph.outputs.size(), n, out));
  }
  return fmt::format("{}\n{}", declaration("int32_t", names), fmt::join(lines, "\n"));
}

Fields kernel_fields(const Request& request, const FixedKernel& kernel) {
  const auto& [transform, table, forward, inverse] = kernel;
  const IntegerMatrix columns = transposed(table);
  const Source& source = transform.source;
  Fields fields;
  fields.set("tag", transform.tag());
  fields.set("n", std::to_string(source.n));
  fields.set("kind", std::string(kind_of(source).name));
  fields.set("rho", source.rho() ? Fields(fraction_text(*source.rho())) : Fields(false));
  fields.set("first", fraction_text(source.first.value.value()));
  fields.set("last", fraction_text(source.last.value.value()));
  fields.set("description", describe(source));
  fields.set("squared_scale", std::to_string(squared_scale(source.n, request.extra_bits)));
  fields.set("error", orthogonality_error(kernel, request.extra_bits));
  fields.set("largest_sum", std::to_string(largest_sum(table, request.extra_bits)));
  fields.set("matrix", row_list(table, "    ", "{", "}"));
  fields.set("json_matrix", row_list(table, "        ", "[", "]"));
  fields.set("transpose", row_list(columns, "    ", "", ""));
  fields.set("flat_matrix", row_list(table, "    ", "", ""));
  fields.set("paired_matrix", row_list(paired(table), "    ", "", ""));
  fields.set("paired_transpose", row_list(paired(columns), "    ", "", ""));
  fields.set("folds", kernel.folds());
  if (kernel.folds()) fields.set("half_transpose", row_list(by_parity(columns), "    ", "", ""));
  fields.set("is_four", source.n == 4);
  if (source.n == 4) {
    fields.set("spread_matrix", row_list(spread(table), "  ", "{", "}"));
    fields.set("spread_transpose", row_list(spread(columns), "  ", "{", "}"));
  }
  fields.set("forward_cost", describe(cost(forward)));
  fields.set("inverse_cost", describe(cost(inverse)));
  fields.set("forward", integer_statements(forward, request.name, 'x', 'y', source.n));
  fields.set("inverse", integer_statements(inverse, request.name, 'y', 'x', source.n));
  fields.set("reads_one", kernel.kept() == 1);
  fields.set("in_block", std::ranges::any_of(request.shapes, [&](const Shape& shape) {
               return shape.horizontal.tag() == kernel.transform.tag() ||
                      shape.vertical.tag() == kernel.transform.tag();
             }));
  return fields;
}

/// The vector code works on powers of two from 4.
int padded(int count) { return static_cast<int>(std::bit_ceil<unsigned>(std::max(count, 4))); }

int log2_of(int n) { return std::countr_zero<unsigned>(n); }

std::string block_cost(const FixedKernel& rows, const FixedKernel& columns,
                       Graph FixedKernel::*graph) {
  return fmt::format("{} operations", columns.transform.source.n * cost(rows.*graph).total() +
                                          rows.kept() * cost(columns.*graph).total());
}

/// Whether AVX2 holds the whole block in one register.
bool is_four(const Shape& shape) {
  return shape.horizontal.source.n == 4 && shape.vertical.source.n == 4;
}

/// Whether AVX2 uses the butterfly in the first inverse stage.
bool unfolds(const FixedKernel& rows, const FixedKernel& columns) {
  return columns.folds() && padded(rows.kept()) >= 8;
}

/// Whether the vector code reads more coefficients than count.
bool is_ragged(const FixedKernel& rows, const FixedKernel& columns) {
  return padded(rows.kept()) > rows.kept() || padded(columns.kept()) > columns.kept();
}

Fields shape_fields(const Shape& shape, const FixedKernel& rows, const FixedKernel& columns,
                    int bits) {
  const int width = shape.horizontal.source.n;
  const int height = shape.vertical.source.n;
  Fields fields;
  fields.set("tag", shape.tag());
  fields.set("horizontal", shape.horizontal.tag());
  fields.set("vertical", shape.vertical.tag());
  for (const auto& [key, number] : {std::pair{"width", width},
                                    {"height", height},
                                    {"kept_width", rows.kept()},
                                    {"kept_height", columns.kept()},
                                    {"padded_width", padded(rows.kept())},
                                    {"padded_height", padded(columns.kept())},
                                    {"forward_column_shift", log2_of(height) + 6 + bits},
                                    {"inverse_column_shift", 7 + bits}}) {
    fields.set(key, std::to_string(number));
  }
  const int offset = log2_of(width) - 9 + bits;
  fields.set("forward_row_shift",
             fmt::format("depth {} {}", offset < 0 ? '-' : '+', std::abs(offset)));
  fields.set("inverse_row_shift", fmt::format("{} - depth", 20 + bits));
  fields.set("is_four", is_four(shape));
  fields.set("folds", unfolds(rows, columns));
  fields.set("zeroes_out", rows.kept() < width || columns.kept() < height);
  fields.set("is_ragged", is_ragged(rows, columns));
  fields.set("operand", is_ragged(rows, columns) ? "whole" : "coefficients");
  fields.set("forward_cost", block_cost(rows, columns, &FixedKernel::forward));
  fields.set("inverse_cost", block_cost(rows, columns, &FixedKernel::inverse));
  return fields;
}

void add_summary(std::vector<std::string>& lines, const FixedKernel& kernel, int extra_bits) {
  const std::string tag = kernel.transform.tag();
  lines.push_back(describe(kernel.transform.source));
  lines.push_back(fmt::format("  forward{}: {}", tag, describe(cost(kernel.forward))));
  lines.push_back(fmt::format("  inverse{}: {}", tag, describe(cost(kernel.inverse))));
  if (kernel.kept() < kernel.transform.source.n) {
    lines.push_back(
        fmt::format("  the first {} coefficients alone; forward zeroes the rest, and inverse does "
                    "not read them",
                    kernel.kept()));
  }
  lines.push_back(
      fmt::format("  error: max |M M' - I| = {}", orthogonality_error(kernel, extra_bits)));
}

}  // namespace

std::vector<File> fixed_point_files(const Request& request) {
  const int bits = request.extra_bits;
  const std::string scale = fmt::format("{} sqrt(N)", 64 << bits);
  std::vector<std::string> lines{
      fmt::format("Fixed point, as in HEVC and VVC: the table M is W scaled by {}.", scale)};
  std::vector<FixedKernel> kernels;
  Fields kernel_list = empty_list();
  for (const Transform& transform : request.transforms) {
    kernels.push_back(make_fixed_kernel(request, transform));
    add_summary(lines, kernels.back(), bits);
    Fields fields = kernel_fields(request, kernels.back());
    fields.set("comma", &transform == &request.transforms.back() ? "" : ",");
    kernel_list.push_back(fields);
  }
  const auto kernel_of = [&](const Transform& transform) -> const FixedKernel& {
    return *std::ranges::find(kernels, transform.tag(),
                              [](const FixedKernel& kernel) { return kernel.transform.tag(); });
  };
  Fields shape_list = empty_list();
  bool has_unfolds = false;
  bool has_ragged = false;
  for (const Shape& shape : request.shapes) {
    const FixedKernel& rows = kernel_of(shape.horizontal);
    const FixedKernel& columns = kernel_of(shape.vertical);
    has_unfolds = has_unfolds || unfolds(rows, columns);
    has_ragged = has_ragged || is_ragged(rows, columns);
    shape_list.push_back(shape_fields(shape, rows, columns, bits));
    lines.push_back(fmt::format("Block {} wide and {} high", rows.transform.source.n,
                                columns.transform.source.n));
    lines.push_back(fmt::format("  forward{}: {}", shape.tag(),
                                block_cost(rows, columns, &FixedKernel::forward)));
    lines.push_back(fmt::format("  inverse{}: {}", shape.tag(),
                                block_cost(rows, columns, &FixedKernel::inverse)));
  }
  Fields fields;
  fields.set("name", request.name);
  fields.set("heading", banner(request, lines));
  fields.set("command", request.command);
  fields.set("format_version", format_version);
  fields.set("extra_bits", std::to_string(bits));
  fields.set("largest_shift", std::to_string(largest_shift(bits)));
  fields.set("kernels", kernel_list);
  fields.set("shapes", shape_list);
  fields.set("has_shapes", !request.shapes.empty());
  fields.set("has_four", std::ranges::any_of(request.shapes, is_four));
  fields.set("has_larger", !std::ranges::all_of(request.shapes, is_four));
  fields.set("has_unfolds", has_unfolds);
  fields.set("has_ragged", has_ragged);
  return {{request.name + ".h", render_header("fixed_header", fields)},
          {request.name + ".json", render("fixed_json", fields)}};
}

}  // namespace xklt
