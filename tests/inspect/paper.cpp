// The results of Y. A. Reznik, arXiv:2608.06522, each held against what the generator derives.
#include <functional>
#include "support/catch.hpp"

#include "derive/eigenbasis.hpp"
#include "derive/fold.hpp"
#include "derive/variance.hpp"
#include "factor/bind.hpp"
#include "factor/forms.hpp"
#include "inspect/dense.hpp"

using namespace dense;
using GiNaC::ex;
using xklt::Block;
using xklt::Parity;
using Values = std::vector<double>;

namespace {

constexpr double tiny = 1e-12;
constexpr const xklt::Kind& stationary = xklt::kinds[0];
constexpr const xklt::Kind& predicted = xklt::kinds[1];
constexpr const xklt::Kind& reversed = xklt::kinds[2];

Block whole(int n) { return {stationary.source(n)}; }
Block sums(int n) { return {stationary.source(n), Parity::symmetric}; }
Block differences(int n) { return {stationary.source(n), Parity::antisymmetric}; }
Block residual(int n) { return {reversed.source(n)}; }

/// Runs a check for each size from `first` to `last`, at several ρ of the paper's range.
void sweep(int first, int last, const std::function<void(int, double)>& check) {
  for (int size = first; size <= last; ++size) {
    for (const double rho : {0.125, 0.5, 0.95}) {
      CAPTURE(size, rho);
      check(size, rho);
    }
  }
}

xklt::Rational exact(double x) { return cln::rational(cln::cl_DF(x)); }

xklt::Factorization paper_stages(int n, double rho, const xklt::Kind& kind) {
  return bind(xklt::paper_form(at_rho(kind.source(n), exact(rho))), 30);
}

/// Our paper form, multiplied out.
Dense ours(int n, double rho, const xklt::Kind& kind = stationary) {
  return {xklt::multiply_out(paper_stages(n, rho, kind))};
}

/// One of its matrices, by symbol and order. It leaves out those of order 1.
Dense stage(const std::string& symbol, int order, int n, double rho,
            const xklt::Kind& kind = stationary) {
  if (order == 1) return unit(1);
  for (const auto& factors : paper_stages(n, rho, kind).stages) {
    for (const auto& factor : factors) {
      if (factor.name == symbol + std::to_string(order)) return {xklt::rounded(factor.matrix)};
    }
  }
  throw std::runtime_error("there is no stage " + symbol);
}

Dense q_s(int m, double rho) { return stage("Qs", m, 2 * m, rho); }
Dense q_a(int m, double rho) { return stage("Qa", m, 2 * m, rho); }
Dense q_delta(int m, double rho) { return stage("Qd", m, 2 * m + 1, rho); }
Dense arrowhead(int m, double rho) { return stage("A", m + 1, 2 * m + 1, rho); }
Dense oracle_v(int m, double rho) { return eigenvectors(m, rho, oracle::Kind::residual_reversed); }

/// P (top ⊕ bottom) B
Dense folded(const Dense& top, const Dense& bottom) {
  const int n = top.size() + bottom.size();
  return interleave(n) * (top & bottom) * butterfly(n);
}

Values roots(const Block& block, double rho) {
  return xklt::rounded(
      {xklt::spectrum({at_rho(block.source, exact(rho)), block.parity}, 30).roots})[0];
}

// Symbolic matrices.

using Symbolic = GiNaC::matrix;

Symbolic symbolic(int n, const std::function<ex(int, int)>& entry) {
  Symbolic result(n, n);
  for (int i = 0; i < n * n; ++i) result(i / n, i % n) = entry(i / n, i % n);
  return result;
}

bool equal(const Symbolic& a, const Symbolic& b) { return ex(a.sub(b)).expand().is_zero_matrix(); }

ex power(int k) { return GiNaC::pow(symbol(xklt::Parameter::rho), k); }

/// T = (1 + ρ²)I − ρK, from our K.
Symbolic generator(const Block& block) {
  const xklt::Tridiagonal k = xklt::block_matrix(block);
  return symbolic(block.degree(), [&](int i, int j) -> ex {
    if (i == j) return 1 + power(2) - power(1) * k.diagonal[i];
    return std::abs(i - j) == 1 ? -power(1) * k.beside[std::min(i, j)] : ex(0);
  });
}

bool generates(const Block& block, const std::function<ex(int, int)>& covariance) {
  const int n = block.degree();
  return equal(generator(block).mul(symbolic(n, covariance)),
               symbolic(n, [](int i, int j) { return i == j ? 1 - power(2) : ex(0); }));
}

/// Whether the block's generator is that of half the order, but for `change` in its last corner.
bool changes_corner(const Block& block, const ex& change) {
  Symbolic half = generator(whole(block.degree()));
  half(block.degree() - 1, block.degree() - 1) += change;
  return equal(generator(block), half);
}

/// Whether the two lists take turns, from the first of `upper` down.
bool interlace(const Values& upper, const Values& lower) {
  Values both;
  for (std::size_t i = 0; i < upper.size() + lower.size(); ++i) {
    both.push_back((i % 2 == 0 ? upper : lower).at(i / 2));
  }
  return std::ranges::adjacent_find(both, std::not_fn(std::greater())) == both.end();
}

// The short modules, from their printed constants alone.

Dense rotation(double phi) {
  return {{{std::cos(phi), std::sin(phi)}, {-std::sin(phi), std::cos(phi)}}};
}

/// The roots in (0, 4), rising.
Values solve(const std::function<double(double)>& f) {
  Values found;
  for (int k = 0; k < 4000; ++k) {
    double low = (k + 0.3) / 1000;
    if (f(low) * f((k + 1.3) / 1000) > 0) continue;
    double step = 1e-3;
    for (int round = 0; round < 50; ++round) {
      step /= 2;
      if (f(low) * f(low + step) > 0) low += step;
    }
    found.push_back(low);
  }
  return found;
}

/// Unit rows along weight/(pole − root). Where there is a root more, they end in a 1.
Dense cauchy(const Values& weights, const Values& poles, const Values& zeros) {
  Dense result;
  for (const double root : zeros) {
    Values row(zeros.size(), 1);
    for (std::size_t m = 0; m < poles.size(); ++m) row.at(m) = weights[m] / (poles[m] - root);
    const double length = std::sqrt(xklt::dot(row, row));
    for (double& entry : row) entry /= length;
    result.rows.push_back(row);
  }
  return result;
}

struct Modules {
  double rho;
  double r2 = rho * rho;
  double half = std::sqrt(0.5);
  double phi = std::atan(2 * std::sqrt(2) / rho) / 2;
  double phi_s = std::atan(-(1 - rho) / 2) / 2;
  double phi_a = std::atan((1 + rho) / 2) / 2;
  double tau_s = 1 - rho + r2;
  double tau_a = 1 + rho + r2;
  Values mu3{1 + r2 / 2 - std::sqrt(2 * r2 + r2 * r2 / 4), 1,
             1 + r2 / 2 + std::sqrt(2 * r2 + r2 * r2 / 4)};
  Values p3{std::cos(phi) * half, -half, -std::sin(phi) * half};

