// Cheaper transforms that stay within a tolerance of the exact one.
#pragma once

#include "factor/forms.hpp"

namespace xklt {

struct Truncation {
  Factorization product;
  double error;  ///< A bound on ‖product − exact‖₂, at most 0.1% above it.
};

/// Drops corrections, or replaces them by a few plane rotations, while the error stays within the
/// tolerance. The product stays orthogonal. The search uses only IEEE's basic operations, so it
/// ends alike on every machine.
Truncation truncate(const Source& source, Form form, const NamedTransform& from, double tolerance);

}  // namespace xklt
