// The comment at the top of every emitted file.
#pragma once

#include <string>
#include <vector>

#include "emit/request.hpp"

namespace xklt {

/// The command, the licence and the conventions, and then `lines`, which describe the kernels.
std::string banner(const Request& request, const std::vector<std::string>& lines);

/// Sentences on equal and on negative variances, if there are any.
std::vector<std::string> remarks(const Covariance& covariance);

/// Such as "N = 8, ends -1 and 1 (DST-IV)", or the name of a preset and its ρ.
std::string describe(const Source& source);

/// A kernel's error in four digits, rounded up.
std::string error_bound(const Kernel& kernel, const KernelOptions& options);

/// Such as "40 operations (8 add, 8 multiply, 24 multiply-add)".
std::string describe(const Cost& cost);

}  // namespace xklt
