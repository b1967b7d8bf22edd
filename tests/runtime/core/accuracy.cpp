// Every engine, and the functions without a plan, against the oracles.
#include <algorithm>
#include <cmath>
#include "support/catch.hpp"

#include "runtime/core/exactness.hpp"
#include "runtime/core/long_rows.hpp"
#include "runtime/core/trial.hpp"
#include "xklt/xklt.hpp"

using namespace trial;

namespace {

Signal rhos(std::size_t n) {
  const double near = 1 - 1 / static_cast<double>(n);
  return {0, 1e-9, 0.95, near, 1 - 1e-14, 1, -0.95, -1, -1e-9, 0.5, -near};
}

/// One of them, such that neighbouring lengths and kinds cover them all.
Request source_in_turn(std::size_t n, xklt_kind kind) {
  const Signal all = rhos(n);
  return {n, all[(3 * n + static_cast<std::size_t>(kind)) % all.size()], kind};
}

/// wᵀRw for the covariance R of the kind, from its definition.
double variance_of(const Signal& w, double rho, xklt_kind kind) {
  const int n = static_cast<int>(w.size());
  const auto power = [&](int lag) { return std::pow(static_cast<long double>(rho), lag); };
  long double sum = 0;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      long double covariance = power(std::abs(i - j));
      if (kind == XKLT_RESIDUAL) covariance -= power(i + j + 2);
      if (kind == XKLT_RESIDUAL_REVERSED) covariance -= power(2 * n - i - j);
      sum += covariance * w[i] * w[j];
    }
  }
  return static_cast<double>(sum);
}

}  // namespace

TEST_CASE("short transforms are exact on every engine, for every kind and rho") {
  for (const std::size_t n : {1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 32}) {
    for (const xklt_kind kind : kinds) {
      for (const double rho : rhos(n)) check_against_eigendecomposition({n, rho, kind});
    }
  }
}

TEST_CASE("every length up to 64 is exact on every engine") {
  for (std::size_t n = 1; n <= 64; ++n) {
    for (const xklt_kind kind : kinds) check_against_eigendecomposition(source_in_turn(n, kind));
  }
}

TEST_CASE("every length from 65 to 300 is exact on every engine", "[sweep]") {
  for (std::size_t n = 65; n <= 300; ++n) {
    check_against_eigendecomposition(source_in_turn(n, XKLT_STATIONARY));
    check_against_eigendecomposition(source_in_turn(n, kinds[1 + n / 2 % 2]));
  }
}

TEST_CASE("lengths up to 1000 match a direct eigendecomposition", "[sweep]") {
  for (const std::size_t n : {511, 512, 513, 997, 1000}) {
    for (const xklt_kind kind : kinds) check_against_eigendecomposition(source_in_turn(n, kind));
  }
}

TEST_CASE("a long sum of equal floats keeps the bound, in rows and in columns") {
  // At rho = 1 a constant c has the one coefficient c √n.
  for (const std::size_t n : {300, 777, 1024}) {
    const std::size_t count = 64;
    const Signal levels = noise(count);
    const Transform transform({.n = n, .rho = 1, .engine = XKLT_ENGINE_FOLDED, .type = XKLT_F32});
    for (const xklt_batch& batch : {rows(n, count), columns(count)}) {
      Signal x(n * count);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = levels[i / batch.in_distance % count];
      const Signal y = transform(Way::forward, x, batch);
      for (std::size_t j = 0; j < count; ++j) {
        CAPTURE(n, batch.in_stride, j);
        const double expected = levels[j] * std::sqrt(static_cast<double>(n));
        CHECK(std::fabs(y[j * batch.out_distance] / expected - 1) <= relative_bound(XKLT_F32));
      }
    }
  }
}

TEST_CASE("the two oracles agree") {
  for (const xklt_kind kind : kinds) {
    for (const double rho : rhos(40)) {
      const Request source{40, rho, kind};
      CAPTURE(source);
      const oracle::Basis exact = basis(source);
      for (const std::size_t m : {0, 1, 20, 39}) {
        CHECK(distance(long_row(source, m), row_of(exact, m)) <= 2e-16);
      }
    }
  }
}

#ifdef XKLT_HAS_RECURSIVE
TEST_CASE("long transforms are exact at every rho") {
  for (const double rho : rhos(1025)) check_long({1025, rho});
  for (const xklt_kind kind : kinds) check_long({2047, 1 - 1e-14, kind});
}

TEST_CASE("powers of two and their neighbours are exact", "[sweep]") {
  std::size_t turn = 0;
  for (std::size_t power = 1 << 10; power <= 1 << 16; power *= 2) {
    for (const std::size_t n : {power - 1, power, power + 1}) {
      check_long(source_in_turn(n, kinds[turn++ / 2 % 3]));
    }
  }
}

TEST_CASE("length 100000 is exact at every rho", "[sweep]") {
  for (const double rho : {0.0, 1e-9, 0.95, 1 - 1e-5, 1 - 1e-14, 1.0, -0.95}) {
    check_long({100000, rho});
  }
}

TEST_CASE("the prime length 1030703 is exact", "[sweep]") { check_long({1030703, 0.95}); }

TEST_CASE("lengths near a million are exact at every rho", "[.exhaustive]") {
  for (const double rho : {0.0, 1e-9, 1 - 1 / 1030703.0, 1 - 1e-14, 1.0, -0.95, -1.0}) {
    check_long({1030703, rho});
  }
  check_long({(1 << 20) - 1, 1 - 1e-14, XKLT_RESIDUAL});
  check_long({(1 << 20) + 1, -0.95, XKLT_RESIDUAL_REVERSED});
}