  [[nodiscard]] double quadratic(double tau, double nu) const { return (1 - nu) * (tau - nu) - r2; }
  [[nodiscard]] double cubic(double tau, double nu) const {
    return (1 - nu) * ((1 + r2 - nu) * (tau - nu) - r2) - r2 * (tau - nu);
  }
  [[nodiscard]] double chi(double nu) const { return cubic(1 + r2, nu); }

  /// An odd module, from its residual transform and the eigenvalues of both branches.
  [[nodiscard]] Dense odd(const Dense& v, Values q, const Values& delta, const Values& nu) const {
    for (double& entry : q) entry *= std::sqrt(2) * rho;
    return folded(cauchy(q, delta, nu) * (v & unit(1)), v);
  }

  [[nodiscard]] Dense three() const { return folded(rotation(phi), unit(1)); }

  [[nodiscard]] Dense four() const {
    return folded(rotation(phi_s) * butterfly(2), rotation(phi_a) * butterfly(2));
  }

  [[nodiscard]] Dense five() const {
    const double psi = std::atan(rho / 2) / 2;
    const double gap = std::sqrt(r2 + r2 * r2 / 4);
    return odd(rotation(psi) * butterfly(2),
               {(std::cos(psi) - std::sin(psi)) * half, -(std::cos(psi) + std::sin(psi)) * half},
               {1 + r2 / 2 - gap, 1 + r2 / 2 + gap}, solve([&](double nu) {
                 return (1 - nu) * std::pow(1 + r2 - nu, 2) - r2 * (2 * (1 - nu) + 1 + r2 - nu);
               }));
  }

