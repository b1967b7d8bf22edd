#include "factor/lifting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "emit/banner.hpp"
#include "emit/blocks.hpp"
#include "emit/integer.hpp"
#include "emit/render.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

/// The inverse is the same lifts, last first, each subtracted.
std::string body(Lifting lifting, const std::string& name, bool forward) {
  std::vector<Lifting::Place> samples(lifting.outputs.size());
  for (int k = 0; k < std::ssize(samples); ++k) samples[k].value = k;
  if (!forward) std::ranges::reverse(lifting.turns);
  std::vector<std::string> lines;
  int k = 0;
  for (const auto& [value, negated] : forward ? samples : lifting.outputs) {
    const std::string input = strided(forward ? 'x' : 'y', k++);
    lines.push_back(fmt::format("  int64_t t{} = {};", value,
                                negated ? "-XKLT_DETAIL_CAST(int64_t)(" + input + ")" : input));
  }
  for (auto& [output, lifts] : lifting.turns) {
    lines.push_back(output < 0 ? "  // butterfly" : fmt::format("  // coefficient {}", output));
    if (!forward) std::ranges::reverse(lifts);
    for (const Lift& lift : lifts)
      lines.push_back(lift_statement(lift, name + "_detail_round", forward));
  }
  k = 0;
  for (const auto& [value, negated] : forward ? lifting.outputs : samples) {
    lines.push_back(fmt::format("  {} = {}_detail_wrap({}t{});", strided(forward ? 'y' : 'x', k++),
                                name, negated ? "-" : "", value));
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

std::string cost_text(const LiftingCost& cost) {
  return fmt::format("{} lifts with {} multiplications", cost.lifts, cost.multiplications);
}

}  // namespace

std::string lift_statement(const Lift& lift, const std::string& round, bool forward) {
  std::vector<Addend> addends;
  addends.reserve(lift.addends.size());
  for (const auto& [source, weight] : lift.addends) {
    addends.push_back({weight < 0, std::to_string(std::abs(weight)), fmt::format("t{}", source)});
  }
  return sum_statement(fmt::format("  t{} {}= {}(", lift.target, forward ? '+' : '-', round),
                       addends, ");");
}

std::string describe(const LiftingError& error) {
  return fmt::format("{:.2f} RMS, and at most {:.1f}", error.typical,
                     std::ceil(10 * error.worst) / 10);
}

File lifting_header(const Request& request) {
  std::vector<std::string> lines{
      "Lifting: integers to integers, at the scale of W, and the inverse is exact."};
  std::map<std::string, LiftingCost> costs;
  Fields kernels = empty_list();
  for (const Transform& transform : request.transforms) {
    const Source& source = transform.source;
    const Lifting lifting = factor_into_lifts(source);
    const LiftingError error = lifting_error(lifting, source);
    const std::string own_cost = cost_text(costs[transform.tag()] = cost(lifting));
    const std::string error_text = describe(error);
    lines.insert(lines.end(), {describe(source), "  each direction: " + own_cost,
                               "  error of a coefficient: " + error_text});
    Fields fields;
    fields.set("tag", transform.tag());
    fields.set("description", describe(source));
    fields.set("cost", own_cost);
    fields.set("error", error_text);
    fields.set("magnitude", fmt::format("{:.0f}", std::ceil(error.magnitude)));
    fields.set("is_single", source.n == 1);
    fields.set("forward", body(lifting, request.name, true));
    fields.set("inverse", body(lifting, request.name, false));
    kernels.push_back(fields);
  }
  Fields shapes = empty_list();
  for (const Shape& shape : request.shapes) {
    const auto& [horizontal, vertical] = shape;
    const auto total = [&](int LiftingCost::*count) {
      return shape.vertical.source.n * (costs[shape.horizontal.tag()].*count) +
             shape.horizontal.source.n * (costs[shape.vertical.tag()].*count);
    };
    const LiftingCost sum{total(&LiftingCost::lifts), total(&LiftingCost::multiplications)};
    lines.push_back(
        fmt::format("Block {} wide and {} high", horizontal.source.n, vertical.source.n));
    lines.push_back("  each direction: " + cost_text(sum));
    Fields fields =
        block_fields(shape, horizontal.source.n, {"int32_t", request.name + "_", "_i32"});
    fields.set("cost", cost_text(sum));
    shapes.push_back(fields);
  }
  Fields fields;
  fields.set("name", request.name);
  fields.set("heading", banner(request, lines));
  fields.set("has_lifts",
             std::ranges::any_of(costs, [](const auto& entry) { return entry.second.lifts > 0; }));
  fields.set("bits", std::to_string(lifting_bits));
  fields.set("half", std::to_string(1 << (lifting_bits - 1)));
  fields.set("kernels", kernels);
  fields.set("shapes", shapes);
  return {request.name + ".h", render_header("lifting_header", fields)};
}

}  // namespace xklt
