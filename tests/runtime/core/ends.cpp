// Two free ends: every engine against the oracles, and against transforms known by other names.
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "runtime/core/exactness.hpp"
#include "runtime/core/long_rows.hpp"
#include "runtime/core/trial.hpp"
#include "support/catch.hpp"
#include "xklt/xklt.hpp"

using namespace trial;

namespace {

constexpr std::array grid = {-1.0, -1 + 1e-12, -0.6, -1e-12, 0.0, 1e-12, 0.95, 1 - 1e-12, 1.0};
constexpr std::size_t pairs = grid.size() * grid.size();

/// The pairs of the grid in turn. A stride of 10 changes both ends from one turn to the next.
Request on_grid(std::size_t n, std::size_t turn) {
  const std::size_t pair = 10 * turn % pairs;
  return with_ends(n, grid[pair / grid.size()], grid[pair % grid.size()]);
}

/// Row m is the cosine or the sine of π (m + row_shift)(k + sample_shift)/(n + length_shift).
struct NamedTransform {
  const char* name;
  double first;
  double last;
  bool is_cosine;
  long double row_shift;
  long double sample_shift;
  long double length_shift;
};

constexpr NamedTransform named_transforms[] = {
    {"DCT-II", 1, 1, true, 0, 0.5, 0},     {"DCT-VIII", 1, 0, true, 0.5, 0.5, 0.5},
    {"DCT-IV", 1, -1, true, 0.5, 0.5, 0},  {"DST-VII", 0, 1, false, 0.5, 1, 0.5},
    {"DST-I", 0, 0, false, 1, 1, 1},       {"DST-V", 0, -1, false, 1, 1, 0.5},
    {"DST-IV", -1, 1, false, 0.5, 0.5, 0}, {"DST-VI", -1, 0, false, 1, 0.5, 0.5},
    {"DST-II", -1, -1, false, 1, 0.5, 0}};

oracle::Basis closed_form(const NamedTransform& named, std::size_t n) {
  oracle::Basis w{n, {}, std::vector<long double>(n * n)};
  for (std::size_t m = 0; m < n; ++m) {
    const long double frequency =
        std::numbers::pi_v<long double> * (m + named.row_shift) / (n + named.length_shift);
    long double* row = &w.entries[m * n];
    long double square = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const long double angle = frequency * (k + named.sample_shift);
      row[k] = named.is_cosine ? std::cos(angle) : std::sin(angle);
      square += row[k] * row[k];
    }
    for (std::size_t k = 0; k < n; ++k) row[k] /= std::sqrt(square);
  }
  return w;
}

/// The covariance of n samples of an AR(1) source of unit variance, given the sample before them
/// plus noise of that variance.
Signal noisy_neighbour_covariance(int n, double rho, double noise_variance) {
  Signal covariance;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      covariance.push_back(std::pow(rho, std::abs(i - j)) -
                           std::pow(rho, i + j + 2) / (1 + noise_variance));
    }
  }
  return covariance;
}

}  // namespace

TEST_CASE("short transforms are exact on every engine, for every pair of ends") {
  for (const std::size_t n : {1, 2, 3, 4, 5, 8, 9, 16, 17, 32}) {
    for (std::size_t turn = 0; turn < pairs; ++turn) {
      check_against_eigendecomposition(on_grid(n, turn));
    }
  }
}

TEST_CASE("every length up to 64 is exact on every engine, with equal and unequal ends") {
  for (std::size_t n = 1; n <= 64; ++n) {
    check_against_eigendecomposition(on_grid(n, n));
    check_against_eigendecomposition(with_ends(n, -0.6, -0.6));
  }
}

TEST_CASE("past the dense base of the recursion every pair of ends is exact", "[sweep]") {
  for (std::size_t turn = 0; turn < pairs; ++turn) {
    check_against_eigendecomposition(on_grid(129 + turn, turn));
  }
  for (const std::size_t n : {256, 512, 997}) check_against_eigendecomposition(on_grid(n, n));
}

TEST_CASE("the two oracles agree for every pair of ends") {
  for (std::size_t turn = 0; turn < pairs; ++turn) {
    const Request source = on_grid(40, turn);
    CAPTURE(source);
    const oracle::Basis exact = basis(source);
    for (const std::size_t m : {0, 1, 20, 39}) {
      CHECK(distance(long_row(source, m), row_of(exact, m)) <= 2e-16);
    }
  }
}

