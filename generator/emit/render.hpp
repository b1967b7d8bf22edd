// Fills the files of templates/, which are built into the command.
#pragma once

#include <kainjow/mustache.hpp>

#include <map>
#include <string>
#include <string_view>

namespace xklt {

using Fields = kainjow::mustache::data;

inline Fields empty_list() { return {Fields::type::list}; }

/// The text of templates/<name>.mustache, by name. The build writes the definition.
const std::map<std::string, std::string_view>& templates();

/// Fields go in as they are. Any template can include any other as a partial, so no field may
/// have the name of a template.
std::string render(const std::string& name, const Fields& fields);

/// The same for a header, which includes guard.mustache. {{fingerprint}} becomes a hash of the text
/// below the banner, so two headers have the same one if they hold the same code.
std::string render_header(const std::string& name, Fields fields);

/// As `render`, but {{field}} is escaped for HTML and only {{{field}}} goes in as it is.
std::string render_html(const std::string& name, const Fields& fields);

}  // namespace xklt