  [[nodiscard]] Dense six() const {
    const auto branch = [&](double tau) {
      return cauchy(p3, mu3, solve([&](double nu) { return cubic(tau, nu); })) * three();
    };
    return folded(branch(tau_s), branch(tau_a));
  }

  [[nodiscard]] Dense seven() const {
    const Values delta = solve([&](double nu) { return chi(nu); });
    const Dense correction = cauchy(p3, mu3, delta);
    return odd(
        correction * three(), xklt::times_transposed<double>({p3}, correction.rows)[0], delta,
        solve([&](double nu) { return chi(nu) * (1 + r2 - nu) - 2 * r2 * quadratic(1 + r2, nu); }));
  }

  [[nodiscard]] Dense eight() const {
    const double s = rho * (1 - rho);
    const double a = rho * (1 + rho);
    const double gap_s = rho * std::hypot(1 - rho, 2);
    const double gap_a = rho * std::hypot(1 + rho, 2);
    const Values mu{1 - (s + gap_s) / 2, 1 + (a - gap_a) / 2, 1 - (s - gap_s) / 2,
                    1 + (a + gap_a) / 2};
    const Values p{
        (std::cos(phi_s) + std::sin(phi_s)) / 2, -(std::cos(phi_a) + std::sin(phi_a)) / 2,
        (std::cos(phi_s) - std::sin(phi_s)) / 2, (std::sin(phi_a) - std::cos(phi_a)) / 2};
    const auto branch = [&](double strength) {
      const auto quartic = [&](double nu) {
        return quadratic(tau_s, nu) * quadratic(tau_a, nu) - strength * chi(nu);
      };
      return cauchy(p, mu, solve(quartic)) * four();
    };
    return folded(branch(s), branch(-a));
  }
};

void check_module(Dense (Modules::*module)() const) {
  for (const double rho : {0.3, 0.6, 0.95}) {
    Dense rows = (Modules{rho}.*module)();
    for (Values& row : rows.rows) {
      const double sign = std::copysign(1, row[0]);
      for (double& entry : row) entry *= sign;
    }
    CAPTURE(rho);
    CHECK(distance(rows, ours(rows.size(), rho)) < 1e-10);
  }
}

// The trigonometric transforms.

Dense dct_iv(int n) {
  return square(n, [n](int m, int k) {
    return std::sqrt(2.0 / n) * std::cos(M_PI * (2 * m + 1) * (2 * k + 1) / (4 * n));
  });
}

/// Of order m + 1.
Dense dct_vi(int m) {
  return square(m + 1, [m](int i, int k) {
    return std::sqrt((i == 0 ? 1 : 2) * (k == m ? 1 : 2) / (2 * m + 1.0)) *
           std::cos(M_PI * i * (2 * k + 1) / (2 * m + 1));
  });
}

/// D± S J
Dense mirrored_dst_vii(int m) {
  return square(m, [m, s = dst_vii(m)](int i, int k) { return std::pow(-1, i) * s(i, m - 1 - k); });
}

}  // namespace

TEST_CASE("the phase equation gives the frequencies, the modes and their variances") {
  sweep(1, 12, [](int n, double rho) {
    const Values z = roots(whole(n), rho);
    const Dense rows = ours(n, rho);
    for (int m = 0; m < n; ++m) {
      const double omega = std::acos(z[m] / 2);
      const double theta = std::atan2(rho * std::sin(omega), 1 - rho * std::cos(omega));
      CHECK(std::fabs((n + 1) * omega + 2 * theta - (m + 1) * M_PI) < tiny);
      double error = 0;
      double variance = 0;
      for (int k = 0; k < n; ++k) {
        error += std::fabs(rows(m, k) * std::sin(omega + theta) -
                           rows(m, 0) * std::sin(omega * (k + 1) + theta));
        for (int j = 0; j < n; ++j) {
          variance += rows(m, k) * std::pow(rho, std::abs(k - j)) * rows(m, j);
        }
      }
      const xklt::Real lambda =
          xklt::variance(at_rho(stationary.source(n), exact(rho)), m, exact(z[m]));
      CHECK(error + std::fabs(variance - cln::double_approx(lambda)) < tiny);
    }
  });
}

TEST_CASE("the symmetric modes solve the parity equation in cosines") {
  sweep(1, 12, [](int n, double rho) {
    for (const double z : roots(sums(n), rho)) {
      const double half = std::acos(z / 2) / 2;
      CHECK(std::fabs(std::cos((n + 1) * half) - rho * std::cos((n - 1) * half)) < tiny);
    }
  });
}

