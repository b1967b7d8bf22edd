// Output that is whole or not there at all.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "emit/request.hpp"

namespace xklt {

/// Makes the folder if need be. Every file is written in full beside its place before the first
/// takes that place, so a failure or an interrupt leaves earlier output as it was.
void write_files(const std::filesystem::path& folder, const std::vector<File>& files);

/// Throws now if write_files is sure to fail later, so that no work is spent first.
void check_writable(const std::filesystem::path& folder);

/// Throws if standard output does not take it all.
void print(const std::string& text);

}  // namespace xklt
