// The factors over the rationals of a block's polynomial, once its ends have values.
#pragma once

#include <vector>

#include "derive/fold.hpp"

namespace xklt {

/// Beyond this degree, only factors whose roots are cosines of rational angles are sought.
inline constexpr int largest_searched_degree = 16;

struct Divisor {
  GiNaC::ex polynomial;     ///< Monic.
  std::vector<int> places;  ///< Of its roots among all the roots; rising.
  bool irreducible = true;  ///< False where that is not known.
  /// Where every root is 2 cos(qπ), as for all named transforms: the rationals q.
  std::vector<Rational> angles = {};
};

/// `roots` are those of the monic polynomial, falling. The divisors come by their first roots.
std::vector<Divisor> split(GiNaC::ex polynomial, const std::vector<Real>& roots);

/// The same for a monic polynomial of degree 4 or less whose real roots may repeat. A repeated
/// factor comes as often as it divides, so the roots of each divisor are distinct.
std::vector<Divisor> split_with_repeats(const GiNaC::ex& polynomial);

}  // namespace xklt
