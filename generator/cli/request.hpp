// From flags to a request. Each function reads a command's flags once, and throws UsageError for a
// bad value and for flags that make no sense together. What it returns needs no further check.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/flags.hpp"
#include "emit/request.hpp"
#include "inspect/inspection.hpp"

namespace xklt {

/// The first three are in the order of Medium.
enum class Format { text, latex, html, json, dot, graph, schedule };

struct ViewRequest {
  std::vector<Subject> subjects;
  Format format;
};

/// Where a command writes: a folder for code, and a file or standard output for a view.
struct Destination {
  std::optional<std::string> path;
  std::string warning = {};  ///< Where the path is hardly what the user meant.
};

Request read_request(const Flags& flags);
Request read_runtime_request(const Flags& flags);
ViewRequest read_view_request(const Flags& flags);
Destination read_destination(const Flags& flags, Command command);

}  // namespace xklt
