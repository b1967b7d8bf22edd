// Integer kernels as source files.
#pragma once

#include <vector>

#include "emit/request.hpp"

namespace xklt {

/// The one version of the table search and of the lifting factorization.
inline constexpr const char* format_version = "1";

/// A C header, and its tables as JSON.
std::vector<File> fixed_point_files(const Request& request);

File lifting_header(const Request& request);

}  // namespace xklt
