// The five named transforms that FFTW also has.
#include <fftw3.h>

#include <cmath>
#include <numbers>

#include "runtime/core/trial.hpp"
#include "support/catch.hpp"

using namespace trial;

namespace {

/// FFTW's transform of one signal, scaled to be orthonormal.
Signal by_fftw(fftw_r2r_kind kind, Signal x) {
  const int n = static_cast<int>(x.size());
  fftw_plan plan = fftw_plan_r2r_1d(n, x.data(), x.data(), kind, FFTW_ESTIMATE);
  REQUIRE(plan != nullptr);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
  for (double& value : x) value /= std::sqrt(2.0 * (kind == FFTW_RODFT00 ? n + 1 : n));
  if (kind == FFTW_REDFT10) x.front() /= std::numbers::sqrt2;
  if (kind == FFTW_RODFT10) x.back() /= std::numbers::sqrt2;
  return x;
}

}  // namespace

TEST_CASE("ends give FFTW's DCT-II, DCT-IV, DST-I, DST-II and DST-IV") {
  const struct {
    double first;
    double last;
    fftw_r2r_kind kind;
  } shared[] = {{1, 1, FFTW_REDFT10},
                {1, -1, FFTW_REDFT11},
                {0, 0, FFTW_RODFT00},
                {-1, -1, FFTW_RODFT10},
                {-1, 1, FFTW_RODFT11}};
  for (const auto& named : shared) {
    for (const std::size_t n : {1, 8, 21, 256, 1000, 4099}) {
      const Signal x = noise(n), y = by_fftw(named.kind, x);
      for (const Request& request : on_every_engine(with_ends(n, named.first, named.last))) {
        CAPTURE(request);
        const Transform transform(request);
        CHECK(relative_error(transform(Way::forward, x), y, n) <= relative_bound(request.type));
        CHECK(relative_error(transform(Way::inverse, y), x, n) <= relative_bound(request.type));
      }
    }
  }
}
