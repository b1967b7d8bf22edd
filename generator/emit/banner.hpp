// The comment at the top of every emitted file.
#pragma once

#include <string>
#include <vector>

#include "emit/request.hpp"

namespace xklt {

/// The command, the licence and the conventions, and then `lines`, which describe the kernels.
std::string banner(const std::string& command, const std::vector<std::string>& lines);

/// Such as "N = 8, stationary, rho = 19/20".
std::string describe(const Transform& transform);

/// Such as "40 operations (8 add, 8 multiply, 24 multiply-add)".
std::string describe(const Cost& cost);

}  // namespace xklt
