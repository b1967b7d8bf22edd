#include "emit/header.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "emit/banner.hpp"
#include "emit/blocks.hpp"
#include "emit/butterflies.hpp"
#include "emit/constants.hpp"
#include "emit/lanes.hpp"
#include "emit/statements.hpp"
#include "emit/text.hpp"
#include "graph/schedule.hpp"

namespace xklt {
namespace {

/// The lines of an array's initializer.
std::string literal_list(const std::vector<Real>& values, Dialect dialect) {
  std::vector<std::string> words;
  for (const Real& value : values) {
    if (dialect == Dialect::cpp) {
      words.push_back(
          fmt::format("detail::pick<T>({}, {}),", float_literal(value), double_literal(value)));
    } else {
      words.push_back((dialect == Dialect::c_float ? float_literal : double_literal)(value) + ",");
    }
  }
  return dialect == Dialect::cpp ? fmt::format("    {}", fmt::join(words, "\n    "))
                                 : wrap("    ", words, "    ");
}

Fields direction_fields(const Graph& graph, Dialect dialect, bool forward,
                        const std::string& vector = "") {
  const auto count = [&](bool members) {
    return std::ranges::count_if(graph.constants,
                                 [&](const Constant& c) { return c.member.empty() != members; });
  };
  Fields fields;
  fields.set("direction", forward ? "forward" : "inverse");
  fields.set("in", forward ? "x" : "y");
  fields.set("out", forward ? "y" : "x");
  fields.set("cost", describe(cost(graph)));
  fields.set("uses_literals", count(false) > 0);
  fields.set("uses_members", count(true) > 0);
  fields.set("uses_in_stride", reads_past_first(graph));
  fields.set("uses_out_stride", graph.outputs.size() > 1);
  fields.set("body", statements(graph, dialect, forward ? 'x' : 'y', forward ? 'y' : 'x', vector));
  return fields;
}

Fields vector_kernel_fields(const Kernel& kernel, bool forward, int bits, const std::string& type) {
  return direction_fields(forward ? kernel.forward : kernel.inverse,
                          bits == 32 ? Dialect::c_float : Dialect::c_double, forward, type);
}

Fields kernel_fields(const Kernel& kernel, Dialect dialect) {
  std::vector<Real> literals;
  for (const Constant& constant : kernel.forward.constants) {
    if (constant.member.empty()) literals.push_back(constant.value);
  }
  Fields directions = empty_list();
  directions.push_back(direction_fields(kernel.forward, dialect, true));
  directions.push_back(direction_fields(kernel.inverse, dialect, false));
  Fields fields;
  fields.set("tag", kernel.transform.tag());
  fields.set("description", describe(kernel.transform.source));
  fields.set("directions", directions);
  const bool c = dialect == Dialect::c_float || dialect == Dialect::c_double;
  add_table_fields(fields, kernel, c ? Language::c : Language::cpp);
  fields.set("literals", literals.empty() ? Fields(false) : literal_list(literals, dialect));
  fields.set("scales",
             kernel.scales.empty() ? Fields(false) : literal_list(kernel.scales, dialect));
  fields.set("outputs", std::to_string(kernel.forward.outputs.size()));
  return fields;
}

Fields kernel_list(const std::vector<Kernel>& kernels, Dialect dialect) {
  Fields list = empty_list();
  for (const Kernel& kernel : kernels) list.push_back(kernel_fields(kernel, dialect));
  return list;
}

const Kernel& kernel_of(const std::vector<Kernel>& kernels, const Transform& transform) {
  return *std::ranges::find(kernels, transform.tag(),
                            [](const Kernel& kernel) { return kernel.transform.tag(); });
}

FloatBlock block_of(const std::vector<Kernel>& kernels, const Shape& shape) {
  return {shape.tag(), kernel_of(kernels, shape.horizontal), kernel_of(kernels, shape.vertical)};
}

/// For values of each of the `sizes` in bits.
Fields shape_list(const Request& request, const std::vector<Kernel>& kernels,
                  const std::vector<int>& sizes, const KernelNames& names) {
  Fields list = empty_list();
  for (const Shape& shape : request.shapes) {
    Fields fields = block_fields(shape, kernel_of(kernels, shape.horizontal).inverse.inputs, names);
    Fields types = empty_list();
    for (const int bits : sizes) {
      Fields type("T", bits == 32 ? "float" : "double");
      type.set("bits", fmt::format("f{}", bits));
      if (fills_vectors(block_of(kernels, shape), bits)) types.push_back(type);
    }
    fields.set("vector_types", types);
    fields.set("fills_vectors", types.is_non_empty_list());
    list.push_back(fields);
  }
  return list;
}

std::vector<std::string> summary(const Request& request, const std::vector<Kernel>& kernels) {
  const KernelOptions& options = request.options;
  std::vector<std::string> lines;
  if (options.scaled) {
    lines.emplace_back("Scaled: coefficient m is scales[m] times what forward gives, and inverse");
    lines.emplace_back("takes scales[m] times coefficient m.");
  }
  for (const Kernel& kernel : kernels) {
    const std::string tag = kernel.transform.tag();
    lines.push_back(fmt::format("{}, {} form{}", describe(kernel.transform.source),
                                name(options.form), kernel.transform.along()));
    if (options.form == Form::after_dct) {
      lines.push_back(fmt::format("  x holds the orthonormal {} of the signal, not its samples",
                                  kernel.transform.from.name));
    }
    lines.push_back(fmt::format("  forward{}: {}", tag, describe(cost(kernel.forward))));
    lines.push_back(fmt::format("  inverse{}: {}", tag, describe(cost(kernel.inverse))));
    if (kernel.inverse.inputs < kernel.transform.source.n) {
      lines.push_back(fmt::format("  the first {} coefficients alone; inverse takes the rest as 0",
                                  kernel.inverse.inputs));
    }
    lines.push_back(kernel.error == 0 ? "  error: 0, but for rounding"
                                      : fmt::format("  error: {} in the spectral norm",
                                                    error_bound(kernel, options)));
  }
  for (const Shape& shape : request.shapes) {
    const Kernel& rows = kernel_of(kernels, shape.horizontal);
    const Kernel& columns = kernel_of(kernels, shape.vertical);
    const auto total = [&](Graph Kernel::*graph) {
      return shape.vertical.source.n * cost(rows.*graph).total() +
             rows.inverse.inputs * cost(columns.*graph).total();
    };
    lines.push_back(fmt::format("Block {} wide and {} high", shape.horizontal.source.n,
                                shape.vertical.source.n));
    lines.push_back(
        fmt::format("  forward{}: {} operations", shape.tag(), total(&Kernel::forward)));
    lines.push_back(
        fmt::format("  inverse{}: {} operations", shape.tag(), total(&Kernel::inverse)));
  }
  return lines;
}

bool has_literals(const Kernel& kernel) {
  return !kernel.scales.empty() ||
         std::ranges::count(kernel.forward.constants, "", &Constant::member) > 0;
}

std::vector<Kernel> make_kernels(const Request& request) {
  std::vector<Kernel> kernels;
  kernels.reserve(request.transforms.size());
  for (const Transform& transform : request.transforms) {
    kernels.push_back(make_kernel(transform, request.options));
  }
  return kernels;
}

Fields file_fields(const Request& request, const std::vector<Kernel>& kernels) {
  Fields fields = language_fields(request.language, request.name);
  add_row_fields(fields, kernels, request.language);
  fields.set("heading", banner(request, summary(request, kernels)));
  fields.set("takes_constants", !request.transforms.front().source.is_bound());
  return fields;
}

}  // namespace

File floating_header(const Request& request) {
  const std::vector<Kernel> kernels = make_kernels(request);
  Fields fields = file_fields(request, kernels);
  std::vector<FloatBlock> blocks;
  blocks.reserve(request.shapes.size());
  for (const Shape& shape : request.shapes) blocks.push_back(block_of(kernels, shape));
  add_vector_fields(fields, request, blocks, vector_kernel_fields);
  if (request.language == Language::cpp) {
    fields.set("shapes", shape_list(request, kernels, {32, 64}, {"V", "", ""}));
    fields.set("kernels", kernel_list(kernels, Dialect::cpp));
    fields.set("has_literals", std::ranges::any_of(kernels, has_literals));
    return {request.name + ".hpp", render_header("header_cpp", fields)};
  }
  Fields types = empty_list();
  for (const Dialect dialect : {Dialect::c_float, Dialect::c_double}) {
    const int bits = dialect == Dialect::c_float ? 32 : 64;
    const KernelNames names{bits == 32 ? "float" : "double", request.name + "_",
                            fmt::format("_f{}", bits)};
    Fields type("T", names.value_type);
    type.set("to_T", bits == 32 ? "XKLT_DETAIL_CAST(float)" : "");
    type.set("bits", fmt::format("f{}", bits));
    type.set("kernels", kernel_list(kernels, dialect));
    type.set("shapes", shape_list(request, kernels, {bits}, names));
    types.push_back(type);
  }
  fields.set("types", types);
  return {request.name + ".h", render_header("header_c", fields)};
}

std::vector<File> runtime_sources(const std::vector<Transform>& transforms,
                                  const std::string& command) {
  const Request request{"xklt", Language::cpp, Arithmetic::floating, transforms, {}, {}, 0,
                        {},     command};
  const std::vector<Kernel> kernels = make_kernels(request);
  Fields fields = file_fields(request, kernels);
  fields.set("command", command);
  fields.set("inline", "inline");
  fields.set("kernels", kernel_list(kernels, Dialect::highway));
  return {{"phase.hpp", render("runtime_phase", fields)},
          {"butterflies-inl.hpp", butterfly_source(command)},
          {"sizes.hpp", render("runtime_sizes", fields)},
          {"constants.hpp", render("runtime_constants_hpp", fields)},
          {"constants.cpp", render("runtime_constants_cpp", fields)},
          {"kernels-inl.hpp", render("runtime_kernels", fields)}};
}

}  // namespace xklt
