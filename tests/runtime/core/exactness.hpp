// Holds every engine of the build that serves a source to the promised bounds.
#pragma once

#include "runtime/core/trial.hpp"

namespace trial {

/// In both types and both directions. It takes O(n²).
void check_against_eigendecomposition(const Request& source);

/// The long engines, by sampled rows, round trips and K·Wᵀy = Wᵀ(zy).
void check_long(const Request& source);

}  // namespace trial
