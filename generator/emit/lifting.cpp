#include "factor/lifting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "emit/banner.hpp"
#include "emit/integer.hpp"
#include "emit/render.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

std::string statement(const Lift& lift, const std::string& name, char sign) {
  std::vector<std::string> words;
  for (const auto& [source, weight] : lift.addends) {
    words.push_back(words.empty() ? fmt::format("{} * t{}", weight, source)
                                  : fmt::format("{} {} * t{}", weight < 0 ? '-' : '+',
                                                std::abs(weight), source));
  }
  words.back() += ");";
  return wrap(fmt::format("  t{} {}= {}_detail_round(", lift.target, sign, name), words, "      ");
}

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
    for (const Lift& lift : lifts) lines.push_back(statement(lift, name, forward ? '+' : '-'));
  }
  k = 0;
  for (const auto& [value, negated] : forward ? lifting.outputs : samples) {
    lines.push_back(fmt::format("  {} = {}_detail_wrap({}t{});", strided(forward ? 'y' : 'x', k++),
                                name, negated ? "-" : "", value));
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

struct LiftingCost {
  int lifts = 0;
  int multiplications = 0;

  [[nodiscard]] std::string text() const {
    return fmt::format("{} lifts with {} multiplications", lifts, multiplications);
  }
};

LiftingCost cost(const Lifting& lifting) {
  LiftingCost sum;
  for (const Turn& turn : lifting.turns) {
    for (const Lift& lift : turn.lifts) {
      sum.lifts += 1;
      sum.multiplications += static_cast<int>(lift.addends.size());
    }
  }
  return sum;
}

}  // namespace

File lifting_header(const Request& request) {
  std::vector<std::string> lines{
      "Lifting: integers to integers, at the scale of W, and the inverse is exact."};
  std::map<std::string, LiftingCost> costs;
  Fields kernels = empty_list();
  for (const Transform& transform : request.transforms) {
    const Source& source = transform.source;
    const Lifting lifting = factor_into_lifts(source);
    const LiftingError error = lifting_error(lifting, source);
    const std::string cost_text = (costs[transform.tag()] = cost(lifting)).text();
    const std::string error_text = fmt::format("{:.2f} RMS, and at most {:.1f}", error.typical,
                                               std::ceil(10 * error.worst) / 10);
    lines.insert(lines.end(), {describe(source), "  each direction: " + cost_text,
                               "  error of a coefficient: " + error_text});
    Fields fields;
    fields.set("tag", transform.tag());
    fields.set("description", describe(source));
    fields.set("cost", cost_text);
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
    lines.push_back("  each direction: " + sum.text());
    Fields fields;
    fields.set("tag", shape.tag());
    fields.set("cost", sum.text());
    fields.set("width", std::to_string(horizontal.source.n));
    fields.set("height", std::to_string(vertical.source.n));
    fields.set("horizontal", horizontal.tag());
    fields.set("vertical", vertical.tag());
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