TEST_CASE("the antisymmetric modes solve the parity equation in sines") {
  sweep(2, 12, [](int n, double rho) {
    for (const double z : roots(differences(n), rho)) {
      const double half = std::acos(z / 2) / 2;
      CHECK(std::fabs(std::sin((n + 1) * half) - rho * std::sin((n - 1) * half)) < tiny);
    }
  });
}

TEST_CASE("the even fold leaves the half-order covariance plus and minus a term of rank one") {
  for (int m = 1; m <= 6; ++m) {
    const auto wrap = [m](int i, int j) { return power(2 * m - 1 - i - j); };
    CHECK(generates(sums(2 * m), [&](int i, int j) { return power(abs(i - j)) + wrap(i, j); }));
    CHECK(generates(differences(2 * m),
                    [&](int i, int j) { return power(abs(i - j)) - wrap(i, j); }));
  }
}

TEST_CASE("the even fold has the strengths rho (1 - rho) and rho (1 + rho)") {
  const ex rho = symbol(xklt::Parameter::rho);
  for (int m = 1; m <= 6; ++m) {
    CHECK(changes_corner(sums(2 * m), -rho * (1 - rho)));
    CHECK(changes_corner(differences(2 * m), rho * (1 + rho)));
  }
}

TEST_CASE("the odd fold leaves a bordered covariance, and that of the residual") {
  for (int m = 1; m <= 6; ++m) {
    const auto conditional = [m](int i, int j) { return power(abs(i - j)) - power(2 * m - i - j); };
    CHECK(generates(differences(2 * m + 1), conditional));
    CHECK(generates(residual(m), conditional));
    CHECK(generates(sums(2 * m + 1), [m](int i, int j) -> ex {
      if (i < m && j < m) return power(abs(i - j)) + power(2 * m - i - j);
      return i == j ? ex(1) : GiNaC::sqrt(ex(2)) * power(abs(i - j));
    }));
  }
}

TEST_CASE("the odd fold has the strength rho^2, and its sums add a border to that") {
  for (int m = 1; m <= 6; ++m) {
    CHECK(changes_corner(differences(2 * m + 1), power(2)));
    const Symbolic inner = generator(differences(2 * m + 1));
    CHECK(equal(generator(sums(2 * m + 1)), symbolic(m + 1, [&](int i, int j) -> ex {
                  if (i < m && j < m) return inner(i, j);
                  if (i == j) return 1 + power(2);
                  return abs(i - j) == 1 ? -GiNaC::sqrt(ex(2)) * power(1) : ex(0);
                })));
  }
}

TEST_CASE("the even factorization builds the KLT from two of half the order") {
  sweep(1, 8, [](int m, double rho) {
    const Dense w = eigenvectors(m, rho);
    CHECK(distance(folded(q_s(m, rho) * w, q_a(m, rho) * w), eigenvectors(2 * m, rho)) < tiny);
  });
}

TEST_CASE("the odd factorization builds the KLT from two residual KLTs and an arrowhead") {
  sweep(1, 8, [](int m, double rho) {
    const Dense v = q_delta(m, rho) * eigenvectors(m, rho);
    CHECK(distance(v, oracle_v(m, rho)) < tiny);
    CHECK(distance(folded(arrowhead(m, rho) * (v & unit(1)), v), eigenvectors(2 * m + 1, rho)) <
          tiny);
  });
}

// z falls as the paper's eigenvalues rise.
TEST_CASE("the roots of each correction and of the arrowhead interlace their poles") {
  sweep(1, 10, [](int m, double rho) {
    const Values poles = roots(whole(m), rho);
    CHECK(interlace(roots(sums(2 * m), rho), poles));
    CHECK(interlace(poles, roots(differences(2 * m), rho)));
    CHECK(interlace(poles, roots(residual(m), rho)));
    CHECK(interlace(roots(sums(2 * m + 1), rho), roots(residual(m), rho)));
  });
}

TEST_CASE("the residual family recurses within itself at even orders") {
  sweep(1, 6, [](int m, double rho) {
    const Dense back = transpose(q_delta(m, rho));
    const Dense sum = q_s(m, rho) * back;
    const Dense difference = q_a(m, rho) * back;
    const Dense v = oracle_v(m, rho);
    CHECK(distance(q_delta(2 * m, rho) * folded(sum * v, difference * v), oracle_v(2 * m, rho)) <
          tiny);
    CHECK(distance(stage("Qs", m, 2 * m, rho, reversed), sum) < tiny);
    CHECK(distance(stage("Qa", m, 2 * m, rho, reversed), difference) < tiny);
  });
}

