// A short transform written out in full, for the engines to lay out as they need.
#pragma once

#include <hwy/aligned_allocator.h>

#include <cstddef>
#include <vector>

#include "core/modes.hpp"

namespace xklt::detail {

struct Matrix {
  std::size_t n;
  /// W[m, n−1−k] = mirror (−1)^m W[m, k]. It is 0 for unequal ends, which do not fold.
  int mirror;
  std::vector<double> entries;

  double operator()(std::size_t m, std::size_t k) const { return entries[m * n + k]; }

  /// +1 for a symmetric row, and −1 for an antisymmetric one.
  [[nodiscard]] int symmetry(std::size_t m) const { return m % 2 == 0 ? mirror : -mirror; }
};

Matrix matrix(const Source& source);

/// Aligned for any vector.
template <class T>
using Table = hwy::AlignedFreeUniquePtr<T[]>;

/// For float and double. Throws std::bad_alloc where memory runs out.
template <class T>
Table<T> rounded(const std::vector<double>& values);

}  // namespace xklt::detail
