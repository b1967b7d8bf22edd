// Pictures by Graphviz's `dot` command.
#pragma once

#include <optional>
#include <string>

namespace xklt {

/// An <svg> element, or nothing if `dot` is not on the PATH or fails.
std::optional<std::string> draw(const std::string& graph);

}  // namespace xklt
