#include "emit/views/inspection.hpp"

#include <cln/integer_io.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

#include "derive/eigenbasis.hpp"
#include "derive/radicals.hpp"
#include "derive/split.hpp"
#include "derive/variance.hpp"
#include "emit/formula.hpp"

namespace xklt {
namespace {

using GiNaC::ex;

std::string text(const ex& expression) { return python_text(formula(expression)); }

ex at(const ex& expression, const std::optional<Rational>& rho) {
  return rho ? expression.subs(rho_symbol() == GiNaC::numeric(*rho)) : expression;
}

/// ρ and 1 − |ρ| are 0, or at least 10 to minus this power.
int rho_digits(const Subject& subject) {
  const auto& rho = subject.transform.rho;
  return rho ? static_cast<int>(cln::integer_length(cln::denominator(*rho))) / 3 : 0;
}

/// A residual transform of length N has the odd-numbered roots of the order 2N + 1.
int outer_order(const Transform& transform) {
  return transform.kind == Kind::stationary ? transform.n : 2 * transform.n + 1;
}

/// det(νI − T), where T = (1 + ρ²)I − ρK.
std::string polynomial_in_nu(Tridiagonal matrix, const std::optional<Rational>& rho) {
  const ex r = at(rho_symbol(), rho);
  for (ex& entry : matrix.diagonal) entry = 1 + r * r - r * entry;
  for (ex& entry : matrix.beside) entry = -r * entry;
  std::string result;
  for (const char c : text(characteristic_polynomial(matrix).collect(z_symbol()))) {
    result += c == 'z' ? "nu" : std::string(1, c);
  }
  return result;
}

/// The group at any one ρ is a subgroup of the group for a symbolic ρ.
std::optional<Obstruction> obstruction(const ex& polynomial, const std::optional<Rational>& given) {
  for (int k = 2; k < (given ? 3 : 8); ++k) {
    const Rational rho = given.value_or(Rational(1) / k);
    const ex special = at(polynomial, rho).expand();
    std::vector<Rational> rising;
    for (int power = 0; power <= special.degree(z_symbol()); ++power) {
      const ex coefficient = special.coeff(z_symbol(), power);
      rising.push_back(cln::the<Rational>(GiNaC::ex_to<GiNaC::numeric>(coefficient).to_cl_N()));
    }
    const std::vector<Reduction> proof = symmetric_group_proof(rising);
    if (!proof.empty()) return Obstruction{text(GiNaC::numeric(rho)), text(special), proof};
  }
  return std::nullopt;
}

std::vector<Named> definitions(const Radicals& radicals) {
  std::vector<Named> result;
  result.reserve(radicals.definitions.size());
  for (const auto& [name, value] : radicals.definitions) {
    result.push_back({name.get_name(), text(value)});
  }
  return result;
}

Solution solve(const Divisor& divisor, const Subject& subject, const std::string& suffix,
               std::vector<Root>& roots) {
  const auto& [polynomial, places, irreducible, angles] = divisor;
  Solution solution{text(polynomial.collect(z_symbol())), places, irreducible};
  const int degree = static_cast<int>(places.size());
  if (degree <= largest_radical_degree) {
    const Radicals radicals = solve_in_radicals(polynomial, suffix, Cubic::cardano);
    const Radicals real = solve_in_radicals(polynomial, suffix);
    solution.definitions = definitions(radicals);
    const bool has_cubic = radicals.definitions.size() > real.definitions.size();
    if (!has_cubic || angles.empty()) solution.real_definitions = definitions(real);
    for (int i = 0; i < degree; ++i) {
      roots[places[i]].radical = text(radicals.roots[i]);
      if (degree == 3) roots[places[i]].real_form = text(real.roots[i]);
    }
  } else if (degree <= largest_studied_degree && angles.empty()) {
    solution.obstruction = obstruction(polynomial, subject.transform.rho);
  }
  for (std::size_t i = 0; degree > 1 && i < angles.size(); ++i) {
    roots[places[i]].real_form = "2*cos(" + text(GiNaC::numeric(angles[i]) * GiNaC::Pi) + ")";
  }
  return solution;
}

/// The two parities' roots alternate, and for ρ < 0 the variance rises as z falls.
std::vector<Root> named_roots(const Block& block, const Transform& transform) {
  std::vector<Root> roots;
  for (int i = 0; i < block.degree(); ++i) {
    const int place =
        block.parity == Parity::none ? i : 2 * i + (block.parity == Parity::symmetric ? 0 : 1);
    const int output = cln::minusp(transform.rho.value_or(0)) ? block.n - 1 - place : place;
    roots.push_back({block.kind == Kind::stationary ? root_name(transform, block.n, output)
                                                    : fmt::format("z{}", output),
                     output});
  }
  return roots;
}

SolvedBlock solve(const Block& block, const Subject& subject, bool is_inner) {
  const auto& rho = subject.transform.rho;
  SolvedBlock result{block};
  Tridiagonal matrix = block_matrix(block);
  for (ex& entry : matrix.diagonal) result.diagonal.push_back(text(entry = at(entry, rho)));
  for (const ex& entry : matrix.beside) result.beside.push_back(text(entry));
  const ex polynomial = characteristic_polynomial(matrix);
  result.polynomial = text(polynomial.collect(z_symbol()));
  if (subject.in_nu && block.degree() <= largest_studied_degree) {
    result.polynomial_in_nu = polynomial_in_nu(matrix, rho);
  }
  result.roots = named_roots(block, subject.transform);

  std::vector<Divisor> divisors{{polynomial, std::vector<int>(block.degree())}};
  std::iota(divisors[0].places.begin(), divisors[0].places.end(), 0);
  if (rho) {
    const std::vector<Real> values = spectrum(block, *rho, working_precision(subject)).roots;
    divisors = split(polynomial, values);
    for (int i = 0; i < block.degree(); ++i) {
      Root& root = result.roots[i];
      root.value = decimal(values[i], subject);
      root.nu = decimal(generator_eigenvalue(*rho, values[i]), subject);
      root.variance = decimal(variance(block.n, block.kind, *rho, root.output, values[i]), subject);
    }
  }
  for (const Divisor& divisor : divisors) {
    std::string suffix = block.parity == Parity::none ? "_r" : "_";
    if (block.parity != Parity::none) suffix += name(block.parity)[0];
    if (is_inner) suffix += std::to_string(block.n);
    if (divisors.size() > 1) suffix += fmt::format("_{}", result.solutions.size());
    result.solutions.push_back(
        solve(divisor, subject, subject.global_names ? suffix : "", result.roots));
  }
  return result;
}

/// The blocks whose roots a stage names, the longest first.
std::vector<Block> inner_blocks(const Inspection& inspection) {
  const Transform& transform = inspection.subject.transform;
  std::vector<Block> found;
  for (const StageMatrix& matrix : inspection.matrices) {
    const Factor& factor = matrix.factor;
    if (matrix.rotation && !matrix.rotation->range.empty()) continue;
    for (const Block& basis : {*factor.to, factor.from.value_or(*factor.to)}) {
      for (const Block& block : stationary_blocks(basis)) {
        if (block.n != outer_order(transform) && std::ranges::count(found, block) == 0) {
          found.push_back(block);
        }
      }
    }
  }
  std::ranges::sort(found, {}, [](const Block& b) { return std::pair(-b.n, b.parity); });
  return found;
}

GainRow gain_row(const Subject& subject, const Matrix& cosines, const Rational& rho,
                 const std::string& label) {
  const auto& transform = subject.transform;
  const int digits = working_precision(subject);
  const Gain best = klt_gain(transform.n, transform.kind, rho, digits);
  const Gain other = coding_gain(cosines, transform.kind, rho, digits);
  if (!best || !other) return {label, "", "", ""};
  return {label, decimal(*best, subject), decimal(*other, subject),
          decimal(*best - *other, subject)};
}

}  // namespace

// Nothing printed is smaller than about ρ² or (1 − |ρ|)², unless it is 0.
int working_precision(const Subject& subject) {
  return subject.digits + 50 + 3 * rho_digits(subject);
}

std::string decimal(const Real& value, const Subject& subject) {
  const auto ten_to = [](int power) { return cln::expt(Rational(10), power); };
  const Rational size = cln::abs(cln::rational(value));
  if (size < ten_to(-25 - 2 * rho_digits(subject))) return "0";
  const auto bits = [](const cln::cl_I& x) { return static_cast<double>(cln::integer_length(x)); };
  int exponent = static_cast<int>(
      std::floor((bits(cln::numerator(size)) - bits(cln::denominator(size)) - 2) * 0.30102999566));
  std::string digits;
  for (;; ++exponent) {  // From below, until the rounded value has no digit too many.
    std::ostringstream stream;
    stream << cln::round1(size * ten_to(subject.digits - 1 - exponent));
    digits = stream.str();
    if (std::ssize(digits) <= subject.digits) break;
  }
  const bool is_plain = exponent >= -5 && exponent < subject.digits;
  if (is_plain && exponent < 0) digits.insert(0, -exponent, '0');
  const std::size_t point = is_plain ? std::max(exponent, 0) + 1 : 1;
  if (point < digits.size()) digits.insert(point, ".");
  return (cln::minusp(value) ? "-" : "") + digits + (is_plain ? "" : fmt::format("e{}", exponent));
}

std::string root_name(const Transform& transform, int order, int output) {
  if (order != outer_order(transform)) return fmt::format("z{}_{}", order, output);
  return fmt::format("z{}", transform.kind == Kind::stationary ? output : output / 2);
}

std::string polynomial_text(const Residues& polynomial) {
  ex sum = 0;
  for (std::size_t k = 0; k < polynomial.size(); ++k) {
    sum += polynomial[k] * GiNaC::pow(z_symbol(), k);
  }
  return text(sum);
}

Inspection examine(const Subject& subject) {
  const Transform& transform = subject.transform;
  Inspection result{subject};
  for (const Block& block : blocks(transform.n, transform.kind)) {
    result.blocks.push_back(solve(block, subject, false));
  }
  examine_stages(result);
  for (const Block& block : inner_blocks(result)) {
    result.inner_blocks.push_back(solve(block, subject, true));
  }
  const Kernel kernel = make_kernel(transform, {subject.form});
  result.forward = cost(kernel.forward);
  result.inverse = cost(kernel.inverse);

  const Matrix cosines = dct(transform.n, working_precision(subject));
  if (transform.rho) {
    result.rho = text(GiNaC::numeric(*transform.rho));
    result.gains.push_back(gain_row(subject, cosines, *transform.rho, result.rho));
    return result;
  }
  for (const int percent : {50, 90, 95, 99}) {
    result.gains.push_back(
        gain_row(subject, cosines, Rational(percent) / 100, fmt::format("0.{}", percent)));
  }
  return result;
}

}  // namespace xklt
