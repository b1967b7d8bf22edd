// What the subcommands do.
#pragma once

#include "cli/flags.hpp"

namespace xklt {

/// Throws UsageError for a wrong call, before it does any work.
void run(Command command, const Flags& flags);

}  // namespace xklt
