// Integer kernels as source files.
#pragma once

#include <string>
#include <vector>

#include "emit/request.hpp"
#include "factor/lifting.hpp"
#include "graph/integer.hpp"

namespace xklt {

/// The one version of the table search and of the lifting factorization.
inline constexpr const char* format_version = "1";

/// A C header, and its tables as JSON.
std::vector<File> fixed_point_files(const Request& request);

File lifting_header(const Request& request);

/// One lift on the values t0, t1, …, or its undoing. `round` names the function that rounds.
std::string lift_statement(const Lift& lift, const std::string& round, bool forward);

/// Such as "0.52 RMS, and at most 3.1".
std::string describe(const LiftingError& error);

/// max |M Mᵀ − I| for the table at unit scale, rounded up.
std::string orthogonality_error(const FixedKernel& kernel, int extra_bits);

}  // namespace xklt
