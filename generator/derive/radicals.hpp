// Roots of polynomials of degree 4 or less, in forms that survive floating point.
#pragma once

#include <string>
#include <vector>

#include "derive/fold.hpp"

namespace xklt {

inline constexpr int largest_radical_degree = 4;

struct Definition {
  GiNaC::symbol name;
  GiNaC::ex value;
};

struct Radicals {
  std::vector<Definition> definitions;  ///< Each uses only those before it.
  std::vector<GiNaC::ex> roots;         ///< Falling.
};

/// Solves a monic polynomial in z whose roots are real and distinct. Cubics come in their real,
/// trigonometric form. The names of the definitions end in `suffix`.
Radicals solve_in_radicals(const GiNaC::ex& polynomial, const std::string& suffix = "");

std::vector<Real> evaluate(const Radicals& radicals, const Rational& rho, int digits);

}  // namespace xklt
