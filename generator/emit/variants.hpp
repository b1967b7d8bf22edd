// The blocks of a fixed-point header: their variants for each instruction set, and the table of
// those.
#pragma once

#include <string>
#include <vector>

#include "emit/request.hpp"
#include "vector/block.hpp"

namespace xklt {

/// Follows the 1-D kernels, which the portable variants call.
std::string block_variants(const Request& request, const std::vector<simd::Block>& blocks);

}  // namespace xklt
