// Single eigenvectors of K at any length, with 113 bits and without a trigonometric closed form.
#pragma once

#include <cstddef>

#include "runtime/core/trial.hpp"

namespace trial {

/// Row m, in O(n).
Signal long_row(const Request& request, std::size_t m);

}  // namespace trial
