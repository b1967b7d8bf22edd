// How a row relates to its mirror image.
#pragma once

#include <string_view>

namespace xklt {

enum class Parity { symmetric, antisymmetric, none };

inline std::string_view name(Parity parity) {
  if (parity == Parity::none) return "none";
  return parity == Parity::symmetric ? "symmetric" : "antisymmetric";
}

/// How many rows of a transform of length n have the parity. With Parity::none, all of them.
inline int row_count(int n, Parity parity) {
  return parity == Parity::none ? n : parity == Parity::symmetric ? (n + 1) / 2 : n / 2;
}

}  // namespace xklt
