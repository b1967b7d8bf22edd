// The cheapest way of a small block through the registers.
//
// A sample's index is row × width + column, and a layout says which bit of that index each bit of
// a lane's number stands for. The other bits of the index choose the register. So every interleave
// and transposition is a permutation of bits. In an 8×8 block, with columns c and rows r:
//
//   c0 c1 c2   eight neighbours of a row: a plain load of 128 bits
//   r0 c0 c1   two rows interleaved, so that a paired multiply-add sums down the columns
//
// A stage can deliver its outputs in any order of the lanes that it sums over, because that only
// reorders its table of constants. The saturating pack moves one more bit into the lanes. Between
// them they do most of a transposition, with no instruction of its own.
#pragma once

#include <array>
#include <vector>

#include "vector/moves.hpp"

namespace xklt::simd {

using Layout = std::vector<int>;

/// The bits of the index that a lane's number holds.
int index_of(const Layout& layout, int lane);

/// The shuffle from one layout to another of the same bits.
Lanes relayout(const Layout& from, const Layout& to);

/// The bits of the index that a stage sums over.
struct Axis {
  int first;
  int count;
  bool folds;  ///< Whether its even and its odd inputs, summed apart, give two outputs.

  [[nodiscard]] bool has(int bit) const { return bit >= first && bit < first + count; }
  [[nodiscard]] int last() const { return first + count - 1; }
  [[nodiscard]] int mask() const { return ((1 << count) - 1) << first; }
  [[nodiscard]] int place(int index) const { return (index & mask()) >> first; }

  /// The bits of a lane's number that stand for this axis.
  [[nodiscard]] int lanes(const Layout& layout) const;
};

struct Move {
  enum class Kind { load, shuffle, interleave, stage, folded_stage };

  Kind kind;
  Layout to;
  int position = 0;  ///< Of an interleave: the bit of the lane's number that two registers share.
};

struct Trip {
  int lane_bits;
  int column_bits;
  std::array<Axis, 2> stages;
  bool strided_input;  ///< Otherwise the output is.

  /// How many low bits of a lane's number run along neighbours in memory.
  [[nodiscard]] int run(const Layout& layout, bool strided) const;
};

/// The moves from the load to the layout that is stored, with the fewest instructions.
std::vector<Move> cheapest_route(const InstructionSet& set, const Trip& trip);

}  // namespace xklt::simd
