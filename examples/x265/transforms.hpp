// What an encoder and a decoder must agree on: the transforms of a block, and how one is named.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

struct Transform {
  void (*forward)(const int16_t* residual, ptrdiff_t stride, int16_t* coefficients, int bit_depth);
  void (*inverse)(const int16_t* coefficients, int16_t* residual, ptrdiff_t stride, int bit_depth);
};

constexpr size_t most_candidates = 8;

/// A block with more nonzero levels than this carries the index of its transform, in
/// log2(candidates) bits. Any other block takes the first candidate.
constexpr int most_levels_without_index = 3;

enum class Modes { other, horizontal, vertical, all };

/// HEVC's intra modes are planar (0), DC (1) and the angles from 2 to 34. Mode 10 copies the left
/// neighbours, and mode 26 the upper ones. Transposing a block turns angle m into 36 - m.
constexpr Modes group_of(unsigned mode) {
  if (mode >= 2 && mode <= 13) return Modes::horizontal;
  return mode >= 23 ? Modes::vertical : Modes::other;
}

using Table = std::array<std::array<std::vector<Transform>, 3>, 4>;  // by size, and then by group
extern const Table transform_table;

/// The 1, 2, 4 or 8 transforms that the table lists for such a block, or none if it keeps HEVC's.
inline std::span<const Transform> candidates(unsigned log2_size, Modes group) {
  return transform_table[log2_size - 2][int(group)];
}
