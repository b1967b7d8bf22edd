// The two vector loops of the recursive engine: write a small Cauchy matrix, and multiply by a
// small matrix. Near fields, expansions, translations and the dense base case are all made of them.
#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <cstddef>
#include <new>

namespace xklt::detail::recursive {

/// Both loops work in whole vectors of at most this many doubles. Every array that they read or
/// write has room for as many past its end.
constexpr std::size_t overrun = 8;

constexpr std::size_t padded(std::size_t count) {
  return (count + overrun - 1) / overrun * overrun;
}

/// At least `count` doubles, in an odd number of cache lines. Columns that lie so far apart spread
/// over all the sets of a cache.
constexpr std::size_t in_odd_lines(std::size_t count) {
  constexpr std::size_t line = 64 / sizeof(double);
  static_assert(line % overrun == 0);
  const std::size_t lines = (count + line - 1) / line;
  return (lines % 2 == 1 ? lines : lines + 1) * line;
}

/// Column c starts at data + c · stride.
struct Columns {
  double* data;
  std::size_t stride;

  [[nodiscard]] double* operator[](std::size_t column) const { return data + column * stride; }
  [[nodiscard]] Columns from(std::size_t column, std::size_t row = 0) const {
    return {(*this)[column] + row, stride};
  }
};

/// A matrix of zeros, stored by aligned columns.
class Matrix {
 public:
  Matrix(std::size_t rows, std::size_t columns)
      : stride_(in_odd_lines(rows)), entries_(hwy::AllocateAligned<double>(stride_ * columns)) {
    if (!entries_) throw std::bad_alloc();
    std::fill_n(entries_.get(), stride_ * columns, 0.0);
  }

  [[nodiscard]] Columns columns() const { return {entries_.get(), stride_}; }

 private:
  std::size_t stride_;
  hwy::AlignedFreeUniquePtr<double[]> entries_;
};

/// Weighted points on a line.
struct Poles {
  const double* position;
  const double* weight;
  std::size_t count;
};

enum class Write { assign, add };

struct Tiles {
  /// tile[m][i] = factor · a_i · b_m / (t_i + shift − s_m), for targets (t, a) and sources (s, b).
  /// Where two points meet the entry is finite and meaningless.
  void (*cauchy)(Columns tile, Poles targets, Poles sources, double shift, double factor);

  /// y[c] = tile · x[c], or y[c] += tile · x[c], for `count` columns. Each column gets the same
  /// bits whatever the count.
  void (*multiply)(Columns tile, std::size_t targets, std::size_t sources, Columns x, Columns y,
                   std::size_t count, Write write);
};

/// The loops for the best SIMD target of the moment.
Tiles best_tiles();

}  // namespace xklt::detail::recursive
