// `xklt inspect`.
#pragma once

#include "cli/generate.hpp"

namespace xklt {

/// As the user typed them.
struct InspectFlags {
  Flag lengths, rho, kind, form;
  Flag format, digits, variable;
  Flag file;
};

/// Throws UsageError for a bad value, and for flags that make no sense together.
void inspect(const InspectFlags& flags);

}  // namespace xklt