TEST_CASE("a tolerance is kept, from 1e-3 to the floor", "[sweep]") {
  for (const std::size_t n : {100, 257, 600, 4097}) {
    for (const xklt_kind kind : kinds) {
      const Request source = source_in_turn(n, kind);
      const Signal x = hard_signals(n);
      // Beyond the dense oracle the reference is the full-accuracy plan, which other cases test.
      const auto reference = [&](Way way) {
        return n < 1000 ? product(basis(source), way, x) : Transform(source)(way, x);
      };
      const Signal forward = reference(Way::forward);
      const Signal inverse = reference(Way::inverse);
      for (Request request : on_long_engines(source)) {
        const double floor = relative_bound(request.type);
        for (request.tolerance = 1e-3; request.tolerance > floor / 20; request.tolerance /= 10) {
          CAPTURE(request);
          const Transform transform(request);
          const double bound = std::max(request.tolerance, floor);
          CHECK(relative_error(transform(Way::forward, x), forward, n) <= bound);
          CHECK(relative_error(transform(Way::inverse, x), inverse, n) <= bound);
        }
      }
    }
  }
}

TEST_CASE("a tolerance is kept from 0.2 down, and at a great length", "[sweep]") {
  for (const Request& source : {Request{150}, with_ends(600, -0.5, 1), Request{100003}}) {
    const Signal x = hard_signals(source.n);
    const Transform exact(source);
    const Signal forward = exact(Way::forward, x), inverse = exact(Way::inverse, x);
    for (Request request : on_long_engines(source)) {
      for (const double tolerance : {0.2, 1e-2, 1e-5, 1e-10}) {
        if (tolerance < relative_bound(request.type)) continue;
        request.tolerance = tolerance;
        CAPTURE(request);
        const Transform transform(request);
        CHECK(relative_error(transform(Way::forward, x), forward, source.n) <= tolerance);
        CHECK(relative_error(transform(Way::inverse, x), inverse, source.n) <= tolerance);
      }
    }
  }
}

TEST_CASE("a loose tolerance reaches the long engines") {
  const Signal x = noise(4096);
  for (Request request : on_long_engines({4096})) {
    CAPTURE(request);
    const Signal full = Transform(request)(Way::forward, x);
    request.tolerance = 1e-3;
    const double error = relative_error(Transform(request)(Way::forward, x), full, 4096);
    CHECK(error > (request.type == XKLT_F64 ? 1e-10 : 0));
    CHECK(error <= 1e-3);
  }
}

TEST_CASE("the effort changes no bit") {
  const Signal x = noise(320);
  for (Request request : on_long_engines({320})) {
    CAPTURE(request);
    const Signal estimated = Transform(request)(Way::forward, x);
    request.effort = XKLT_EFFORT_MEASURE;
    CHECK((Transform(request)(Way::forward, x) == estimated));
  }
}
#endif

TEST_CASE("variances, frequencies and rows are those of the covariance matrix") {
  for (const std::size_t n : {1, 2, 3, 8, 13}) {
    for (const xklt_kind kind : kinds) {
      for (const double rho : rhos(n)) {
        const Request source{n, rho, kind};
        const oracle::Basis exact = basis(source);
        const auto variances = xklt::variances(n, rho, static_cast<xklt::Kind>(kind));
        const auto frequencies = xklt::frequencies(n, rho, static_cast<xklt::Kind>(kind));
        for (std::size_t m = 0; m < n; ++m) {
          CAPTURE(source, m);
          const Signal row = row_of(exact, m);
          CHECK(distance(xklt::basis_row(n, rho, static_cast<xklt::Kind>(kind), m), row) <= 1e-15);
          CHECK(variances[m] == Approx(variance_of(row, rho, kind)).epsilon(4e-15).margin(1e-17));
          CHECK(std::fabs(2 * std::cos(frequencies[m]) - exact.z[m]) <= 2e-15);
          CHECK(frequencies[m] >= 0);
          CHECK(frequencies[m] <= M_PI);
          if (m > 0) CHECK(variances[m] <= variances[m - 1]);
        }
      }
    }
  }
}

TEST_CASE("rows and variances lose no digits at great lengths", "[sweep]") {
  const std::size_t n = 1030703;
  for (const auto& [rho, m] : {std::pair{1e-9, n / 3}, {1 - 1e-14, 0}, {-0.95, n - 1}}) {
    const Request source{n, rho};
    const Signal row = xklt::basis_row(n, rho, xklt::Kind::stationary, m);
    CAPTURE(source);
    CHECK(relative_error(row, long_row(source, m), n) <= 2e-15);
    long double trace = 0;
    for (const double variance : xklt::variances(n, rho)) trace += variance;
    CHECK(std::fabs(trace / n - 1) <= 1e-13);
  }
}

TEST_CASE("the variances give the published coding gains") {
  // The Daala project's figures for rho = 0.95, in dB.
  for (const auto& [n, gain] : {std::pair{4, 7.5825}, {8, 8.8462}, {16, 9.4781}}) {
    double logarithms = 0;
    for (const double variance : xklt::variances(n, 0.95)) logarithms += std::log10(variance);
    CHECK(-10 * logarithms / n == Approx(gain).epsilon(0).margin(5e-5));
  }
}

TEST_CASE("the residual transform at rho 1 rounds to HEVC's DST-VII") {
  Signal row = xklt::basis_row(4, 1, xklt::Kind::residual, 0);
  for (double& entry : row) entry = std::round(128 * entry);
  CHECK(row == Signal{29, 55, 74, 84});
}
