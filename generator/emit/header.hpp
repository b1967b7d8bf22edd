// Floating-point kernels as source files.
#pragma once

#include <string>
#include <vector>

#include "emit/request.hpp"

namespace xklt {

/// One header that stands alone, in C++ or in C.
File floating_header(const Request& request);

/// The contents of generated/: the same graphs for Highway, with ρ as a parameter.
std::vector<File> runtime_sources(const std::vector<Transform>& transforms,
                                  const std::string& command);

}  // namespace xklt
