// The matrices of a factorization, in terms of the named roots.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "derive/fold.hpp"
#include "emit/formula.hpp"
#include "factor/bind.hpp"
#include "inspect/inspection.hpp"

namespace xklt {
namespace {

using GiNaC::ex;

/// The names of a basis's roots, row by row.
Texts roots_of(const Block& basis, const Source& outer) {
  Texts names;
  for (int i = 0; i < basis.degree(); ++i) names.push_back(root_name(outer, basis, i));
  return names;
}

/// Whether the recurrence starts from the source's last end.
bool runs_backwards(const Source& source) { return source.kept_end() != source.first; }

/// An eigenvector is (p₀(z), p₁(z), …), counted from the kept end.
Texts eigenvector(const Block& basis, char variable) {
  Texts row;
  for (int k = 0; k < basis.degree(); ++k) row.push_back(fmt::format("p{}({})", k, variable));
  if (runs_backwards(basis.source)) std::ranges::reverse(row);
  if (basis.has_centre()) row.back() += "/sqrt(2)";
  return row;
}

/// The signs of the last entries of a basis's rows, whose first entries are positive.
std::vector<int> last_signs(int size, bool alternates) {
  std::vector<int> signs(size);
  for (int i = 0; i < size; ++i) signs[i] = (i + (alternates ? size - 1 : 0)) % 2 == 0 ? 1 : -1;
  return signs;
}

/// Two bases whose matrices differ by δ in one corner have the products δ f′ f/(z − x), where f′
/// and f are their entries at that corner. An arrowhead has √2 beside the diagonal in place of δ.
void add_cauchy_form(StageMatrix& matrix, const Source& outer) {
  const Block& to = *matrix.factor.to;
  const Block& from = *matrix.factor.from;
  const bool is_arrowhead = matrix.factor.role == Role::arrowhead;
  const bool at_first = runs_backwards(to.source);
  // An open ρ counts as positive, and any such value gives δ the same sign.
  const auto corner = [&](const Block& basis) {
    const ex entry = block_matrix(basis).diagonal[at_first ? 0 : basis.degree() - 1];
    return entry.subs(symbol(Parameter::rho) == GiNaC::numeric(1, 2));
  };
  // For ρ < 0 the butterflies exchange sums and differences, and so δ changes its sign.
  const ex delta = is_arrowhead ? 1 : (corner(to) - corner(from)) * (outer.alternates() ? -1 : 1);
  if (delta.is_zero()) return;
  if (!at_first) matrix.signs = last_signs(to.degree(), outer.alternates());
  // Where the sign of δ is open, the row keeps δ itself.
  const std::string scale =
      GiNaC::is_a<GiNaC::numeric>(delta) ? "" : "(" + python_text(formula(delta)) + ")*";
  const bool is_negative = scale.empty() && delta.info(GiNaC::info_flags::negative);
  for (const std::string& pole : roots_of(from, outer)) {
    matrix.row.push_back(is_negative ? fmt::format("f({0})/({0} - z)", pole)
                                     : fmt::format("{1}f({0})/(z - {0})", pole, scale));
  }
  if (is_arrowhead) matrix.row.emplace_back("1/sqrt(2)");
  matrix.weight_row = eigenvector(from, 'x');
  matrix.weight_place = at_first ? 0 : from.degree() - 1;
}

/// Rows of the source's own basis, by the recurrence.
void add_recurrent_form(StageMatrix& matrix, const Block& basis) {
  matrix.row = eigenvector(basis, 'z');
  if (runs_backwards(basis.source)) {
    matrix.signs = last_signs(matrix.factor.size, basis.source.alternates());
  }
}

/// From a parity block of the DCT-II, the Cauchy form has cosines for its poles. From any other
/// basis, a row is that basis times the eigenvector.
void add_after_dct_form(StageMatrix& matrix) {
  const Block& to = *matrix.factor.to;
  const Block& from = *matrix.factor.from;
  const int n = to.source.n;
  if (transform_name(to.source) == transform_name(from.source)) return;
  if (from.parity == Parity::none || from.source.first.value != Rational(1)) {
    add_recurrent_form(matrix, {to.source});
    for (int j = 0; j < from.degree(); ++j) matrix.from_outputs.push_back(from.output(j));
    return;
  }
  const auto cosine = [](int above, int below) {
    return "cos(" + python_text(formula(GiNaC::Pi * above / below)) + ")";
  };
  for (int j = 0; j < from.degree(); ++j) {
    const int m = from.output(j);  // Column j belongs to this row of the DCT-II.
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
PlaneRotation exact_rotation(const Factor& factor) {
  const bool is_correction = factor.role == Role::correction;
  const bool mirrored = !is_correction && factor.to->source.alternates();
  auto [cosine, sine] = double_angle(*factor.to);
  if (is_correction) {
    const auto [c, s] = double_angle(*factor.from);
    std::tie(cosine, sine) = std::pair<ex, ex>(c * cosine + s * sine, s * cosine - c * sine);
  }
  cosine = cosine.expand();
  sine = (mirrored ? -sine : sine).expand();
  PlaneRotation result{!is_correction && !mirrored, "", mirrored ? "-pi/4" : "pi/4", ""};
  if (cosine.is_zero()) return result;
  result.tangent = python_text(formula(sine / cosine));
  result.range = is_correction ? "-pi/4 < phi < pi/4"
                 : mirrored    ? "-pi/2 < phi < 0"
                               : "0 < phi < pi/2";
  return result;
}

void add_formulas(StageMatrix& matrix, const Subject& subject) {
  const Factor& factor = matrix.factor;
  if (subject.options.form == Form::after_dct) {
    add_after_dct_form(matrix);
  } else if (factor.size == 2) {
    matrix.rotation = exact_rotation(factor);
  } else if (factor.from) {
    add_cauchy_form(matrix, subject.transform.source);
  } else {
    add_recurrent_form(matrix, *factor.to);
  }
}

StageMatrix describe(const Factor& factor, const Subject& subject) {
  const Source& source = subject.transform.source;
  const bool after_dct = subject.options.form == Form::after_dct;
  StageMatrix result{factor, roots_of(*factor.to, source), std::vector(factor.size, 1)};
  if (!source.covariance) add_formulas(result, subject);
  if (!source.is_bound() || factor.size > subject.largest_matrix) return result;

  const Matrix matrix = bind(single(factor), working_precision(subject)).stages[0][0].matrix;
  result.entries = decimal_entries(matrix, subject);
  if (factor.size == 2 && !source.covariance) {
    const bool reflects = matrix[0][0] * matrix[1][1] < matrix[0][1] * matrix[1][0];
    if (after_dct) result.rotation = {reflects, "", "", ""};
    result.rotation->angle = decimal(cln::atan(matrix[0][0], matrix[0][1]), subject);
  }
  return result;
}

}  // namespace

void examine_stages(Inspection& inspection) {
  const Subject& subject = inspection.subject;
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