TEST_CASE("the residual family recurses within itself at odd orders") {
  sweep(1, 6, [](int m, double rho) {
    const int n = 2 * m + 1;
    const Dense v = oracle_v(m, rho);
    const Dense inner = folded(stage("A", m + 1, n, rho, reversed) * (v & unit(1)), v);
    CHECK(distance(stage("Qd", n, n, rho, reversed) * inner, oracle_v(n, rho)) < tiny);
  });
}

TEST_CASE("the printed 2-point module is ours") {
  sweep(2, 2, [](int n, double rho) { CHECK(distance(butterfly(n), ours(n, rho)) < tiny); });
}
TEST_CASE("the printed 3-point module is ours, up to row signs") { check_module(&Modules::three); }
TEST_CASE("the printed 4-point module is ours, up to row signs") { check_module(&Modules::four); }
TEST_CASE("the printed 5-point module is ours, up to row signs") { check_module(&Modules::five); }
TEST_CASE("the printed 6-point module is ours, up to row signs") { check_module(&Modules::six); }
TEST_CASE("the printed 7-point module is ours, up to row signs") { check_module(&Modules::seven); }
TEST_CASE("the printed 8-point module is ours, up to row signs") { check_module(&Modules::eight); }

// Each limit is both approached and reached.
TEST_CASE("as rho tends to 1, the even branches become the DCT-II and the DCT-IV") {
  const auto [m, rho] = std::pair(GENERATE(range(1, 9)), GENERATE(1 - 0x1p-52, 1.0));
  CHECK(distance(q_s(m, rho) * ours(m, rho), dct_ii(m)) < tiny);
  CHECK(distance(q_a(m, rho) * ours(m, rho), dct_iv(m)) < tiny);
  CHECK(distance(ours(2 * m, rho), dct_ii(2 * m)) < tiny);
}

TEST_CASE("as rho tends to 1, the odd branches become the DCT-VI and the DST-VII") {
  const auto [m, rho] = std::pair(GENERATE(range(1, 9)), GENERATE(1 - 0x1p-52, 1.0));
  const Dense v = q_delta(m, rho) * ours(m, rho);
  CHECK(distance(arrowhead(m, rho) * (v & unit(1)), dct_vi(m)) < tiny);
  CHECK(distance(v, mirrored_dst_vii(m)) < tiny);
  CHECK(distance(ours(m, rho, predicted), dst_vii(m)) < tiny);
  CHECK(distance(ours(2 * m + 1, rho), dct_ii(2 * m + 1)) < tiny);
}

TEST_CASE("as rho tends to 1, the reversed residual KLT becomes the DCT-VIII") {
  const int m = GENERATE(range(1, 13));
  const Dense dct_viii = square(m, [m](int i, int k) {
    return 2 / std::sqrt(2 * m + 1) * std::cos(M_PI * (2 * i + 1) * (2 * k + 1) / (4 * m + 2));
  });
  for (const double rho : {1 - 0x1p-52, 1.0}) {
    CHECK(distance(ours(m, rho, reversed), dct_viii) < tiny);
  }
}

TEST_CASE("as rho tends to 0, the KLT becomes the DST-I") {
  const int n = GENERATE(range(1, 13));
  for (const double rho : {0x1p-52, 0.0}) CHECK(distance(ours(n, rho), dst_i(n)) < tiny);
}

TEST_CASE("the conversion from the DST-VII to the DCT-VI is our arrowhead stage at rho 1") {
  const int m = GENERATE(range(1, 13));
  const Dense conversion = square(m + 1, [m](int i, int k) {
    const double order = 2 * m + 1;
    const double beta = std::pow(-1, i) * (i == 0 ? std::sqrt(0.5) : 1);
    if (k == m) return beta * std::sqrt(2 / order);
    const double theta = (2 * k + 1) * M_PI / order;
    return std::pow(-1, k) * 2 * beta / order * std::sin(theta) /
           (std::cos(2 * M_PI * i / order) - std::cos(theta));
  });
  CHECK(distance(conversion, arrowhead(m, 1)) < tiny);
  CHECK(distance(conversion * (mirrored_dst_vii(m) & unit(1)), dct_vi(m)) < tiny);
}
