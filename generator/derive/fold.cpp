#include "derive/fold.hpp"

#include <cln/complex.h>

#include <array>
#include <cstdlib>
#include <string>
#include <utility>

namespace xklt {
namespace {

using GiNaC::ex;

ex source_entry(const Source& source, int i, int j) {
  if (i != j) return std::abs(i - j) == 1 ? 1 : 0;
  ex entry = 0;
  if (i == 0) entry += expression(source.first);
  if (i == source.n - 1) entry += expression(source.last);
  return entry;
}

/// Coordinate i of a block as (sample, weight) pairs: a row of the butterfly B.
std::vector<std::pair<int, ex>> coordinate(const Block& block, int i) {
  const int mirror = block.source.n - 1 - i;
  if (block.parity == Parity::none || mirror == i) return {{i, 1}};
  const ex weight = GiNaC::sqrt(ex(2)) / 2;
  return {{i, weight}, {mirror, block.parity == Parity::symmetric ? weight : -weight}};
}

ex folded_entry(const Block& block, int i, int j) {
  ex sum = 0;
  for (const auto& [k, left] : coordinate(block, i)) {
    for (const auto& [l, right] : coordinate(block, j)) {
      sum += left * source_entry(block.source, k, l) * right;
    }
  }
  return sum.expand();
}

}  // namespace

const GiNaC::realsymbol& symbol(Parameter parameter) {
  const auto named = [](Parameter which) { return GiNaC::realsymbol(std::string(name(which))); };
  static const std::array symbols{named(Parameter::none), named(Parameter::rho),
                                  named(Parameter::first), named(Parameter::last)};
  return symbols[static_cast<int>(parameter)];
}

const GiNaC::realsymbol& z_symbol() {
  static const GiNaC::realsymbol z("z");
  return z;
}

ex expression(const End& end) {
  return end.value ? ex(GiNaC::numeric(*end.value)) : ex(symbol(end.parameter));
}

Tridiagonal block_matrix(const Block& block) {
  Tridiagonal matrix;
  for (int i = 0; i < block.degree(); ++i) {
    matrix.diagonal.push_back(folded_entry(block, i, i));
    if (i > 0) matrix.beside.push_back(folded_entry(block, i - 1, i));
  }
  return matrix;
}

// By cofactors along the last row: GiNaC's general charpoly takes 10 s at order 64.
ex characteristic_polynomial(const Tridiagonal& matrix) {
  ex smaller = 1;
  ex minor = z_symbol() - matrix.diagonal[0];
  for (std::size_t k = 1; k < matrix.diagonal.size(); ++k) {
    const ex next =
        (z_symbol() - matrix.diagonal[k]) * minor - GiNaC::pow(matrix.beside[k - 1], 2) * smaller;
    smaller = std::exchange(minor, next.expand());
  }
  return minor;
}

MatrixOf<ex> covariance_block(const Block& block) {
  MatrixOf<ex> whole;
  for (const auto& row : block.source.covariance->entries()) {
    whole.emplace_back();
    for (const Rational& entry : row) whole.back().emplace_back(GiNaC::numeric(entry));
  }
  return parity_block(whole, block.parity, GiNaC::sqrt(ex(2)));
}

ex characteristic_polynomial(const MatrixOf<ex>& matrix) {
  const auto n = static_cast<unsigned>(matrix.size());
  GiNaC::matrix shifted(n, n);
  for (unsigned i = 0; i < n; ++i) {
    for (unsigned j = 0; j < n; ++j) shifted(i, j) = (i == j ? ex(z_symbol()) : 0) - matrix[i][j];
  }
  return shifted.determinant(GiNaC::determinant_algo::laplace).expand();
}

Real evaluate(const ex& formula, const GiNaC::exmap& values, int digits) {
  // GiNaC's precision is global, and each use sets it.
  if (GiNaC::Digits != digits) GiNaC::Digits = digits;
  const ex value = formula.subs(values, GiNaC::subs_options::no_pattern).evalf();
  return cln::realpart(GiNaC::ex_to<GiNaC::numeric>(value).to_cl_N());
}

}  // namespace xklt
