// The flags that say which transforms a command is about: their lengths and their sources.
#pragma once

#include "cli/flags.hpp"
#include "emit/request.hpp"

namespace xklt {

/// Fills `transforms` and `shapes`.
void read_transforms(Request& request, const Flags& flags);

}  // namespace xklt
