#include "derive/split.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <utility>

#include "derive/radicals.hpp"

namespace xklt {
namespace {

using GiNaC::ex;

/// Roots that seem to be 2 cos(2πk/m) in lowest terms, by m. True ones with one m are conjugate.
std::map<int, Divisor> by_period(const std::vector<Real>& roots) {
  std::map<int, Divisor> groups;
  for (int i = 0; i < std::ssize(roots); ++i) {
    const double sine = std::sqrt(std::fabs(cln::double_approx(4 - roots[i] * roots[i])));
    const double turns = std::atan2(sine, cln::double_approx(roots[i])) / (2 * std::numbers::pi);
    for (int m = 1; m <= 4 * std::ssize(roots) + 30; ++m) {
      const long k = std::lround(turns * m);
      if (std::fabs(turns * m - k) > 1e-10) continue;
      groups[m].places.push_back(i);
      groups[m].angles.push_back(Rational(2 * k) / m);
      break;
    }
  }
  return groups;
}

/// ∏ (z − 2 cos qπ), if its coefficients are integers. None of them exceeds 3^degree.
std::optional<ex> cosine_polynomial(const std::vector<Rational>& angles) {
  const int digits = 40 + static_cast<int>(angles.size());
  std::vector<Real> falling{1};
  for (const Rational& angle : angles) {
    const Real root = 2 * cln::cos(angle * Real(cln::pi(cln::float_format(digits))));
    falling.emplace_back(0);
    for (std::size_t k = falling.size() - 1; k > 0; --k) {
      falling[k] = falling[k] - root * falling[k - 1];
    }
  }
  ex polynomial = 0;
  for (std::size_t k = 0; k < falling.size(); ++k) {
    const cln::cl_I nearest = cln::round1(falling[k]);
    if (cln::double_approx(cln::abs(falling[k] - nearest)) > 1e-20) return std::nullopt;
    polynomial += GiNaC::numeric(nearest) * GiNaC::pow(z_symbol(), falling.size() - 1 - k);
  }
  return polynomial;
}

/// Monic, and each as often as it divides.
std::vector<Divisor> irreducible_factors(const ex& polynomial) {
  const ex product = GiNaC::factor(polynomial.primpart(z_symbol()));
  std::vector<Divisor> parts;
  for (const ex& factor : GiNaC::is_a<GiNaC::mul>(product)
                              ? GiNaC::exvector(product.begin(), product.end())
                              : GiNaC::exvector{product}) {
    if (!factor.has(z_symbol())) continue;
    const bool repeats = GiNaC::is_a<GiNaC::power>(factor);
    const ex part = (repeats ? factor.op(0) : factor).expand();
    parts.insert(parts.end(), repeats ? GiNaC::ex_to<GiNaC::numeric>(factor.op(1)).to_int() : 1,
                 {(part / part.lcoeff(z_symbol())).expand(), {}});
  }
  return parts;
}

void sort_by_first_root(std::vector<Divisor>& divisors) {
  std::ranges::sort(divisors, {}, [](const Divisor& divisor) { return divisor.places[0]; });
}

/// Each root goes to the factor that is smallest there.
std::vector<Divisor> search(const Divisor& whole, const std::vector<Real>& roots) {
  std::vector<Divisor> parts = irreducible_factors(whole.polynomial);
  for (const int i : whole.places) {
    const auto size = [&](const Divisor& part) {
      const ex value = part.polynomial.subs(z_symbol() == GiNaC::numeric(roots[i]));
      return GiNaC::abs(GiNaC::ex_to<GiNaC::numeric>(value));
    };
    const auto is_smaller = [&](const Divisor& a, const Divisor& b) { return size(a) < size(b); };
    std::ranges::min_element(parts, is_smaller)->places.push_back(i);
  }
  return parts;
}

}  // namespace

std::vector<Divisor> split(ex polynomial, const std::vector<Real>& roots) {
  std::vector<Divisor> divisors;
  std::vector<bool> is_taken(roots.size());
  for (auto& [period, group] : by_period(roots)) {
    const std::optional<ex> candidate = cosine_polynomial(group.angles);
    if (!candidate || !GiNaC::rem(polynomial, *candidate, z_symbol()).is_zero()) continue;
    polynomial = GiNaC::quo(polynomial, *candidate, z_symbol());
    group.polynomial = *candidate;
    for (const int i : group.places) is_taken[i] = true;
    divisors.push_back(std::move(group));
  }
  Divisor rest{polynomial, {}};
  for (int i = 0; i < std::ssize(roots); ++i) {
    if (!is_taken[i]) rest.places.push_back(i);
  }
  if (std::ssize(rest.places) > largest_searched_degree) {
    rest.irreducible = false;
    divisors.push_back(rest);
  } else if (!rest.places.empty()) {
    for (const Divisor& part : search(rest, roots)) divisors.push_back(part);
  }
  sort_by_first_root(divisors);
  return divisors;
}

std::vector<Divisor> split_with_repeats(const ex& polynomial) {
  std::vector<Divisor> divisors = irreducible_factors(polynomial);
  if (divisors.size() == 1) {
    for (int i = 0; i < polynomial.degree(z_symbol()); ++i) divisors[0].places.push_back(i);
    return divisors;
  }
  // Distinct roots may agree in a few times as many digits as the coefficients have.
  const GiNaC::numeric height = polynomial.primpart(z_symbol()).max_coefficient();
  const int digits = working_digits + 2 * height.int_length();
  std::vector<std::pair<Real, Divisor*>> roots;
  for (Divisor& divisor : divisors) {
    for (const Real& root : evaluate(solve_in_radicals(divisor.polynomial), digits)) {
      roots.emplace_back(root, &divisor);
    }
  }
  std::ranges::stable_sort(roots, [](const auto& a, const auto& b) { return a.first > b.first; });
  for (int i = 0; i < std::ssize(roots); ++i) roots[i].second->places.push_back(i);
  sort_by_first_root(divisors);
  return divisors;
}

}  // namespace xklt
