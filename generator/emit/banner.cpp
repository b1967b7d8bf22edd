#include "emit/banner.hpp"

#include <cln/rational_io.h>
#include <fmt/format.h>

#include <sstream>

#include "emit/render.hpp"

namespace xklt {

std::string banner(const std::string& command, const std::vector<std::string>& lines) {
  Fields list = empty_list();
  for (const std::string& line : lines) list.push_back(line.empty() ? "" : " " + line);
  Fields fields;
  fields.set("command", command);
  fields.set("lines", list);
  std::string text = render("banner", fields);
  text.pop_back();
  return text;
}

std::string describe(const Transform& transform) {
  std::ostringstream text;
  text << "N = " << transform.n << ", " << name(transform.kind) << ", ";
  if (transform.rho) {
    text << "rho = " << *transform.rho;
  } else {
    text << "any rho";
  }
  return text.str();
}

std::string describe(const Cost& cost) {
  return fmt::format("{} operations ({} add, {} multiply, {} multiply-add)", cost.total(),
                     cost.additions, cost.multiplications, cost.multiply_adds);
}

}  // namespace xklt
