#include "emit/render.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include "emit/text.hpp"

namespace xklt {
namespace {

// By Mustache's rules a line that holds only the tag of a section or a partial vanishes.
// Kainjow 4.1 leaves an empty line for each section that it skips, so it gets to see no line ends
// at all.
constexpr char line_end = '\x1e';

std::string without_line_ends(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const bool is_tag = line.starts_with("{{") && line.find("}}") == line.size() - 2 &&
                        line.find_first_of("#^/!>") == 2;
    result.append(line).append(is_tag ? 0 : 1, line_end);
  }
  return result;
}

std::string fill(const std::string& name, Fields fields, bool escaped) {
  for (const auto& [partial, text] : templates()) {
    fields.set(partial,
               kainjow::mustache::partial([text = text] { return without_line_ends(text); }));
  }
  kainjow::mustache::mustache engine{without_line_ends(templates().at(name))};
  if (!escaped) engine.set_custom_escape([](const std::string& text) { return text; });
  std::string text = engine.render(fields);
  if (!engine.is_valid()) throw std::logic_error(name + ".mustache: " + engine.error_message());
  std::ranges::replace(text, line_end, '\n');
  return text;
}

}  // namespace

std::string render(const std::string& name, const Fields& fields) {
  return fill(name, fields, false);
}

std::string render_header(const std::string& name, Fields fields) {
  fields.set("extension", name == "header_cpp" ? "HPP" : "H");
  // Fifteen hexadecimal digits fit the preprocessor's signed arithmetic.
  const std::string blank(15, '@');
  fields.set("fingerprint", blank);
  std::string text = fill(name, std::move(fields), false);
  const std::uint64_t hash = fnv1a(std::string_view(text).substr(text.find(blank)));
  const std::string digits = fmt::format("{:015x}", hash >> 4);
  for (std::size_t at = 0; (at = text.find(blank, at)) != std::string::npos;) {
    text.replace(at, blank.size(), digits);
  }
  return text;
}

std::string render_html(const std::string& name, const Fields& fields) {
  return fill(name, fields, true);
}

}  // namespace xklt
