#include "inspect/inspection.hpp"

#include <cln/integer_io.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <sstream>
#include <utility>

#include "derive/eigenbasis.hpp"
#include "derive/radicals.hpp"
#include "derive/split.hpp"
#include "derive/variance.hpp"
#include "emit/formula.hpp"

namespace xklt {
namespace {

using GiNaC::ex;

std::string text(const ex& expression) { return python_text(formula(expression)); }

/// The views show a negative ρ as the paper would: in K itself, with no alternation.
Source with_signed_ends(const Source& source) {
  if (!source.alternates()) return source;
  const auto negated = [](const End& end) { return End{-end.value.value(), end.parameter}; };
  return {source.n, negated(source.first), negated(source.last)};
}

/// The ends, their distances from ±1, and their sum and difference are 0, or at least 10 to minus
/// this power.
int end_digits(const Subject& subject) {
  const Source& source = subject.transform.source;
  if (source.covariance) return 3;  // Its rows have entries down to 10⁻³⁰.
  if (!source.is_bound()) return 0;
  const auto below =
      cln::lcm(cln::denominator(*source.first.value), cln::denominator(*source.last.value));
  return static_cast<int>(cln::integer_length(below)) / 3;
}

/// det(νI − T), where T = (1 + ρ²)I − ρK.
std::string polynomial_in_nu(Tridiagonal matrix, const ex& r) {
  for (ex& entry : matrix.diagonal) entry = 1 + r * r - r * entry;
  for (ex& entry : matrix.beside) entry = -r * entry;
  std::string result;
  for (const char c : text(characteristic_polynomial(matrix).collect(z_symbol()))) {
    result += c == 'z' ? "nu" : std::string(1, c);
  }
  return result;
}

/// The group at any values of the parameters is a subgroup of the group for symbols.
std::optional<Obstruction> obstruction(const ex& polynomial) {
  for (int k = 2; k < 8; ++k) {
    ex special = polynomial;
    std::vector<Named> at;
    for (const Parameter parameter : {Parameter::rho, Parameter::first, Parameter::last}) {
      if (!polynomial.has(symbol(parameter))) continue;
      const GiNaC::numeric value(1, k + std::ssize(at));
      special = special.subs(symbol(parameter) == value).expand();
      at.push_back({std::string(name(parameter)), text(value)});
    }
    std::vector<Rational> rising;
    for (int power = 0; power <= special.degree(z_symbol()); ++power) {
      const ex coefficient = special.coeff(z_symbol(), power);
      rising.push_back(cln::the<Rational>(GiNaC::ex_to<GiNaC::numeric>(coefficient).to_cl_N()));
    }
    const std::vector<Reduction> proof = symmetric_group_proof(rising);
    if (!proof.empty()) return Obstruction{at, text(special), proof};
    if (at.empty()) break;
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

Solution solve(const Divisor& divisor, const std::string& suffix, std::vector<Root>& roots) {
  const auto& [polynomial, places, irreducible, angles] = divisor;
  Solution solution{text(polynomial.collect(z_symbol())), places, irreducible};
  const int degree = static_cast<int>(places.size());
  const std::optional<ex> squares =
      degree > largest_radical_degree ? in_squares(polynomial) : std::nullopt;
  if (has_radicals(polynomial)) {
    if (squares) {
      solution.in_squares = text(*squares);
      std::ranges::replace(solution.in_squares, 'z', 't');
    }
    const Radicals radicals = solve_in_radicals(polynomial, suffix, Cubic::cardano);
    const Radicals real = solve_in_radicals(polynomial, suffix);
    solution.definitions = definitions(radicals);
    const bool has_cubic = radicals.definitions.size() > real.definitions.size();
    if (!has_cubic || angles.empty()) solution.real_definitions = definitions(real);
    for (int i = 0; i < degree; ++i) {
      roots[places[i]].radical = text(radicals.roots[i]);
      if ((squares ? degree / 2 : degree) == 3) roots[places[i]].real_form = text(real.roots[i]);
    }
  } else if (degree <= largest_studied_degree && angles.empty() && !squares) {
    solution.obstruction = obstruction(polynomial);
  }
  for (std::size_t i = 0; degree > 1 && i < angles.size(); ++i) {
    roots[places[i]].real_form = "2*cos(" + text(GiNaC::numeric(angles[i]) * GiNaC::Pi) + ")";
  }
  return solution;
}

/// For ρ < 0 the variance rises as z falls.
std::vector<Root> named_roots(const Block& block, const Source& outer) {
  std::vector<Root> roots;
  for (int i = 0; i < block.degree(); ++i) {
    const int output = outer.alternates() ? block.source.n - 1 - block.output(i) : block.output(i);
    roots.push_back({root_name(outer, {block.source}, output), output});
  }
  return roots;
}

void add_values(Root& root, const Real& z, const Source& source, const Subject& subject) {
  root.value = decimal(z, subject);
  // At z = ±2 the square is rounding noise, whose root would spoil half the digits.
  const Real square = (2 - z) * (2 + z);
  const Real sine = decimal(square, subject) == "0" ? with_digits(0, working_precision(subject))
                                                    : cln::sqrt(square);
  root.frequency = decimal(cln::atan(z, sine), subject);
  if (const auto rho = source.rho()) {
    root.nu = decimal(generator_eigenvalue(*rho, z), subject);
    root.variance = decimal(variance(source, root.output, z), subject);
  }
}

/// The ending of the names in the solution of one of a block's divisors.
std::string name_suffix(const Block& block, bool is_inner, std::size_t divisor, std::size_t count) {
  std::string suffix = block.parity == Parity::none ? "_r" : "_";
  if (block.parity != Parity::none) suffix += name(block.parity)[0];
  if (is_inner) suffix += std::to_string(block.source.n);
  return count > 1 ? fmt::format("{}_{}", suffix, divisor) : suffix;
}

void add_solutions(SolvedBlock& solved, const std::vector<Divisor>& divisors,
                   const Subject& subject, bool is_inner) {
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    const std::string suffix = name_suffix(solved.block, is_inner, i, divisors.size());
    solved.solutions.push_back(
        solve(divisors[i], subject.global_names ? suffix : "", solved.roots));
  }
}

/// The roots of a covariance's block are the variances themselves.
SolvedBlock solve_covariance(const Block& block, const Subject& subject) {
  const std::vector<Mode>& modes = block.source.covariance->modes(working_precision(subject));
  SolvedBlock result{block};
  result.roots = named_roots(block, block.source);
  for (Root& root : result.roots) {
    root.variance = root.value = significant(modes[root.output].variance, subject.digits);
  }
  if (block.degree() > largest_radical_degree) return result;
  const MatrixOf<ex> matrix = covariance_block(block);
  for (const auto& row : matrix) {
    std::ranges::transform(row, std::back_inserter(result.entries.emplace_back()), text);
  }
  const ex polynomial = characteristic_polynomial(matrix);
  result.polynomial = text(polynomial.collect(z_symbol()));
  add_solutions(result, split_with_repeats(polynomial), subject, false);
  return result;
}

/// The first row alone where the others repeat it, and nothing where that leaves too many.
MatrixOf<std::string> covariance_entries(const Subject& subject) {
  const MatrixOf<Rational>& entries = subject.transform.source.covariance->entries();
  bool is_stationary = true;
  for (std::size_t i = 1; is_stationary && i < entries.size(); ++i) {
    is_stationary = std::equal(entries[i].begin() + 1, entries[i].end(), entries[i - 1].begin());
  }
  if (!is_stationary && std::ssize(entries) > subject.largest_matrix) return {};
  MatrixOf<std::string> result(is_stationary ? 1 : entries.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (const Rational& entry : entries[i])
      result[i].push_back(significant(entry, subject.digits));
  }
  return result;
}

SolvedBlock solve(const Block& block, const Subject& subject, bool is_inner) {
  if (block.source.covariance) return solve_covariance(block, subject);
  const Block shown{with_signed_ends(block.source), block.parity};
  SolvedBlock result{block};
  const Tridiagonal matrix = block_matrix(shown);
  for (const ex& entry : matrix.diagonal) result.diagonal.push_back(text(entry));
  for (const ex& entry : matrix.beside) result.beside.push_back(text(entry));
  const ex polynomial = characteristic_polynomial(matrix);
  result.polynomial = text(polynomial.collect(z_symbol()));
  if (subject.in_nu && block.degree() <= largest_studied_degree) {
    result.polynomial_in_nu = polynomial_in_nu(matrix, expression(shown.source.kept_end()));
  }
  result.roots = named_roots(block, subject.transform.source);

  std::vector<Divisor> divisors{{polynomial, std::vector<int>(block.degree())}};
  std::iota(divisors[0].places.begin(), divisors[0].places.end(), 0);
  if (block.source.is_bound()) {
    const std::vector<Real> values = spectrum(shown, working_precision(subject)).roots;
    divisors = split(polynomial, values);
    for (int i = 0; i < block.degree(); ++i) {
      add_values(result.roots[i], values[i], block.source, subject);
    }
  }
  add_solutions(result, divisors, subject, is_inner);
  return result;
}

/// A known last end is the centre of an antisymmetric signal. So an inner basis with the ends
/// (e, 0) and the length M has the odd-numbered roots of (e, e) at the length 2M + 1.
Block as_parity_block(const Block& basis) {
  const Source& source = basis.source;
  if (source.folds()) return basis;
  return {{2 * source.n + 1, source.first, source.first, source.alternation},
          Parity::antisymmetric};
}

/// The blocks whose roots a stage names, the longest first.
std::vector<Block> inner_blocks(const Inspection& inspection) {
  const Source& outer = inspection.subject.transform.source;
  std::vector<Block> found;
  if (inspection.subject.options.form == Form::after_dct) return found;
  for (const StageMatrix& matrix : inspection.matrices) {
    const Factor& factor = matrix.factor;
    if (matrix.rotation) continue;
    for (const Block& basis : {*factor.to, factor.from.value_or(*factor.to)}) {
      const Block cut = basis.source == outer ? basis : as_parity_block(basis);
      if (cut.source == outer) continue;
      for (const Block& block :
           cut.parity == Parity::none ? blocks(cut.source) : std::vector{cut}) {
        if (std::ranges::count(found, block) == 0) found.push_back(block);
      }
    }
  }
  std::ranges::sort(found, {}, [](const Block& b) { return std::pair(-b.source.n, b.parity); });
  return found;
}

GainRow gain_row(const Subject& subject, const Matrix& cosines, const Source& source,
                 const std::string& label) {
  const int digits = working_precision(subject);
  const Gain best = klt_gain(source, digits);
  const Gain other = coding_gain(cosines, source, digits);
  if (!best || !other) return {label, "", other ? decimal(*other, subject) : "", ""};
  return {label, decimal(*best, subject), decimal(*other, subject),
          decimal(*best - *other, subject)};
}

}  // namespace

// Nothing printed is smaller than about 10^(−2 × end_digits), unless it is 0.
int working_precision(const Subject& subject) {
  return subject.digits + 50 + 3 * end_digits(subject);
}

std::string decimal(const Real& value, const Subject& subject) {
  const Rational noise = cln::expt(Rational(10), -25 - 2 * end_digits(subject));
  return significant(cln::abs(value) < noise ? Real(0) : value, subject.digits);
}

std::string significant(const Real& value, int count) {
  const auto ten_to = [](int power) { return cln::expt(Rational(10), power); };
  const Rational size = cln::abs(cln::rational(value));
  if (cln::zerop(size)) return "0";
  const auto bits = [](const cln::cl_I& x) { return static_cast<double>(cln::integer_length(x)); };
  int exponent = static_cast<int>(
      std::floor((bits(cln::numerator(size)) - bits(cln::denominator(size)) - 2) * 0.30102999566));
  std::string digits;
  for (;; ++exponent) {  // From below, until the rounded value has no digit too many.
    std::ostringstream stream;
    stream << cln::round1(size * ten_to(count - 1 - exponent));
    digits = stream.str();
    if (std::ssize(digits) <= count) break;
  }
  const bool is_plain = exponent >= -5 && exponent < count;
  if (is_plain && exponent < 0) digits.insert(0, -exponent, '0');
  const std::size_t point = is_plain ? std::max(exponent, 0) + 1 : 1;
  if (point < digits.size()) digits.insert(point, ".");
  return (cln::minusp(value) ? "-" : "") + digits + (is_plain ? "" : fmt::format("e{}", exponent));
}

MatrixOf<std::string> decimal_entries(const Matrix& matrix, const Subject& subject) {
  MatrixOf<std::string> entries;
  for (const auto& row : matrix) {
    entries.emplace_back();
    for (const Real& entry : row) entries.back().push_back(decimal(entry, subject));
  }
  return entries;
}

std::string root_name(const Source& outer, const Block& basis, int row) {
  const Block cut = basis.source == outer ? basis : as_parity_block(basis);
  return cut.source == outer ? fmt::format("z{}", cut.output(row))
                             : fmt::format("z{}_{}", cut.source.n, cut.output(row));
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
  const Source& source = transform.source;
  Inspection result{subject};
  if (source.covariance) {
    result.covariance = covariance_entries(subject);
  } else {
    const Source shown = with_signed_ends(source);
    result.ends = {text(expression(shown.first)), text(expression(shown.last))};
    result.p1 = text(z_symbol() - expression(shown.kept_end()));
  }
  for (const Block& block : blocks(source)) {
    result.blocks.push_back(solve(block, subject, false));
  }
  const Truncation stages = choose_stages(transform, subject.options);
  result.product = stages.product;
  examine_stages(result);
  for (const Block& block : inner_blocks(result)) {
    result.inner_blocks.push_back(solve(block, subject, true));
  }
  result.kernel = examine_kernel(subject, stages);
  if (source.is_bound() && source.n <= subject.largest_matrix) {
    result.whole = decimal_entries(basis({source}, working_precision(subject)), subject);
  }

  if (const auto& covariance = source.covariance) {
    const Matrix cosines = dct(source.n, covariance->precision_for(working_precision(subject)));
    result.gains.push_back(gain_row(subject, cosines, source, ""));
  }
  if (!source.follows_rho()) return result;
  const Matrix cosines = dct(source.n, working_precision(subject));
  if (const auto rho = source.rho()) {
    result.rho = text(GiNaC::numeric(*rho));
    result.gains.push_back(gain_row(subject, cosines, source, result.rho));
    return result;
  }
  for (const int percent : {50, 90, 95, 99}) {
    result.gains.push_back(gain_row(subject, cosines, at_rho(source, Rational(percent) / 100),
                                    fmt::format("0.{}", percent)));
  }
  return result;
}

}  // namespace xklt
