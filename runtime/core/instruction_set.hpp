#pragma once

namespace xklt::detail {

/// The name of the SIMD target that Highway's dispatch picks at this moment.
const char* instruction_set();

}  // namespace xklt::detail
