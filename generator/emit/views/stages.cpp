// The matrices of a factorization, in terms of the named roots.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "derive/fold.hpp"
#include "emit/formula.hpp"
#include "emit/views/inspection.hpp"
#include "factor/bind.hpp"

namespace xklt {
namespace {

using GiNaC::ex;

/// The names of a basis's roots, row by row.
Texts roots_of(const Block& basis, const Transform& transform) {
  const bool is_residual = basis.kind != Kind::stationary;
  const bool is_whole = !is_residual && basis.parity == Parity::none;
  Texts names;
  for (int i = 0; i < basis.degree(); ++i) {
    const int output = is_whole ? i : 2 * i + (basis.parity == Parity::symmetric ? 0 : 1);
    names.push_back(root_name(transform, is_residual ? 2 * basis.n + 1 : basis.n, output));
  }
  return names;
}

/// An eigenvector is (p₀(z), p₁(z), …), counted from an end with no known sample beside it.
Texts eigenvector(const Block& basis, char variable) {
  Texts row;
  for (int k = 0; k < basis.degree(); ++k) row.push_back(fmt::format("p{}({})", k, variable));
  if (basis.kind == Kind::residual) std::ranges::reverse(row);
  if (basis.parity == Parity::symmetric && basis.n % 2 == 1) row.back() += "/sqrt(2)";
  return row;
}

/// The signs of the last entries of a basis's rows, whose first entries are positive.
std::vector<int> last_signs(int size, bool negative_rho) {
  std::vector<int> signs(size);
  for (int i = 0; i < size; ++i) signs[i] = (i + (negative_rho ? size - 1 : 0)) % 2 == 0 ? 1 : -1;
  return signs;
}

/// Two bases whose matrices differ by δ in one corner have the products δ f′ f/(z − x), where f′
/// and f are their entries at that corner. An arrowhead has √2 beside the diagonal in place of δ.
void add_cauchy_form(StageMatrix& matrix, const Transform& transform) {
  const Block& to = *matrix.factor.to;
  const Block& from = *matrix.factor.from;
  const Rational rho = transform.rho.value_or(Rational(1) / 2);
  const bool is_arrowhead = matrix.factor.role == Role::arrowhead;
  const bool at_first = to.kind == Kind::residual;
  // For ρ < 0 the butterflies exchange sums and differences, and so δ changes its sign.
  const auto corner = [&](const Block& basis) {
    const Texts::size_type place = at_first ? 0 : basis.degree() - 1;
    const ex entry = block_matrix(basis).diagonal[place];
    return GiNaC::ex_to<GiNaC::numeric>(entry.subs(rho_symbol() == GiNaC::numeric(cln::abs(rho))));
  };
  const int delta =
      is_arrowhead ? 1 : (corner(to) - corner(from)).csgn() * (cln::minusp(rho) ? -1 : 1);
  if (delta == 0) return;
  if (!at_first) matrix.signs = last_signs(to.degree(), cln::minusp(rho));
  for (const std::string& pole : roots_of(from, transform)) {
    matrix.row.push_back(delta > 0 ? fmt::format("f({0})/(z - {0})", pole)
                                   : fmt::format("f({0})/({0} - z)", pole));
  }
  if (is_arrowhead) matrix.row.emplace_back("1/sqrt(2)");
  matrix.weight_row = eigenvector(from, 'x');
  matrix.weight_place = at_first ? 0 : from.degree() - 1;
}

/// The same with the DCT's rows, whose matrix has 1 in the place of ρ.
void add_dct_form(StageMatrix& matrix, const Transform& transform) {
  const int n = transform.n;
  if (*transform.rho == 1) return;
  const bool swapped = n % 2 == 0 && cln::minusp(*transform.rho);
  const auto cosine = [](int above, int below) {
    return "cos(" + python_text(formula(GiNaC::Pi * above / below)) + ")";
  };
  for (int m = (matrix.factor.to->parity == Parity::symmetric) == swapped ? 1 : 0; m < n; m += 2) {
    matrix.row.push_back(m == 0 ? "1/(sqrt(2)*(2 - z))"
                                : cosine(m, 2 * n) + "/(2*" + cosine(m, n) + " - z)");
  }
}

/// A basis of two rows is (cos α, sin α; sin α, −cos α). Returns a positive multiple of
/// (cos 2α, sin 2α).
std::pair<ex, ex> double_angle(const Block& basis) {
  const Tridiagonal matrix = block_matrix(basis);
  return {matrix.diagonal[0] - matrix.diagonal[1], 2 * matrix.beside[0]};
}

/// A correction turns by the difference of two such angles, and is the same for ρ and −ρ. Any
/// other matrix is a basis itself, whose second column changes its sign with ρ.
PlaneRotation exact_rotation(const Factor& factor, const std::optional<Rational>& rho) {
  const bool is_correction = factor.role == Role::correction;
  const bool mirrored = !is_correction && rho && cln::minusp(*rho);
  auto [cosine, sine] = double_angle(*factor.to);
  if (is_correction) {
    const auto [c, s] = double_angle(*factor.from);
    std::tie(cosine, sine) = std::pair<ex, ex>(c * cosine + s * sine, s * cosine - c * sine);
  }
  const ex r = rho ? ex(GiNaC::numeric(cln::abs(*rho))) : ex(rho_symbol());
  cosine = cosine.subs(rho_symbol() == r).expand();
  sine = (mirrored ? -sine : sine).subs(rho_symbol() == r).expand();
  PlaneRotation result{!is_correction && !mirrored, "", mirrored ? "-pi/4" : "pi/4", ""};
  if (cosine.is_zero()) return result;
  result.tangent = python_text(formula(sine / cosine));
  result.range = is_correction ? "-pi/4 < phi < pi/4"
                 : mirrored    ? "-pi/2 < phi < 0"
                               : "0 < phi < pi/2";
  return result;
}

StageMatrix describe(const Factor& factor, const Subject& subject) {
  const Transform& transform = subject.transform;
  const bool after_dct = subject.form == Form::after_dct;
  StageMatrix result{factor, roots_of(*factor.to, transform), std::vector(factor.size, 1)};
  if (factor.size == 2 && !after_dct) {
    result.rotation = exact_rotation(factor, transform.rho);
  } else if (after_dct) {
    add_dct_form(result, transform);
  } else if (factor.from) {
    add_cauchy_form(result, transform);
  } else {
    result.row = eigenvector(*factor.to, 'z');
    if (factor.to->kind == Kind::residual) {
      result.signs = last_signs(factor.size, cln::minusp(transform.rho.value_or(0)));
    }
  }
  if (!transform.rho || factor.size > subject.largest_matrix) return result;

  Matrix& matrix = result.factor.matrix;
  if (!after_dct) {
    matrix = bind(single(factor), *transform.rho, working_precision(subject)).stages[0][0].matrix;
  }
  for (const auto& row : matrix) {
    result.entries.emplace_back();
    for (const Real& entry : row) result.entries.back().push_back(decimal(entry, subject));
  }
  if (factor.size == 2) {
    const bool reflects = matrix[0][0] * matrix[1][1] < matrix[0][1] * matrix[1][0];
    if (after_dct) result.rotation = {reflects, "", "", ""};
    result.rotation->angle = decimal(cln::atan(matrix[0][0], matrix[0][1]), subject);
  }
  return result;
}

}  // namespace

Factorization stages_of(const Subject& subject) {
  const auto& [n, kind, rho, suffix] = subject.transform;
  if (subject.form != Form::after_dct) return factor(n, kind, subject.form, std::nullopt);
  // That form comes with its matrices, at a cost of n³. Those too large to show need few digits.
  return after_dct_form(n, *rho, n / 2 > subject.largest_matrix ? 20 : working_precision(subject));
}

void examine_stages(Inspection& inspection) {
  const Subject& subject = inspection.subject;
  inspection.product = stages_of(subject);
  auto& matrices = inspection.matrices;
  for (const Stage& stage : inspection.product.stages) {
    for (const Factor& part : stage) {
      const auto is_same = [&](const StageMatrix& known) { return known.factor.name == part.name; };
      if (part.to && std::ranges::none_of(matrices, is_same)) {
        matrices.push_back(describe(part, subject));
      }
    }
  }
}

}  // namespace xklt
