// The flags of integer kernels.
#pragma once

#include "cli/generate.hpp"

namespace xklt {

/// Throws UsageError for what fixed-point or lifting kernels cannot be, and sets the extra bits.
void complete_integer_request(Request& request, const GenerateFlags& flags);

}  // namespace xklt
