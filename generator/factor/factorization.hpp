// A transform as a product of sparse orthogonal stages.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "derive/number.hpp"
#include "derive/source.hpp"

namespace xklt {

enum class Role {
  butterfly,   ///< Sums, the centre, differences; over √2.
  interleave,  ///< The first half to the even places, and the second to the odd ones.
  separate,    ///< The inverse of that.
  swap,        ///< Exchanges the two halves.
  dense,       ///< From samples to the basis `to`.
  correction,  ///< From the basis `from` to the basis `to`.
  arrowhead,   ///< The same, with the centre sample joining as a last column.
  rotation,    ///< A 2 × 2 matrix on the first and the last of its values.
  sort,        ///< Any other permutation: value k goes to destinations[k].
};

/// A square orthogonal matrix that acts on `size` neighbouring values.
struct Factor {
  Role role;
  int size;
  std::string name;     ///< An identifier, such as "Qs4". Equal names mean equal matrices.
  std::string purpose;  ///< A few words for comments and labels.
  std::optional<Block> to = {};
  std::optional<Block> from = {};
  Matrix matrix = {};  ///< Set by `bind`; never for a butterfly or a permutation.
  int offset = 0;
  Alternation alternation = Alternation::off;  ///< Of an even butterfly: it swaps + and −.
  std::vector<int> destinations = {};
};

/// Factors that act side by side. Values that none of them touches pass through.
using Stage = std::vector<Factor>;

struct Factorization {
  int size;
  std::vector<Stage> stages;  ///< The first acts first.
};

Factorization unit(int size);
Factorization single(Factor factor);
Factorization butterfly(const Source& source);
Factorization interleave(int size);
Factorization separate(int size);

/// From the rows of a source's blocks, one block after the other, to their outputs.
Factorization by_variance(const Source& source);

/// The matrix product: `right` acts first.
Factorization operator*(const Factorization& left, Factorization right);
Factorization direct_sum(Factorization top, const Factorization& bottom);

inline bool is_permutation(Role role) {
  return role == Role::interleave || role == Role::separate || role == Role::swap ||
         role == Role::sort;
}

/// The place, counted from the factor's offset, on which row or column k of its matrix acts.
inline int place(const Factor& factor, int k) {
  return factor.role == Role::rotation ? k * (factor.size - 1) : k;
}

/// Where a permutation sends its value k.
int destination(const Factor& permutation, int k);

}  // namespace xklt
