#include "emit/banner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "emit/render.hpp"
#include "emit/text.hpp"

namespace xklt {

std::string banner(const Request& request, const std::vector<std::string>& lines) {
  Fields list = empty_list();
  for (const std::string& line : lines) list.push_back(line.empty() ? "" : " " + line);
  Fields fields;
  fields.set("command", request.command);
  fields.set("has_free_ends", std::ranges::any_of(request.transforms, [](const Transform& t) {
               return !t.source.follows_rho();
             }));
  fields.set("lines", list);
  std::string text = render("banner", fields);
  text.pop_back();
  return text;
}

std::string describe(const Source& source) {
  const std::string preset = fmt::format("N = {}, {}", source.n, kind_of(source).name);
  if (!source.is_bound()) return preset + (source.follows_rho() ? ", any rho" : ", any ends");
  if (source.follows_rho()) return preset + ", rho = " + fraction_text(*source.rho());
  const auto known_as = transform_name(source);
  return fmt::format("N = {}, ends {} and {}{}", source.n, fraction_text(*source.first.value),
                     fraction_text(*source.last.value),
                     known_as ? fmt::format(" ({})", *known_as) : "");
}

std::string describe(const Cost& cost) {
  return fmt::format("{} operations ({} add, {} multiply, {} multiply-add)", cost.total(),
                     cost.additions, cost.multiplications, cost.multiply_adds);
}

}  // namespace xklt
