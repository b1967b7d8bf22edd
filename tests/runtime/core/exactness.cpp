#include "runtime/core/exactness.hpp"

#include <cmath>
#include <utility>

#include "runtime/core/long_rows.hpp"
#include "support/catch.hpp"

namespace trial {
namespace {

/// A sum of rows at both ends and in the middle of the spectrum, and its coefficients.
std::pair<Signal, Signal> sampled_rows(const Request& source) {
  const std::size_t n = source.n;
  Signal x(n);
  Signal y(n);
  double weight = 1;
  for (const std::size_t m : {std::size_t{0}, std::size_t{1}, n / 3, n / 2, n - 1}) {
    const Signal row = long_row(source, m);
    y[m] += weight *= -0.875;
    for (std::size_t k = 0; k < n; ++k) x[k] += weight * row[k];
  }
  return {x, y};
}

}  // namespace

void check_against_eigendecomposition(const Request& source) {
  const oracle::Basis exact = basis(source);
  const Signal x = hard_signals(source.n);
  const Signal forward = product(exact, Way::forward, x);
  const Signal inverse = product(exact, Way::inverse, x);
  for (const Request& request : on_every_engine(source)) {
    const Transform transform(request);
    for (const Way way : ways) {
      CAPTURE(request, way);
      const Signal& expected = way == Way::forward ? forward : inverse;
      CHECK(relative_error(transform(way, x), expected, source.n) <= relative_bound(request.type));
      if (source.n <= 256) CHECK(entry_error(transform, way, exact) <= entry_bound(request.type));
    }
  }
}

void check_long(const Request& source) {
  const std::size_t n = source.n;
  const auto [x, y] = sampled_rows(source);
  const Signal random = noise(n);
  Signal z_random = frequencies(source);
  for (std::size_t m = 0; m < n; ++m) z_random[m] = 2 * std::cos(z_random[m]) * random[m];

  Signal first_engine;
  for (const Request& request : on_long_engines(source)) {
    CAPTURE(request);
    const Transform transform(request);
    const double bound = relative_bound(request.type);
    CHECK(relative_error(transform(Way::forward, x), y, n) <= bound);
    CHECK(relative_error(transform(Way::inverse, y), x, n) <= bound);
    // Each side of these three carries an error of its own.
    const Signal back = transform(Way::inverse, random);
    CHECK(relative_error(transform(Way::forward, back), random, n) <= 2 * bound);
    CHECK(relative_error(times_k(source, back), transform(Way::inverse, z_random), n) <= 2 * bound);
    if (first_engine.empty()) {
      first_engine = back;
    } else {
      CHECK(relative_error(back, first_engine, n) <= 2 * bound);
    }
  }
}

}  // namespace trial
