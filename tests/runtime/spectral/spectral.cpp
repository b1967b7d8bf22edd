// What is peculiar to the spectral engine: its radices, its paddings, its three ways to
// interpolate, and its ways to fill the lanes, on each SIMD target.
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "runtime/core/guarded.hpp"
#include "runtime/core/long_rows.hpp"
#include "runtime/core/trial.hpp"
#include "runtime/short/fixtures.hpp"
#include "support/catch.hpp"

namespace {

using trial::Request;
using trial::Signal;
using trial::Transform;
using trial::Way;

Request on_spectral(Request request) {
  request.engine = XKLT_ENGINE_SPECTRAL;
  return request;
}

/// Alternating equal ends, or unequal ones.
Request source_of(std::size_t n, bool equal) {
  return on_spectral(equal ? Request{n, -0.95} : trial::with_ends(n, -0.5, 1));
}

/// Signals that each sum a few rows in their own proportions, and their coefficients.
std::pair<Signal, Signal> sums_of_rows(const Request& request, std::size_t count) {
  const std::size_t n = request.n;
  const Signal weights = trial::noise(n * count);
  Signal x(n * count), y(n * count);
  for (const std::size_t m : {std::size_t{0}, std::size_t{1}, n / 3, n - 2, n - 1}) {
    const Signal row = trial::long_row(request, m);
    for (std::size_t first = 0; first < n * count; first += n) {
      y[first + m] = 2 + weights[first + m];
      for (std::size_t k = 0; k < n; ++k) x[first + k] += y[first + m] * row[k];
    }
  }
  return {x, y};
}

/// Calls check(transform) on each target and in each type.
template <class Check>
void on_each_plan(Request request, const Check& check) {
  on_each_target([&] {
    for (const xklt_type type : {XKLT_F32, XKLT_F64}) {
      request.type = type;
      CAPTURE(request);
      check(request, Transform(request));
    }
  });
}

/// With 17 signals every target has whole vectors of them, and one left to split.
void check_both_ways(const Request& source, std::size_t count) {
  const auto signals = sums_of_rows(source, count);
  on_each_plan(source, [&](const Request& request, const Transform& transform) {
    const auto& [x, y] = signals;
    const double bound = trial::relative_bound(request.type);
    CHECK(trial::relative_error(transform(Way::forward, x), y, request.n) <= bound);
    CHECK(trial::relative_error(transform(Way::inverse, y), x, request.n) <= bound);
  });
}

}  // namespace

TEST_CASE("lengths that hold each radix once, and twice, are exact") {
  for (const std::size_t radix : {3, 4, 5, 6, 7, 8, 10, 12, 16}) {
    check_both_ways(source_of(32 * radix, radix % 2 == 0), 17);
    check_both_ways(source_of(32 * radix * radix, radix % 2 == 1), 1);
  }
  // The smallest radix comes last, so it takes several threes to have one in another pass.
  check_both_ways(source_of(32 * 81, true), 1);
}

TEST_CASE("every padding up to 1100 is exact at both of its ends", "[sweep]") {
  // Each padded length is a multiple of 8 on some target, and the next length pads the most.
  for (std::size_t n = 32; n <= 1100; n += 8) {
    std::size_t rest = n;
    for (const std::size_t prime : {2, 3, 5, 7}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest > 1) continue;
    check_both_ways(source_of(n, n % 16 == 0), 17);
    check_both_ways(source_of(n + 1, n % 16 != 0), 17);
  }
}

TEST_CASE("long signals are exact by diagonals, by a table and by polynomials") {
  for (const std::size_t n : {4096, 4099, 32768, 45001}) {
    for (const bool equal : {true, false}) check_both_ways(source_of(n, equal), 1);
  }
}

TEST_CASE("an impulse at either end, which the window serves worst, keeps the bound") {
  for (const std::size_t n : {256, 257, 512, 1000}) {
    for (const auto& [first, last] : {std::pair{1.0, 1.0}, {0.0, 0.0}, {-1.0, -1.0}, {1.0, -1.0}}) {
      const Request source = on_spectral(trial::with_ends(n, first, last));
      const Signal x = trial::hard_signals(n);
      const Signal y = trial::product(trial::basis(source), Way::forward, x);
      on_each_plan(source, [&](const Request& request, const Transform& transform) {
        CHECK(trial::relative_error(transform(Way::forward, x), y, n) <=
              trial::relative_bound(request.type));
      });
    }
  }
}

TEST_CASE("any two layouts meet, with no access outside the samples") {
  const auto [n, count] = GENERATE(std::pair{50, 29}, std::pair{256, 22}, std::pair{1100, 11});
  const Request source = source_of(n, n != 256);
  const auto signals = sums_of_rows(source, count);
  const trial::Placement layouts[] = {
      {1, n, true, 0}, {count, 1, false, 0}, {count + 2, 1, true, 1}, {-2, 2 * n + 1, true, 0}};
  on_each_plan(source, [&, count = count](const Request& request, const Transform& transform) {
    for (const auto& from : layouts) {
      for (const auto& to : layouts) {
        for (const Way way : trial::ways) {
          CAPTURE(from.stride, to.stride, way);
          trial::Guarded in(request, count, from), out(request, count, to);
          in.write(way == Way::forward ? signals.first : signals.second);
          in.forbid_writing();
          const xklt_batch batch{static_cast<std::size_t>(count), from.stride, from.distance,
                                 to.stride, to.distance};
          REQUIRE(transform.call(way, in.first_sample(), out.first_sample(), &batch) == XKLT_OK);
          CHECK(out.has_untouched_gaps());
          const Signal& expected = way == Way::forward ? signals.second : signals.first;
          CHECK(trial::relative_error(out.read(), expected, request.n) <=
                trial::relative_bound(request.type));
        }
      }
    }
  });
}

TEST_CASE("a NaN in one signal leaves those abreast of it alone") {
  const Request source = source_of(100, true);
  on_each_plan(source, [&](const Request& /*request*/, const Transform& transform) {
    for (const Way way : trial::ways) {
      Signal x = trial::noise(100 * 29);
      const Signal clean = transform(way, x);
      x[99] = NAN;
      const Signal spoilt = transform(way, x);
      CHECK(std::isnan(spoilt[50]));
      CHECK(std::equal(clean.begin() + 100, clean.end(), spoilt.begin() + 100));
    }
  });
}

TEST_CASE("threads that split one long signal give the bits of one thread", "[threads]") {
  for (const std::size_t n : {65536, 70001}) {
    Request request = source_of(n, n % 2 == 0);
    const Signal x = trial::noise(n);
    const Transform alone(request);
    request.threads = 2;
    const Transform together(request);
    for (const Way way : trial::ways) {
      CAPTURE(request, way);
      CHECK(trial::distance(together(way, x), alone(way, x)) == 0);
    }
  }
}

TEST_CASE("signals past the second cache are exact, with their chunks out of order", "[sweep]") {
  const Request request = source_of(1 << 19, false);
  const auto [x, y] = sums_of_rows(request, 1);
  const Transform transform(request);
  CHECK(trial::relative_error(transform(Way::forward, x), y, request.n) <= 1e-13);
  CHECK(trial::relative_error(transform(Way::inverse, y), x, request.n) <= 1e-13);
}