#ifdef XKLT_HAS_RECURSIVE
TEST_CASE("long transforms are exact for every pair of ends", "[sweep]") {
  for (std::size_t turn = 0; turn < pairs; ++turn) check_long(on_grid(1000 + 13 * turn, turn));
  check_long(with_ends(65537, -1 + 1e-12, -1));
  check_long(with_ends(100000, 1 - 1e-12, -1 + 1e-12));
}

TEST_CASE("lengths near a million are exact for ends at and beside the limits", "[.exhaustive]") {
  check_long(with_ends(1030703, 1, 1 - 1e-12));
  check_long(with_ends(1 << 20, -1 + 1e-6, -1 + 1e-6));
  check_long(with_ends((1 << 20) + 1, -0.5, 1));
}

TEST_CASE("a tolerance is kept for any ends") {
  const std::size_t n = 600;
  const Signal x = hard_signals(n);
  for (const Request& source : {with_ends(n, -1, 1), with_ends(n, 1, -1), with_ends(n, -1, -1)}) {
    const oracle::Basis exact = basis(source);
    for (const Way way : ways) {
      const Signal expected = product(exact, way, x);
      for (Request request : on_long_engines(source)) {
        for (const double tolerance : {1e-3, 1e-5, 1e-9}) {
          request.tolerance = tolerance;
          CAPTURE(request, way);
          CHECK(relative_error(Transform(request)(way, x), expected, n) <=
                std::max(tolerance, relative_bound(request.type)));
        }
      }
    }
  }
}
#endif

TEST_CASE("the rows of any ends are the eigenvectors, by rising frequency") {
  for (const std::size_t n : {1, 2, 3, 8, 13}) {
    for (std::size_t turn = 0; turn < pairs; ++turn) {
      const Request source = on_grid(n, turn);
      const oracle::Basis exact = basis(source);
      const Signal omega = frequencies(source);
      for (std::size_t m = 0; m < n; ++m) {
        CAPTURE(source, m);
        CHECK(distance(basis_row(source, m), row_of(exact, m)) <= 1e-15);
        CHECK(std::fabs(2 * std::cos(omega[m]) - exact.z[m]) <= 2e-15);
        CHECK((m == 0 ? omega[m] >= 0 : omega[m] > omega[m - 1]));
        CHECK(omega[m] <= std::numbers::pi);
      }
    }
  }
}

TEST_CASE("a frequency keeps its digits beside 0 and beside pi") {
  // At length 2, (z − a)(z − b) = 1, so d = 2 − z = 4 sin²(ω/2) is the small root of
  // d² − (2 + α + β) d + α + β + αβ, where α = 1 − a and β = 1 − b.
  for (const double a : {1.0, 1 - 1e-15, 1 - 1e-12, 1 - 1e-6}) {
    const double b = 1 - 1e-13;
    const long double alpha = 1 - a, beta = 1 - b;
    const long double half_sum = 1 + (alpha + beta) / 2, constant = alpha + beta + alpha * beta;
    const long double d = constant / (half_sum + std::sqrt(half_sum * half_sum - constant));
    const long double omega = 2 * std::asin(std::sqrt(d) / 2);
    CAPTURE(a);
    CHECK(std::fabs(xklt::frequencies(2, {a, b})[0] / omega - 1) <= 5e-16);
    CHECK(std::fabs(xklt::frequencies(2, {-a, -b})[1] + omega - std::numbers::pi_v<long double>) <=
          7e-16);
  }
}

TEST_CASE("rows of any ends lose no digits at great lengths", "[sweep]") {
  const std::size_t n = 300007;
  for (const auto& [source, m] : {std::pair{with_ends(n, 1, 1 - 1e-12), std::size_t{0}},
                                  {with_ends(n, -1 + 1e-12, -1), n - 1},
                                  {with_ends(n, -1 + 1e-5, 0.3), n - 1},
                                  {with_ends(n, -0.5, 1), n / 2}}) {
    CAPTURE(source, m);
    CHECK(relative_error(basis_row(source, m), long_row(source, m), n) <= 2e-15);
  }
}

TEST_CASE("ends of -1, 0 and 1 give the nine named transforms") {
  for (const NamedTransform& named : named_transforms) {
    for (const std::size_t n : {1, 4, 7, 16, 131}) {
      const oracle::Basis exact = closed_form(named, n);
      for (const Request& request : on_every_engine(with_ends(n, named.first, named.last))) {
        const Transform transform(request);
        for (const Way way : ways) {
          CAPTURE(named.name, request, way);
          CHECK(entry_error(transform, way, exact) <= entry_bound(request.type));
        }
      }
    }
  }
}

