// Writes the page so that no failure harms what was there.
#pragma once

#include <string>
#include <string_view>

namespace analyzer {

/// Refuses, before any work, a place that cannot be written or that holds something not a page.
void check_destination(const std::string& path);

/// A file is replaced whole or not at all. A device or a pipe is written in place.
void save(const std::string& path, std::string_view bytes);

}  // namespace analyzer
