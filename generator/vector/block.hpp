// Fixed-point blocks as vector programs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "vector/moves.hpp"

namespace xklt::simd {

/// The transform of one direction.
struct Side {
  std::string tag;
  IntegerMatrix table;
  int kept;  ///< Later rows of the table count as zero.

  [[nodiscard]] int n() const { return static_cast<int>(table.size()); }

  /// What a stage multiplies by: the first `rows` rows of the table, or their transpose.
  [[nodiscard]] IntegerMatrix matrix(bool inverse, int rows) const;

  /// Where the kept rows are symmetric and antisymmetric by turns: the first symmetric one, 0 or 1.
  [[nodiscard]] std::optional<int> symmetric_row() const;
};

struct Block {
  Side horizontal;
  Side vertical;
  int extra_bits;

  [[nodiscard]] int width() const { return horizontal.n(); }
  [[nodiscard]] int height() const { return vertical.n(); }
  [[nodiscard]] std::string tag() const;

  /// The shift of the row stage, in terms of the variable `depth`.
  [[nodiscard]] Value row_shift(bool inverse) const;
  [[nodiscard]] Value column_shift(bool inverse) const;
};

/// One of the four functions of a block.
struct Entry {
  bool inverse;
  std::optional<Pixel> pixel = {};  ///< What it adds the residual to.

  [[nodiscard]] std::string name(const std::string& tag) const;
  [[nodiscard]] std::string parameters() const;
  [[nodiscard]] std::string arguments() const;
  [[nodiscard]] std::string depth_declaration() const;
};

inline const std::vector<Entry> entries{{false}, {true}, {true, Pixel::u8}, {true, Pixel::u16}};

/// For an inverse that reads `width` × `height` coefficients: returns where it finds them. That is
/// a copy with zeros if some of them are not kept, since the caller's are then never to be read.
Value kept_coefficients(Program& p, const Block& block, int width, int height);

/// Adds the four functions: straight-line code for a block that fits in the registers,
void add_in_registers(Listing& listing, const InstructionSet& set, const Block& block);

/// or loops over tiles for any block.
void add_in_tiles(Listing& listing, const InstructionSet& set, const Block& block);

/// The code of the blocks for each of the sets, which belong to one architecture.
Listing vectorize(const std::vector<Block>& blocks, const std::vector<InstructionSet>& sets);

}  // namespace xklt::simd
