#include "derive/radicals.hpp"

#include <stdexcept>
#include <utility>

namespace xklt {
namespace {

using GiNaC::ex;
using Roots = std::vector<ex>;

/// Collects the named parts of one solution.
struct Names {
  std::string suffix;
  std::vector<Definition> definitions;

  ex define(const std::string& name, const ex& value) {
    definitions.push_back({GiNaC::symbol(name + suffix), value});
    return definitions.back().name;
  }
};

/// With z = t + shift, the polynomial in t lacks its second-highest power.
struct Depressed {
  ex shift;
  std::vector<ex> coefficients;  ///< By rising power of t.
};

Depressed depress(const ex& polynomial) {
  const ex z = z_symbol();
  const int degree = polynomial.degree(z);
  Depressed result{(-polynomial.coeff(z, degree - 1) / degree).expand(), {}};
  const ex shifted = polynomial.subs(z == z + result.shift).expand();
  for (int k = 0; k < degree - 1; ++k) result.coefficients.push_back(shifted.coeff(z, k));
  return result;
}

Roots quadratic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  const ex d = names.define("d", GiNaC::sqrt((-4 * c[0]).expand()));
  return {shift + d / 2, shift - d / 2};
}

/// t³ − 3at − 2b has the roots 2√a cos(θ − 2πk/3), where cos 3θ = b/√a³.
Roots cubic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  const ex a = names.define("a", (-c[1] / 3).expand());
  const ex b = names.define("b", (-c[0] / 2).expand());
  const ex theta = names.define("theta", GiNaC::acos(b / GiNaC::pow(GiNaC::sqrt(a), 3)) / 3);
  Roots roots;
  for (int k = 0; k < 3; ++k) {
    roots.push_back(shift + 2 * GiNaC::sqrt(a) * GiNaC::cos(theta - 2 * k * GiNaC::Pi / 3));
  }
  return roots;
}

/// Euler's solution of t⁴ + pt² + qt + r. The third square root comes from s₁s₂s₃ = −q: the
/// resolvent's smallest root vanishes with q, and its square root would lose half the digits.
Roots quartic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  const ex centre = names.define("c", shift);
  const ex p = names.define("p", c[2]);
  const ex q = names.define("q", c[1]);
  const ex r = names.define("r", c[0]);
  const ex u = z_symbol();
  const ex resolvent = u * u * u + 2 * p * u * u + (p * p - 4 * r) * u - q * q;
  const Roots squares = cubic(resolvent.expand(), names);
  const ex s1 = names.define("s1", GiNaC::sqrt(squares[0]));
  const ex s2 = names.define("s2", GiNaC::sqrt(squares[1]));
  const ex s3 = names.define("s3", -q / (s1 * s2));
  Roots roots;
  for (const int x : {1, -1}) {
    for (const int y : {1, -1}) roots.push_back(centre + (x * s1 + y * s2 + x * y * s3) / 2);
  }
  return roots;
}

Roots solve(const ex& polynomial, Names& names) {
  switch (polynomial.degree(z_symbol())) {
    case 1: return {depress(polynomial).shift};
    case 2: return quadratic(polynomial, names);
    case 3: return cubic(polynomial, names);
    case 4: return quartic(polynomial, names);
    default: throw std::invalid_argument("radicals end at degree 4");
  }
}

}  // namespace

Radicals solve_in_radicals(const ex& polynomial, const std::string& suffix) {
  Names names{suffix, {}};
  Roots roots = solve(polynomial, names);
  return {std::move(names.definitions), std::move(roots)};
}

std::vector<Real> evaluate(const Radicals& radicals, const Rational& rho, int digits) {
  GiNaC::exmap values{{rho_symbol(), GiNaC::numeric(rho)}};
  for (const auto& [name, value] : radicals.definitions) {
    values[name] = GiNaC::numeric(evaluate(value, values, digits));
  }
  std::vector<Real> roots;
  for (const ex& root : radicals.roots) roots.push_back(evaluate(root, values, digits));
  return roots;
}

}  // namespace xklt
