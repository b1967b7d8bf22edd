#include <xklt/xklt.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <random>
#include <vector>
#include "support/catch.hpp"

#include "recursive/multipole.hpp"
#include "runtime/short/fixtures.hpp"
#include "support/oracle.hpp"

namespace {

namespace recursive = xklt::detail::recursive;
using xklt::detail::Direction;
using Signal = std::vector<double>;
using Plan = std::unique_ptr<xklt_plan, decltype(&xklt_plan_destroy)>;

Plan make_plan(std::size_t n, double rho, xklt_kind kind, double tolerance = 0) {
  xklt_options options = XKLT_OPTIONS_INIT;
  options.engine = XKLT_ENGINE_RECURSIVE;
  options.kind = kind;
  options.tolerance = tolerance;
  xklt_plan* plan = nullptr;
  REQUIRE(xklt_plan_create(&plan, n, rho, XKLT_F64, &options) == XKLT_OK);
  return {plan, xklt_plan_destroy};
}

Signal transform(const Plan& plan, Direction direction, Signal x, std::size_t count = 1) {
  const auto n = static_cast<std::ptrdiff_t>(x.size() / count);
  const xklt_batch batch{count, 1, n, 1, n};
  const auto run = direction == Direction::forward ? xklt_forward_f64 : xklt_inverse_f64;
  REQUIRE(run(plan.get(), x.data(), x.data(), &batch) == XKLT_OK);
  return x;
}

Signal noise(std::size_t n) {
  std::mt19937 random(static_cast<unsigned>(n));
  std::normal_distribution<double> normal;
  Signal x(n);
  for (double& sample : x) sample = normal(random);
  return x;
}

Signal product(const oracle::Basis& w, Direction direction, const Signal& x) {
  Signal y(w.n);
  for (std::size_t i = 0; i < w.n; ++i) {
    long double sum = 0;
    for (std::size_t k = 0; k < w.n; ++k) {
      sum += (direction == Direction::forward ? w(i, k) : w(k, i)) * x[k];
    }
    y[i] = static_cast<double>(sum);
  }
  return y;
}

Signal difference(Signal a, const Signal& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

double norm(const Signal& x) {
  double sum = 0;
  for (const double sample : x) sum += sample * sample;
  return std::sqrt(sum);
}

/// The largest error of an entry of the stage or its transpose, where row i of the stage is √2
/// times the first samples of row 2i + parity of `whole`, in the basis `half`.
double stage_error(const recursive::Multipole& method, const recursive::Stage& stage,
                   const oracle::Basis& whole, std::size_t parity, const oracle::Basis& half) {
  const std::size_t rows = stage.rows->count, columns = stage.columns->count;
  const recursive::Matrix identity(rows + recursive::overrun, rows);
  const recursive::Matrix q(rows + recursive::overrun, columns);
  const recursive::Matrix transpose(columns + recursive::overrun, rows);
  const recursive::Matrix scratch(scratch_size(method, stage, rows), 1);
  for (std::size_t i = 0; i < rows; ++i) identity.columns()[i][i] = 1;
  apply(method, stage, Direction::forward, identity.columns(), q.columns(), columns,
        scratch.columns().data);
  apply(method, stage, Direction::inverse, identity.columns(), transpose.columns(), rows,
        scratch.columns().data);
  double worst = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    const long double* row = &whole.entries[(2 * i + parity) * whole.n];
    for (std::size_t m = 0; m < columns; ++m) {
      const long double* mode = &half.entries[m * columns];
      long double sum = 0;
      for (std::size_t k = 0; k < columns; ++k) sum += row[k] * mode[k];
      for (const double entry : {q.columns()[m][i], transpose.columns()[i][m]}) {
        const auto error = static_cast<double>(std::fabs(entry - std::sqrt(2.0L) * sum));
        worst = std::isnan(error) ? INFINITY : std::max(worst, error);
      }
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("the multipole product equals each dense stage, where its quotients turn into 0/0 too") {
  const std::size_t m = 230;  // Two tiers, and leaves of unequal counts.
  const double rho = GENERATE(0.0, 1e-9, 0.95, 1 - 1.0 / 230, 1 - 1e-14, 1.0);
  CAPTURE(rho);
  const recursive::Multipole method{recursive::best_tiles(), recursive::chebyshev(20)};
  const auto level = [&](std::size_t n) {
    return make_level(recursive::waves({n, rho, rho, false}),
                      recursive::waves({m, rho, rho, false}), rho, method.interpolation);
  };
  const recursive::Level even = level(2 * m), odd = level(2 * m + 1);
  REQUIRE(even.sum.tree->size() == 2);
  const auto w = oracle::basis(m, rho);
  const auto v = oracle::basis(m, rho, oracle::Kind::residual_reversed);
  const auto w_even = oracle::basis(2 * m, rho), w_odd = oracle::basis(2 * m + 1, rho);
  CHECK(stage_error(method, even.sum, w_even, 0, w) < 2e-14);
  CHECK(stage_error(method, even.difference, w_even, 1, w) < 2e-14);
  CHECK(stage_error(method, odd.difference, w_odd, 1, w) < 2e-14);
  CHECK(stage_error(method, odd.sum, w_odd, 0, v) < 2e-14);
}

TEST_CASE("every SIMD target runs the even, the odd and the residual recursion") {
  const std::size_t n = 534;  // Halves to 267, 133 and 66.
  const xklt_kind kind = GENERATE(XKLT_STATIONARY, XKLT_RESIDUAL);
  const auto w = oracle::basis(n, -0.95, static_cast<oracle::Kind>(kind));
  const Signal x = noise(n);
  CAPTURE(kind);
  on_each_target([&] {
    const Plan plan = make_plan(n, -0.95, kind);
    for (const Direction direction : {Direction::forward, Direction::inverse}) {
      const Signal error = difference(transform(plan, direction, x), product(w, direction, x));
      CHECK(norm(error) < 1e-14 * norm(x));
    }
  });
}

TEST_CASE("the recursion keeps its tolerance on the signal that suits it worst") {
  const std::size_t n = GENERATE(256, 1024, 4095);
  const double rho = GENERATE(0.0, 0.95, 1.0);
  const Plan exact = make_plan(n, rho, XKLT_RESIDUAL);
  for (const double tolerance : {1e-3, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12}) {
    const Plan rough = make_plan(n, rho, XKLT_RESIDUAL, tolerance);
    const auto error = [&](Direction direction, const Signal& x) {
      return difference(transform(rough, direction, x), transform(exact, direction, x));
    };
    // Power iteration finds the norm of the error as an operator.
    Signal x = noise(n);
    for (int i = 0; i < 5; ++i) x = error(Direction::inverse, error(Direction::forward, x));
    CAPTURE(n, rho, tolerance);
    CHECK(norm(error(Direction::forward, x)) <= tolerance * norm(x));
    CHECK(norm(x) > 0);
  }
}

TEST_CASE("a signal gets the same bits alone as among others, even if they are NaN") {
  const std::size_t n = GENERATE(5, 131, 534), count = 39;
  const Direction direction = GENERATE(Direction::forward, Direction::inverse);
  const Plan plan = make_plan(n, 0.9, XKLT_RESIDUAL_REVERSED);
  Signal x = noise(n * count);
  for (std::size_t j = 1; j < count; j += 3) x[j * n + j % n] = NAN;
  const Signal y = transform(plan, direction, x, count);
  for (std::size_t j = 0; j < count; ++j) {
    if (j % 3 == 1) continue;
    const auto signal = [&](const Signal& all) { return Signal(&all[j * n], &all[j * n] + n); };
    CAPTURE(n, j);
    CHECK(norm(difference(transform(plan, direction, signal(x)), signal(y))) == 0);
  }
}
