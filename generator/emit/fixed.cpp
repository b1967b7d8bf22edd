#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include <algorithm>

#include "emit/banner.hpp"
#include "emit/integer.hpp"
#include "emit/render.hpp"
#include "emit/text.hpp"
#include "emit/variants.hpp"
#include "factor/integer_table.hpp"
#include "graph/integer.hpp"
#include "graph/schedule.hpp"

namespace xklt {
namespace {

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
      std::vector<Addend> addends;
      for (const Term& term : graph.nodes[i].terms) {
        const int factor = cln::cl_I_to_int(cln::round1(cln::abs(weight(graph, term))));
        addends.push_back(
            {term.negative, factor == 1 ? "" : std::to_string(factor), value(term.node)});
      }
      lines.push_back(sum_statement(fmt::format("  {} = ", value(i)), addends));
    }
  }
  if (!reads_past_first(graph)) lines.push_back(fmt::format("  (void){}_stride;", in));
  if (std::ssize(graph.outputs) < n) {
    lines.push_back(fmt::format("  for (int m = {0}; m < {1}; ++m) {2}[m * {2}_stride] = 0;",
                                graph.outputs.size(), n, out));
  }
  return fmt::format("{}\n{}", declaration("int32_t", names), fmt::join(lines, "\n"));
}

/// The keys that say which source a table belongs to.
std::string json_origin(const Source& source) {
  const auto quoted = [](const Rational& value) { return '"' + fraction_text(value) + '"'; };
  if (source.rho()) return R"("rho": )" + quoted(*source.rho());
  const std::string no_rho = "\"rho\": null,\n      ";
  if (!source.covariance) {
    return no_rho + fmt::format(R"("ends": [{}, {}])", quoted(source.first.value.value()),
                                quoted(source.last.value.value()));
  }
  const auto& [coefficients, checksum] = source.covariance->origin();
  if (coefficients.empty()) return no_rho + fmt::format(R"("checksum": "{}")", checksum);
  std::vector<std::string> texts(coefficients.size());
  std::ranges::transform(coefficients, texts.begin(), quoted);
  return no_rho + fmt::format(R"("ar": [{}])", fmt::join(texts, ", "));
}

Fields kernel_fields(const Request& request, const FixedKernel& kernel) {
  const auto& [transform, table, forward, inverse] = kernel;
  const Source& source = transform.source;
  Fields fields;
  fields.set("tag", transform.tag());
  fields.set("n", std::to_string(source.n));
  fields.set("kind", std::string(kind_of(source).name));
  fields.set("origin", json_origin(source));
  fields.set("description", describe(source));
  fields.set("squared_scale", std::to_string(squared_scale(source.n, request.extra_bits)));
  fields.set("error", orthogonality_error(kernel, request.extra_bits));
  fields.set("largest_sum", std::to_string(largest_sum(table, request.extra_bits)));
  fields.set("matrix", row_list(table, "    ", "{", "}"));
  fields.set("json_matrix", row_list(table, "        ", "[", "]"));
  fields.set("forward_cost", describe(kernel.cost_of(forward)));
  fields.set("inverse_cost", describe(kernel.cost_of(inverse)));
  fields.set("kept", std::to_string(kernel.kept()));
  fields.set("drops_outputs", kernel.kept() < std::ssize(table));
  fields.set("loops", kernel.loops());
  if (!kernel.loops()) {
    fields.set("forward", integer_statements(forward, request.name, 'x', 'y', source.n));
    fields.set("inverse", integer_statements(inverse, request.name, 'y', 'x', source.n));
  }
  return fields;
}

std::string block_cost(const FixedKernel& rows, const FixedKernel& columns,
                       Graph FixedKernel::*graph) {
  return fmt::format("{} operations",
                     columns.transform.source.n * rows.cost_of(rows.*graph).total() +
                         rows.kept() * columns.cost_of(columns.*graph).total());
}

simd::Side side_of(const FixedKernel& kernel) {
  return {kernel.transform.tag(), kernel.table, kernel.kept()};
}

void add_summary(std::vector<std::string>& lines, const FixedKernel& kernel, int extra_bits) {
  const std::string tag = kernel.transform.tag();
  lines.push_back(describe(kernel.transform.source));
  lines.push_back(fmt::format("  forward{}: {}", tag, describe(kernel.cost_of(kernel.forward))));
  lines.push_back(fmt::format("  inverse{}: {}", tag, describe(kernel.cost_of(kernel.inverse))));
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

std::string orthogonality_error(const FixedKernel& kernel, int extra_bits) {
  const std::int64_t norm = squared_scale(kernel.transform.source.n, extra_bits);
  return fmt::format("0.{:06}", (gram_error(kernel.table, norm) * 1000000 + norm - 1) / norm);
}

std::vector<File> fixed_point_files(const Request& request) {
  const int bits = request.extra_bits;
  const std::string scale = fmt::format("{} sqrt(N)", 64 << bits);
  std::vector<std::string> lines{
      fmt::format("Fixed point, as in HEVC and VVC: the table M is W scaled by {}.", scale)};
  std::vector<FixedKernel> kernels;
  Fields kernel_list = empty_list();
  for (const Transform& transform : request.transforms) {
    kernels.push_back(make_fixed_kernel(transform, request.options.outputs, bits));
    add_summary(lines, kernels.back(), bits);
    Fields fields = kernel_fields(request, kernels.back());
    fields.set("comma", &transform == &request.transforms.back() ? "" : ",");
    kernel_list.push_back(fields);
  }
  const auto kernel_of = [&](const Transform& transform) -> const FixedKernel& {
    return *std::ranges::find(kernels, transform.tag(),
                              [](const FixedKernel& kernel) { return kernel.transform.tag(); });
  };
  std::vector<simd::Block> blocks;
  for (const Shape& shape : request.shapes) {
    const FixedKernel& rows = kernel_of(shape.horizontal);
    const FixedKernel& columns = kernel_of(shape.vertical);
    blocks.push_back({side_of(rows), side_of(columns), bits});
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
  fields.set("json_command", nlohmann::json(request.command).dump());
  fields.set("format_version", format_version);
  fields.set("extra_bits", std::to_string(bits));
  fields.set("largest_shift", std::to_string(largest_shift(bits)));
  fields.set("kernels", kernel_list);
  if (!blocks.empty()) fields.set("blocks", block_variants(request, blocks));
  fields.set("has_shapes", !request.shapes.empty());
  return {{request.name + ".h", render_header("fixed_header", fields)},
          {request.name + ".json", render("fixed_json", fields)}};
}

}  // namespace xklt