TEST_CASE("a self-loop of 1.5 gives the first row of libaom's line-graph transform") {
  const Signal published{2075, 5110, 7958, 10511, 12677, 14376, 15544, 16140};
  for (const Request& request : on_every_engine(with_ends(8, -0.5, 1))) {
    CAPTURE(request);
    Signal row = Transform(request)(Way::inverse, {1 << 15, 0, 0, 0, 0, 0, 0, 0});
    for (double& entry : row) entry = std::round(entry);
    CHECK(row == published);
  }
}

TEST_CASE("two ends diagonalize the covariance of a block whose neighbour is known with noise") {
  for (const int n : {4, 9, 140}) {
    for (const auto& [rho, noise_variance] : {std::pair{0.95, 0.05}, {0.6, 2.0}, {-0.8, 0.3}}) {
      const Signal covariance = noisy_neighbour_covariance(n, rho, noise_variance);
      const double first = rho * noise_variance / (1 - rho * rho + noise_variance);
      for (const Request& request : on_every_engine(with_ends(n, first, rho))) {
        CAPTURE(request);
        const Transform transform(request);
        Signal rest = transform(Way::forward, transform(Way::forward, covariance), columns(n));
        double trace = 0;
        for (int m = 0; m < n; ++m) trace += std::exchange(rest[m * n + m], 0);
        CHECK(trace > n / 20.0);
        CHECK(distance(rest, Signal(rest.size())) <= relative_bound(request.type) * trace);
      }
    }
  }
}

TEST_CASE("the ends of a preset give that preset's bits") {
  for (const std::size_t n : {1, 8, 21, 300}) {
    const Signal x = noise(3 * n);
    for (const xklt_kind kind : kinds) {
      for (const double rho : {0.0, 0.95, 1.0}) {
        for (const Request& preset : on_every_engine({n, rho, kind})) {
          Request free = preset;
          free.kind = XKLT_STATIONARY;
          free.rho = NAN;
          free.ends = corners(preset);
          CAPTURE(preset);
          CHECK((Transform(free)(Way::forward, x) == Transform(preset)(Way::forward, x)));
          CHECK((frequencies(free) == frequencies(preset)));
          CHECK((basis_row(free, n - 1) == basis_row(preset, n - 1)));
        }
      }
    }
  }
}

TEST_CASE("ends out of range are refused by every function that takes them") {
  const auto check = [](std::size_t n, double first, double last, xklt_status expected) {
    CAPTURE(n, first, last);
    double value = 7;
    auto* plan = reinterpret_cast<xklt_plan*>(&value);
    CHECK(xklt_plan_create_ends(&plan, n, first, last, XKLT_F32, nullptr) == expected);
    CHECK(plan == nullptr);
    CHECK(xklt_ends_frequencies(n, first, last, &value) == expected);
    CHECK(xklt_ends_basis_row(n, first, last, 0, &value) == expected);
    CHECK(value == 7);
  };
  for (const double end : Signal{std::nextafter(1.0, 2), std::nextafter(-1.0, -2), INFINITY, NAN}) {
    check(8, end, 0, XKLT_ERROR_ENDS);
    check(8, 0, end, XKLT_ERROR_ENDS);
  }
  check(0, 0, 0, XKLT_ERROR_LENGTH);
  check(XKLT_MAX_LENGTH + 1, 0, 0, XKLT_ERROR_LENGTH);
  double row[8];
  CHECK(xklt_ends_basis_row(8, 0, 1, 8, row) == XKLT_ERROR_ROW);
  CHECK(xklt_ends_basis_row(8, 0, 1, 0, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_ends_frequencies(8, 0, 1, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_plan_create_ends(nullptr, 8, 0, 1, XKLT_F32, nullptr) == XKLT_ERROR_NULL_POINTER);
}

TEST_CASE("the wrapper takes ends in place of rho, and names them in its errors") {
  const xklt::Plan<double> plan(6, xklt::Ends{-0.5, 1});
  const Signal x = noise(12);
  Signal y(12);
  plan.forward(x, y);
  CHECK(relative_error(y, product(basis(with_ends(6, -0.5, 1)), Way::forward, x), 6) < 1e-14);
  CHECK_THROWS_WITH(xklt::Plan<float>(8, {0.5, 1.25}),
                    Catch::Contains("ends 0.5 and 1.25:") && Catch::Contains("-1 and 1"));
  CHECK_THROWS_WITH(xklt::Plan<float>(8, {0.5, 1}, {.kind = xklt::Kind::residual}),
                    Catch::Contains("beside ends"));
  CHECK_THROWS_WITH(xklt::Plan<float>(8, {0.5, 1}, {.engine = xklt::Engine::kernel}),
                    Catch::Contains("does not serve"));
}
