// The shuffles of floating-point blocks.
#pragma once

#include <array>
#include <vector>

#include "graph/graph.hpp"
#include "vector/moves.hpp"

namespace xklt::simd {

/// Replaces each two vectors that lie `distance` apart by two shuffles of them both. The lanes of
/// the second follow those of the first.
struct Exchange {
  int distance;
  Lanes low;
  Lanes high;
};

/// Transposes a square of vectors. Each exchange parts even elements from odd ones within 128 bits,
/// or even 128-bit parts from odd ones, which takes one instruction on x86 and on Arm.
std::vector<Exchange> transposition(int lanes, int element_bits);

/// The lines of a square block in the low and the high half of each vector.
using Pairing = std::vector<std::array<int, 2>>;

/// A stage on vectors that hold two lines each. Where the matrix folds, one half takes the
/// symmetric rows and the other the antisymmetric ones, and a butterfly is one exchange of halves.
struct PairedStage {
  enum class Butterfly { none, before, after };

  struct Product {
    int input;
    bool swapped;  ///< Whether the input's halves change places first.
    std::array<Real, 2> weights;
  };

  Butterfly butterfly;
  Pairing inputs;
  Pairing outputs;
  std::vector<std::vector<Product>> sums;  ///< One for each vector.
};

/// For a square graph of literals, with an even number of inputs.
PairedStage paired_stage(const Graph& graph);

/// Lines 2i and 2i + 1, of `n`.
Pairing neighbours(int n);

/// A shuffle of two earlier vectors.
struct Blend {
  int first;
  int second;
  Lanes from;
};

/// Transposes an 8×8 block from four vectors of rows to four of columns. The rows are vectors 0 to
/// 3, each blend gives the next vector, and the last four are the columns.
std::vector<Blend> paired_transposition(const Pairing& rows, const Pairing& columns);

}  // namespace xklt::simd
