#include <algorithm>
#include <cmath>
#include "derive/radicals.hpp"
#include "probe.hpp"
#include "support/catch.hpp"

#include "derive/eigenbasis.hpp"
#include "derive/fold.hpp"
#include "support/oracle.hpp"

using namespace xklt;
using GiNaC::ex;

namespace {

ex polynomial(const Block& block) { return characteristic_polynomial(block_matrix(block)); }

/// The covariance itself, less its prediction from a known neighbour for the residual kinds.
Rational covariance(int n, int kind, const Rational& rho, int i, int j) {
  const Rational whole = cln::expt(rho, std::abs(i - j));
  if (kind == 0) return whole;
  return whole - cln::expt(rho, kind == 1 ? i + j + 2 : 2 * n - i - j);
}

}  // namespace

TEST_CASE("the blocks' polynomials multiply to the determinant of the inverse covariance") {
  const ex rho = symbol(Parameter::rho);
  for (int n = 1; n <= 7; ++n) {
    GiNaC::matrix r(n, n);
    for (int i = 0; i < n * n; ++i) r(i / n, i % n) = GiNaC::pow(rho, std::abs(i / n - i % n));
    // T = (1 − ρ²)R⁻¹, and T − ν = ρ(z − K) where ν = 1 + ρ² − ρz.
    GiNaC::matrix shifted = r.inverse().mul_scalar(1 - rho * rho);
    for (int i = 0; i < n; ++i) shifted(i, i) -= 1 + rho * rho - rho * z_symbol();
    ex product = GiNaC::pow(rho, n);
    for (const Block& block : blocks(kinds[0].source(n))) product *= polynomial(block);
    CHECK((shifted.determinant() - product).normal().is_zero());
  }
}

TEST_CASE("the polynomial of free ends is the determinant, in both symbols") {
  for (int n = 1; n <= 7; ++n) {
    GiNaC::matrix shifted(n, n);
    for (int i = 0; i < n; ++i) {
      shifted(i, i) = z_symbol();
      if (i > 0) shifted(i, i - 1) = shifted(i - 1, i) = -1;
    }
    shifted(0, 0) -= symbol(Parameter::first);
    shifted(n - 1, n - 1) -= symbol(Parameter::last);
    CHECK((shifted.determinant() - polynomial({kinds.back().source(n)})).expand().is_zero());
  }
}

TEST_CASE("radicals reach length 8 for equal ends, 9 for opposite ones, and 4 for others") {
  const Rational third = Rational(1) / 3;
  for (const auto& [last, longest] : {std::pair(third, 8), {-third, 9}, {Rational(1), 4}}) {
    for (int n = 1; n <= 10; ++n) {
      const auto solvable = [](const Block& block) { return has_radicals(polynomial(block)); };
      CHECK(std::ranges::all_of(blocks({n, {third}, {last}}), solvable) == (n <= longest));
    }
  }
}

TEST_CASE("rows diagonalize the covariance to 60 digits, by falling variance") {
  const Real tiny = cln::expt(Rational(10), -60);
  for (const int kind : {0, 1, 2}) {
    for (const int n : {1, 2, 3, 4, 5, 9, 256}) {
      for (const Rational& rho : {Rational(19) / 20, Rational(-1) / 3}) {
        CAPTURE(n, kind);
        const Matrix rows = basis({probe::source(n, kind, rho)});
        Real previous = n + 1;
        for (int m = 0; m < n; m += 1 + n / 4) {
          const auto applied = [&](int i) {
            Real sum = 0;
            for (int j = 0; j < n; ++j) sum = sum + covariance(n, kind, rho, i, j) * rows[m][j];
            return sum;
          };
          const Real variance = applied(0) / rows[m][0];
          for (int i = 0; i < n; i += 1 + n / 8) {
            CHECK(bool{cln::abs(applied(i) - variance * rows[m][i]) < tiny});
          }
          CHECK(bool{variance < previous && cln::plusp(rows[m][0])});
          previous = variance;
        }
      }
    }
  }
}

TEST_CASE("the tests' oracle diagonalizes the covariance, by falling variance") {
  const int n = 6;
  for (const int kind : {0, 1, 2}) {
    for (const int quarters : {3, -1}) {
      const auto w = oracle::precise_basis(n, quarters / 4.0L, static_cast<oracle::Kind>(kind));
      const auto entry = [&](int a, int b) {
        long double sum = 0;
        for (int i = 0; i < n * n; ++i) {
          const Rational r = covariance(n, kind, Rational(quarters) / 4, i / n, i % n);
          sum += w(a, i / n) * cln::double_approx(r) * w(b, i % n);
        }
        return sum;
      };
      for (int a = 1; a < n; ++a) {
        CHECK(entry(a, a) < entry(a - 1, a - 1));
        for (int b = 0; b < a; ++b) CHECK(std::fabs(entry(a, b)) < 1e-18);
      }
    }
  }
}

TEST_CASE("the first 4-point residual row at rho 1 rounds to HEVC's") {
  const Matrix rows = basis({probe::source(4, 1, 1)});
  std::vector<long> row;
  for (const Real& entry : rows[0]) row.push_back(std::lround(128 * cln::double_approx(entry)));
  CHECK(row == std::vector<long>{29, 55, 74, 84});
}
