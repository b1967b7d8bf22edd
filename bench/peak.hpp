// What the processor allows at best.
#pragma once

#include <cstddef>

#include "race.hpp"

namespace bench {

/// The time of so many float operations alone, in the widest vectors that xklt may use.
Contender arithmetic_limit(std::size_t operations);

}  // namespace bench
