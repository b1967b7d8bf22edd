#include "derive/variance.hpp"

namespace xklt {
namespace {

Real decibels(const Real& ratio, int digits) {
  return 10 * cln::ln(with_digits(ratio, digits)) / cln::ln(with_digits(10, digits));
}

Gain gain_of(const std::vector<Real>& variances, const Covariance& covariance, int digits) {
  Real sum = 0;
  Real product = 1;
  for (const Real& variance : variances) {
    if (cln::minusp(variance) || covariance.is_negligible(variance)) return std::nullopt;
    sum = sum + variance;
    product = product * variance;
  }
  const int n = static_cast<int>(variances.size());
  return decibels(sum / n, digits) - decibels(product, digits) / n;
}

}  // namespace

Real generator_eigenvalue(const Rational& rho, const Real& z) { return 1 + rho * rho - rho * z; }

Real variance(const Source& source, int output, const Real& z) {
  const Rational rho = source.rho().value();
  if (cln::abs(rho) == 1) return source.folds() && output == 0 ? source.n : 0;
  return (1 - rho * rho) / generator_eigenvalue(rho, z);
}

Matrix dct(int n, int digits) {
  const Real step = Real(cln::pi(cln::float_format(digits))) / (2 * n);
  const Real scale = cln::sqrt(with_digits(2, digits) / n);
  std::vector<Real> cosines{scale, scale * cln::cos(step)};
  const Real twice = 2 * cln::cos(step);
  for (int k = 2; k < 4 * n; ++k) cosines.push_back(twice * cosines[k - 1] - cosines[k - 2]);
  Matrix rows(n);
  rows[0].assign(n, scale * root_half(1, digits));
  for (int m = 1; m < n; ++m) {
    for (int k = 0; k < n; ++k) rows[m].push_back(cosines[m * (2 * k + 1) % (4 * n)]);
  }
  return rows;
}

std::vector<Real> output_variances(const Matrix& rows, const Covariance& covariance, int digits) {
  const Matrix products =
      times_transposed(rows, with_digits(covariance.entries(), covariance.precision_for(digits)));
  std::vector<Real> variances;
  for (std::size_t m = 0; m < rows.size(); ++m) variances.push_back(dot(rows[m], products[m]));
  return variances;
}

// The variances multiply to the covariance's determinant: (1 − ρ²)^(n−1), or (1 − ρ²)^n with a
// known end, from which sample k has the variance 1 − ρ^(2k+2).
Gain klt_gain(const Source& source, int digits) {
  if (source.covariance) {
    std::vector<Real> variances;
    for (const Mode& mode : source.covariance->modes(digits)) variances.push_back(mode.variance);
    return gain_of(variances, *source.covariance, digits);
  }
  const int n = source.n;
  const Rational rho = source.rho().value();
  if (n == 1) return 0;
  if (source.folds()) {
    if (cln::abs(rho) == 1) return std::nullopt;
    return -decibels(1 - rho * rho, digits) * (n - 1) / n;
  }
  const Real square = with_digits(rho * rho, digits);
  Real sum = 0;
  for (int weight = 1; weight <= n; ++weight) sum = sum * square + weight;
  return decibels(sum / n, digits);
}

// An output weights the innovation at sample k by t_k = row_k + ρ t_(k+1). Variances count in
// units of an innovation's, 1 − ρ², of which a first sample with no known one
// before it has 1/(1 − ρ²).
Gain coding_gain(const Matrix& rows, const Source& source, int digits) {
  if (const auto& covariance = source.covariance) {
    return gain_of(output_variances(rows, *covariance, digits), *covariance, digits);
  }
  const int n = source.n;
  const Rational rho = source.rho().value();
  const bool runs_backwards = source.last == known_end();
  if (n == 1) return 0;
  if (source.folds() && cln::abs(rho) == 1) return std::nullopt;
  const Real r = with_digits(rho, digits);
  const Rational first = source.folds() ? 1 / (1 - rho * rho) : 1;
  Real sum = 0;
  Real product = 1;
  for (const auto& row : rows) {
    Real t = 0;
    Real energy = 0;
    for (int k = n - 1; k >= 0; --k) {
      t = row[runs_backwards ? n - 1 - k : k] + r * t;
      energy = energy + (k == 0 ? first * cln::square(t) : cln::square(t));
    }
    sum = sum + energy;
    product = product * energy;
  }
  return decibels(sum / n, digits) - decibels(product, digits) / n;
}

}  // namespace xklt
