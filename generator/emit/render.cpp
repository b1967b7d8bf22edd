#include "emit/render.hpp"

#include <stdexcept>

namespace xklt {
namespace {

std::string fill(const std::string& name, Fields fields, bool escaped) {
  for (const auto& [partial, text] : templates()) {
    // The line of a partial's tag keeps its own line end.
    fields.set(partial, kainjow::mustache::partial([line = text.substr(0, text.size() - 1)] {
                 return std::string(line);
               }));
  }
  kainjow::mustache::mustache engine{std::string(templates().at(name))};
  if (!escaped) engine.set_custom_escape([](const std::string& text) { return text; });
  std::string text = engine.render(fields);
  if (!engine.is_valid()) throw std::logic_error(name + ".mustache: " + engine.error_message());
  return text;
}

}  // namespace

std::string render(const std::string& name, const Fields& fields) {
  return fill(name, fields, false);
}

std::string render_html(const std::string& name, const Fields& fields) {
  return fill(name, fields, true);
}

}  // namespace xklt
