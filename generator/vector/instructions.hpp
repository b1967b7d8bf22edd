// The operations of a vector program, and how each instruction set spells them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xklt::simd {

/// Samples have 16 bits and sums 32. A vector of fewer than 128 bits is the low part of one of 128.
enum class Op {
  // The types of variables.
  samples,
  factors,
  sums,

  // Memory. Each takes an address first.
  load,
  store,
  store_high,  ///< The high 64 of 128 bits.
  load_left,   ///< The factor that a whole row of a product shares.
  load_lefts,  ///< Two of those: for the even columns, and for the odd ones.
  load_right,  ///< The factors that differ from column to column.
  load_count,  ///< A 32-bit shift, in the form that `shift_by` takes.
  load_half,   ///< A 32-bit value, in every lane.

  // Arithmetic.
  zero,
  multiply,
  multiply_add,  ///< (sum, left, right, which of left's values)
  add,
  subtract,
  shift,
  shift_by,
  pack,  ///< Saturates. In each 128 bits: four sums of the first operand, then four of the second.

  // Sums that a loop carries, where they need a type of their own. These two are statements.
  running,
  retype,      ///< (variable, value)
  accumulate,  ///< (running sum, left, right)

  // Arithmetic on samples, which wraps.
  add16,
  subtract16,
  either,  ///< Inclusive or.
  any_negative,

  // Two vectors into one. Within each 128 bits, a b c d and A B C D give a A b B or c C d D.
  low16,
  high16,
  low32,
  high32,
  low64,
  high64,
  even128,  ///< The even 128-bit parts of the first operand, then those of the second.
  odd128,
  join,  ///< Two halves. These three are spelled for the size of the whole.
  low_half,
  high_half,

  // One vector in another order. A shuffle stays within each 128 bits, and a permutation need not.
  reverse32,
  shuffle32,
  shuffle16,  ///< Alike in each 64 bits.
  shuffle8,
  permute64,
  permute32,
  permute16,
  order,  ///< The vector that controls shuffle8, permute32 and permute16, from its 32-bit words.

  // Pixels. The bytes of `widen` and `narrow` fill half a vector.
  widen,
  narrow,
  add_saturated,
  flip,  ///< Exclusive or.
  minimum,
  splat16,
};

struct Spelling {
  Op op;
  int bits;  ///< 0 for any.
  /// {0} to {3} are the operands, and {mm} is Intel's prefix for the width. Here and in all the
  /// text of a program, @ stands for the prefix of the header's private names, and $ for that of
  /// its public ones.
  std::string_view pattern;
};

struct InstructionSet {
  std::string name;
  int bits;
  bool pairs;      ///< Whether a multiply-add sums two neighbouring products into each lane.
  bool fused;      ///< Whether it is one instruction.
  int tile_sums;   ///< How many vectors of sums a loop keeps in registers,
  int tile_width;  ///< and how many of them lie side by side.
  std::vector<Spelling> table;  ///< The first entry that fits counts.

  [[nodiscard]] bool has(Op op, int width) const;
  [[nodiscard]] std::string spell(Op op, int width, std::vector<std::string> operands = {}) const;
};

/// SSE2, AVX2 and AVX-512.
const std::vector<InstructionSet>& x86_sets();

/// NEON.
const std::vector<InstructionSet>& arm_sets();

}  // namespace xklt::simd
