// The transforms that xklt knows, and the eigenproblems behind them.
#pragma once

#include <string_view>
#include <vector>

namespace xklt {

enum class Kind { stationary, residual, residual_reversed };
enum class Parity { symmetric, antisymmetric, none };

/// One tridiagonal eigenproblem: a parity block of the source of length n, or all of it.
struct Block {
  int n;
  Kind kind;
  Parity parity;

  [[nodiscard]] int degree() const {
    return parity == Parity::none ? n : parity == Parity::symmetric ? (n + 1) / 2 : n / 2;
  }
  bool operator==(const Block&) const = default;
};

/// The blocks into which a transform folds. A residual kind has no symmetry, and so just one.
inline std::vector<Block> blocks(int n, Kind kind) {
  if (kind != Kind::stationary) return {{n, kind, Parity::none}};
  if (n == 1) return {{n, kind, Parity::symmetric}};
  return {{n, kind, Parity::symmetric}, {n, kind, Parity::antisymmetric}};
}

/// Every basis is cut from parity blocks of the stationary source.
inline std::vector<Block> stationary_blocks(const Block& basis) {
  if (basis.kind != Kind::stationary) {
    return {{2 * basis.n + 1, Kind::stationary, Parity::antisymmetric}};
  }
  return basis.parity == Parity::none ? blocks(basis.n, basis.kind) : std::vector{basis};
}

inline std::string_view name(Kind kind) {
  if (kind == Kind::stationary) return "stationary";
  return kind == Kind::residual ? "residual" : "residual-reversed";
}

inline std::string_view name(Parity parity) {
  if (parity == Parity::none) return "none";
  return parity == Parity::symmetric ? "symmetric" : "antisymmetric";
}

}  // namespace xklt
