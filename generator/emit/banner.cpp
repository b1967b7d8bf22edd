#include "emit/banner.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "emit/render.hpp"
#include "emit/text.hpp"

namespace xklt {
namespace {

/// A paragraph for each transform whose covariance leaves something open or is a little off.
Fields remark_list(const Request& request) {
  Fields list = empty_list();
  for (const Transform& transform : request.transforms) {
    if (!transform.source.covariance) continue;
    for (const std::string& remark : remarks(*transform.source.covariance)) {
      const std::string text =
          fmt::format("N = {}{}. {}", transform.source.n, transform.along(), remark);
      list.push_back(wrap("// ", words_of(text), "// "));
    }
  }
  return list;
}

}  // namespace

std::vector<std::string> remarks(const Covariance& covariance) {
  const std::vector<Mode>& modes = covariance.modes();
  std::vector<std::string> ties;
  for (const auto& [first, last] : covariance.ties()) {
    ties.push_back(fmt::format("{} {} {}", first, last == first + 1 ? "and" : "to", last));
  }
  std::vector<std::string> result;
  if (!ties.empty()) {
    result.push_back(fmt::format(
        "Equal variances leave rows open: outputs {}. Of the rows that would do, each in turn is "
        "the nearest to a row of the DCT-II, and they come in the order of those.",
        fmt::join(ties, "; ")));
  }
  const auto negative =
      std::ranges::count_if(modes, [](const Mode& mode) { return cln::minusp(mode.variance); });
  if (negative > 0) {
    result.push_back(fmt::format(
        "The rounding of the covariance leaves {} just below 0. Such outputs carry nothing.",
        negative == 1 ? "the last variance" : fmt::format("the last {} variances", negative)));
  }
  return result;
}

std::string banner(const Request& request, const std::vector<std::string>& lines) {
  Fields list = empty_list();
  for (const std::string& line : lines) list.push_back(line.empty() ? "" : " " + line);
  Fields fields;
  fields.set("command", request.command);
  bool has_covariance = false;
  bool has_free_ends = false;
  for (const Transform& transform : request.transforms) {
    const Source& source = transform.source;
    has_covariance = has_covariance || source.covariance;
    has_free_ends = has_free_ends || !(source.covariance || source.follows_rho());
  }
  fields.set("subject", has_free_ends    ? "transform of a source with free ends"
                        : has_covariance ? "Karhunen-Loeve transform of a given source"
                                         : "Karhunen-Loeve transform of an AR(1) source");
  fields.set("has_covariance", has_covariance);
  fields.set("has_free_ends", has_free_ends);
  fields.set("remarks", remark_list(request));
  fields.set("lines", list);
  std::string text = render("banner", fields);
  text.pop_back();
  return text;
}

std::string describe(const Source& source) {
  if (source.covariance) {
    const auto& [coefficients, checksum] = source.covariance->origin();
    return coefficients.empty()
               ? fmt::format("N = {}, covariance with checksum {}", source.n, checksum)
               : fmt::format("N = {}, AR({})", source.n, coefficients.size());
  }
  const std::string preset = fmt::format("N = {}, {}", source.n, kind_of(source).name);
  if (!source.is_bound()) return preset + (source.follows_rho() ? ", any rho" : ", any ends");
  if (source.follows_rho()) return preset + ", rho = " + fraction_text(*source.rho());
  const auto known_as = transform_name(source);
  return fmt::format("N = {}, ends {} and {}{}", source.n, fraction_text(*source.first.value),
                     fraction_text(*source.last.value),
                     known_as ? fmt::format(" ({})", *known_as) : "");
}

std::string error_bound(const Kernel& kernel, const KernelOptions& options) {
  return fmt::format("{:.3e}", std::min(kernel.error * 1.0005, options.tolerance.value_or(2)));
}

std::string describe(const Cost& cost) {
  return fmt::format("{} operations ({} add, {} multiply, {} multiply-add)", cost.total(),
                     cost.additions, cost.multiplications, cost.multiply_adds);
}

}  // namespace xklt
