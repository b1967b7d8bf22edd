// A line on the terminal that tells how far a long task has come.
#pragma once

#include <string>

#include "derive/symmetric.hpp"

namespace xklt {

/// Shows "xklt: <task>, 37%" once the task has run for half a second, and clears that at the end.
/// It is silent unless standard error is a terminal.
Progress terminal_progress(const std::string& task);

}  // namespace xklt
