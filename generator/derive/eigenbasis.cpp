#include "derive/eigenbasis.hpp"

#include <algorithm>
#include <utility>

#include "derive/fold.hpp"
#include "derive/radicals.hpp"

namespace xklt {
namespace {

/// The roots to about 14 digits. The negative pivots of zI − K count the roots above z.
std::vector<double> bisect(const Spectrum& matrix) {
  const auto entries = rounded({matrix.diagonal, matrix.beside});
  const auto roots_above = [&](double z) {
    std::size_t count = 0;
    double pivot = 1;
    for (std::size_t k = 0; k < entries[0].size(); ++k) {
      pivot = z - entries[0][k] - (k > 0 ? entries[1][k - 1] * entries[1][k - 1] / pivot : 0);
      count += pivot < 0 ? 1 : 0;
    }
    return count;
  };
  std::vector<double> roots(entries[0].size());
  for (std::size_t i = 0; i < roots.size(); ++i) {
    double step = 1.5;
    for (int round = 0; round < 52; ++round, step /= 2) {
      roots[i] += roots_above(roots[i]) > i ? step : -step;
    }
  }
  return roots;
}

/// p(z)/p′(z), for the characteristic polynomial in its recurrent form, which loses no digits to
/// cancellation as the expanded one would.
Real newton_step(const Spectrum& matrix, const Real& z) {
  Real smaller = 1;
  Real smaller_slope = 0;
  Real value = z - matrix.diagonal[0];
  Real slope = 1;
  for (std::size_t k = 1; k < matrix.diagonal.size(); ++k) {
    const Real shifted = z - matrix.diagonal[k];
    const Real coupling = cln::square(matrix.beside[k - 1]);
    smaller_slope = std::exchange(slope, value + shifted * slope - coupling * smaller_slope);
    smaller = std::exchange(value, shifted * value - coupling * smaller);
  }
  return value / slope;
}

std::vector<Real> solve_numerically(const Spectrum& matrix, int digits) {
  std::vector<Real> roots;
  for (const double start : bisect(matrix)) {
    Real z = cln::cl_DF(start);
    // A step doubles the digits, less the four or so that close neighbours cost at degree 256.
    for (int right = 13; right < digits;) {
      right = 2 * right - 5;
      z = with_digits(z, std::min(right + 20, digits));
      z = z - newton_step(matrix, z);
    }
    roots.push_back(z);
  }
  return roots;
}

std::vector<Real> roots_of(const Tridiagonal& exact, const Spectrum& matrix, int digits) {
  if (std::ssize(exact.diagonal) / 2 <= largest_radical_degree) {
    const GiNaC::ex polynomial = characteristic_polynomial(exact);
    if (has_radicals(polynomial)) return evaluate(solve_in_radicals(polynomial), digits);
  }
  return solve_numerically(matrix, digits);
}

/// In a parity block, a sample stands for itself and its mirror image, and so weighs √2.
Matrix covariance_basis(const Block& block, int digits) {
  const Covariance& covariance = *block.source.covariance;
  const std::vector<Mode>& modes = covariance.modes(digits);
  const int pairs = block.parity == Parity::none ? 0 : block.source.n / 2;
  const Real root_two = 2 * root_half(1, digits);
  Matrix rows;
  for (const int m : covariance.outputs(block.parity)) {
    auto& row = rows.emplace_back(modes[m].row.begin(), modes[m].row.begin() + block.degree());
    for (int k = 0; k < pairs; ++k) row[k] = row[k] * root_two;
  }
  return with_digits(rows, digits);
}

}  // namespace

Spectrum spectrum(const Block& block, int digits) {
  const Tridiagonal matrix = block_matrix(block);
  // Integers stay exact, which makes most products free.
  const auto value = [&](const GiNaC::ex& entry) -> Real {
    if (entry.info(GiNaC::info_flags::integer)) return GiNaC::ex_to<GiNaC::numeric>(entry).to_int();
    return evaluate(entry, {}, digits);
  };
  Spectrum result;
  for (const auto& entry : matrix.diagonal) result.diagonal.push_back(value(entry));
  for (const auto& entry : matrix.beside) result.beside.push_back(value(entry));
  result.roots = roots_of(matrix, result, digits);
  for (Real& root : result.roots) root = with_digits(root, digits);
  return result;
}

Matrix eigenvectors(const Spectrum& spectrum) {
  const auto& [diagonal, beside, roots] = spectrum;
  Matrix rows;
  for (const Real& z : roots) {
    std::vector<Real> row{1};
    for (std::size_t k = 0; k < beside.size(); ++k) {
      const Real before = k > 0 ? beside[k - 1] * row[k - 1] : Real(0);
      row.push_back(((z - diagonal[k]) * row[k] - before) / beside[k]);
    }
    const Real scale = cln::recip(cln::sqrt(dot(row, row)));
    for (Real& entry : row) entry = entry * scale;
    rows.push_back(std::move(row));
  }
  return rows;
}

Matrix basis(const Block& block, int digits) {
  if (block.source.covariance) return covariance_basis(block, digits);
  Matrix rows = eigenvectors(spectrum(block, digits));
  if (block.source.alternates()) {
    for (auto& row : rows) {
      for (std::size_t k = 1; k < row.size(); k += 2) row[k] = -row[k];
    }
  }
  return rows;
}

}  // namespace xklt
