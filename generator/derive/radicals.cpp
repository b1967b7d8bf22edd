#include "derive/radicals.hpp"

#include <utility>

namespace xklt {
namespace {

using GiNaC::ex;
using Roots = std::vector<ex>;

/// Collects the named parts of one solution.
struct Names {
  std::string suffix;
  Cubic form;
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

/// The square root of a positive rational, with its small square factors taken out.
ex rational_root(const GiNaC::numeric& square) {
  cln::cl_I inside = cln::the<cln::cl_I>(square.numer().to_cl_N());
  const auto below = cln::the<cln::cl_I>(square.denom().to_cl_N());
  cln::cl_I root;
  if (!cln::sqrtp(below, &root)) {
    inside = inside * below;
    root = below;
  }
  Rational outside = Rational(1) / root;
  for (int k = 2; k < 1000; ++k) {
    for (; cln::zerop(cln::mod(inside, k * k)); inside = cln::exquo(inside, k * k)) {
      outside = outside * k;
    }
  }
  return GiNaC::numeric(outside) * GiNaC::sqrt(ex(GiNaC::numeric(inside)));
}

Roots quadratic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  const ex square = (-4 * c[0]).expand();
  const ex d = square.info(GiNaC::info_flags::rational)
                   ? rational_root(GiNaC::ex_to<GiNaC::numeric>(square))
                   : names.define("d", GiNaC::sqrt(square));
  return {shift + d / 2, shift - d / 2};
}

/// The roots of t³ − 3at − 2b are w/ε^k + ε^k a/w. As they are distinct, w³ lies strictly above
/// the real axis, clear of the cut: its principal cube root is √a e^(iθ), and they fall with k.
Roots cardano(const ex& shift, const ex& a, const ex& b, Names& names) {
  static const GiNaC::symbol i("I");
  static const GiNaC::symbol epsilon("epsilon");
  const ex cube = b + i * GiNaC::sqrt(a * a * a - b * b);
  const ex w = names.define("w", GiNaC::pow(cube, GiNaC::numeric(1, 3)));
  names.definitions.push_back({epsilon, (i * GiNaC::sqrt(ex(3)) - 1) / 2});
  return {shift + w + a / w, shift + w / epsilon + epsilon * a / w,
          shift + epsilon * w + a / (epsilon * w)};
}

/// t³ − 3at − 2b has the roots 2√a cos(θ − 2πk/3), where cos 3θ = b/√a³.
Roots cubic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  const ex a = names.define("a", (-c[1] / 3).expand());
  const ex b = names.define("b", (-c[0] / 2).expand());
  if (names.form == Cubic::cardano) return cardano(shift, a, b, names);
  const ex theta = names.define("theta", GiNaC::acos(b / GiNaC::pow(GiNaC::sqrt(a), 3)) / 3);
  Roots roots;
  for (int k = 0; k < 3; ++k) {
    roots.push_back(shift + 2 * GiNaC::sqrt(a) * GiNaC::cos(theta - 2 * k * GiNaC::Pi / 3));
  }
  return roots;
}

/// The roots of q(z²), or for an odd degree of z q(z²), from those of q.
Roots plus_and_minus(const Roots& squares, int degree) {
  Roots roots(degree, 0);
  for (std::size_t i = 0; i < squares.size(); ++i) {
    roots[i] = GiNaC::sqrt(squares[i]);
    roots[degree - 1 - i] = -roots[i];
  }
  return roots;
}

/// t⁴ + pt² + r is a quadratic in t².
Roots biquadratic(const Depressed& quartic, Names& names) {
  const auto& [shift, c] = quartic;
  const ex u = z_symbol();
  Roots roots = plus_and_minus(quadratic(u * u + c[2] * u + c[0], names), 4);
  for (ex& root : roots) root += shift;
  return roots;
}

/// Euler's solution of t⁴ + pt² + qt + r. The third square root comes from s₁s₂s₃ = −q: the
/// resolvent's smallest root vanishes with q, and its square root would lose half the digits.
Roots quartic(const ex& polynomial, Names& names) {
  const auto [shift, c] = depress(polynomial);
  if (c[1].is_zero()) return biquadratic({shift, c}, names);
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
  const int degree = polynomial.degree(z_symbol());
  if (degree == 1) return {depress(polynomial).shift};
  if (degree == 2) return quadratic(polynomial, names);
  if (degree == 3) return cubic(polynomial, names);
  if (degree == 4) return quartic(polynomial, names);
  return plus_and_minus(solve(in_squares(polynomial).value(), names), degree);
}

}  // namespace

std::optional<ex> in_squares(const ex& polynomial) {
  const ex z = z_symbol();
  const int degree = polynomial.degree(z);
  ex result = 0;
  for (int k = 0; k <= degree; ++k) {
    if ((degree - k) % 2 == 0) {
      result += polynomial.coeff(z, k) * GiNaC::pow(z, k / 2);
    } else if (!polynomial.coeff(z, k).is_zero()) {
      return std::nullopt;
    }
  }
  return result.expand();
}

bool has_radicals(const ex& polynomial) {
  const int degree = polynomial.degree(z_symbol());
  return degree <= largest_radical_degree ||
         (degree / 2 <= largest_radical_degree && in_squares(polynomial));
}

Radicals solve_in_radicals(const ex& polynomial, const std::string& suffix, Cubic form) {
  Names names{suffix, form, {}};
  Roots roots = solve(polynomial, names);
  return {std::move(names.definitions), std::move(roots)};
}

std::vector<Real> evaluate(const Radicals& radicals, int digits) {
  GiNaC::exmap values;
  for (const auto& [name, value] : radicals.definitions) {
    values[name] = GiNaC::numeric(evaluate(value, values, digits));
  }
  std::vector<Real> roots;
  for (const ex& root : radicals.roots) roots.push_back(evaluate(root, values, digits));
  return roots;
}

}  // namespace xklt
