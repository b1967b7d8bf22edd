// Proofs that a polynomial has no solution in radicals.
#pragma once

#include <vector>

#include "derive/number.hpp"

namespace xklt {

/// The coefficients of a polynomial modulo a prime, by rising power.
using Residues = std::vector<long>;

/// A polynomial as a product of monic irreducible factors modulo a prime, by rising degree.
struct Reduction {
  long prime;
  std::vector<Residues> factors;
};

/// Reductions that prove the Galois group of a monic polynomial of degree n ≥ 5 to be Sₙ, which is
/// not solvable; none if the primes below 2000 give no proof. By Dedekind's theorem, the degrees
/// of distinct factors are the cycle lengths of an element of the group. The first reduction gives
/// an n-cycle, and a power of the last is a transposition. For a prime n these generate Sₙ. For
/// other n, an (n − 1)-cycle stands between them, which makes the group doubly transitive.
std::vector<Reduction> symmetric_group_proof(const std::vector<Rational>& rising);

}  // namespace xklt
