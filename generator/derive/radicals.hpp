// Roots of polynomials of degree 4 or less in z or in z², in forms that survive floating point.
#pragma once

#include <optional>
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

/// How the roots of a cubic are written. A name has the same value in both forms.
enum class Cubic {
  trigonometric,  ///< Real throughout.
  cardano,        ///< Principal square and cube roots alone, with a symbol I for √−1.
};

/// The q for which the polynomial is q(z²) or z q(z²), if there is one. Opposite ends have one.
std::optional<GiNaC::ex> in_squares(const GiNaC::ex& polynomial);

/// Whether solve_in_radicals takes the polynomial: its degree, or that of its q, is at most 4.
bool has_radicals(const GiNaC::ex& polynomial);

/// Solves a monic polynomial in z whose roots are real and distinct. The names of the definitions
/// end in `suffix`, but for that of a cube root of unity.
Radicals solve_in_radicals(const GiNaC::ex& polynomial, const std::string& suffix = "",
                           Cubic form = Cubic::trigonometric);

/// For the trigonometric form, with no open parameter.
std::vector<Real> evaluate(const Radicals& radicals, int digits);

}  // namespace xklt
