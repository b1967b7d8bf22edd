// One stage of a large block, as loops over the tiles of a product of matrices.
//
// Nothing is transposed. A row stage is samples × table and a column stage table × samples. Either
// way a row of the product shares its left factor, which a load spreads over the lanes.
#pragma once

#include <optional>

#include "vector/moves.hpp"

namespace xklt::simd {

/// The terms that one turn of the inner loop takes, grouped by multiply-add. The right operand has
/// a row for each group, in which the terms of a column lie side by side.
std::vector<std::vector<int>> term_groups(const InstructionSet& set, bool folded);

/// The vector width for rows of so many sums.
int product_bits(const InstructionSet& set, int columns);

/// The columns of a whole tile.
int tile_columns(const InstructionSet& set);

/// `out` = `left` × `right`, rounded.
struct Product {
  bool on_rows;  ///< Whether the samples are on the left. The number of rows is then `height`.
  int rows;      ///< Of a column stage. Folding halves this, or in a row stage the columns.
  int terms;
  int columns;
  bool any_width =
      false;  ///< Whether the variable `width` stands in for `columns`, in whole tiles.
  Value left;
  Value left_stride;  ///< Empty for a table laid out as the right operand of the transpose.
  Value right;
  Value out;
  Value out_stride;
  Value shift;
  std::optional<int> symmetric_term = {};  ///< Folds, with terms of this parity symmetric.
  /// Whether the left factors come as two sums and two differences by turns, for alternate columns.
  bool after_butterfly = false;
  bool pairs_rows = false;  ///< Whether `out` is to be a right operand.
  /// The right operand was interleaved in vectors of so many bits. Each left its even groups of
  /// four columns before its odd ones.
  int interleaved_bits = 64;
};

void multiply(Program& p, const Product& product);

}  // namespace xklt::simd
