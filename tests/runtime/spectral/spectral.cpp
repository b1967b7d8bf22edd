// What is peculiar to the spectral engine: its passes on each target, and sharing FFTW.
#include <fftw3.h>

#include <complex>
#include <memory>
#include <vector>
#include "support/catch.hpp"

#include "runtime/core/long_rows.hpp"
#include "runtime/core/trial.hpp"
#include "runtime/short/fixtures.hpp"

using namespace trial;

TEST_CASE("every SIMD target interpolates by table and by polynomial, around both kinds of FFT") {
  const std::size_t n = GENERATE(37, 1000, 10007, 65537);
  const xklt_kind kind = GENERATE(XKLT_STATIONARY, XKLT_RESIDUAL);
  Request request{n, -0.95, kind, XKLT_ENGINE_SPECTRAL};
  Signal x(n), y(n);
  for (const std::size_t m : {std::size_t{0}, n / 3, n - 1}) {
    const Signal row = long_row(request, m);
    y[m] = 1;
    for (std::size_t k = 0; k < n; ++k) x[k] += row[k];
  }
  on_each_target([&] {
    for (const xklt_type type : {XKLT_F32, XKLT_F64}) {
      request.type = type;
      CAPTURE(request);
      const Transform transform(request);
      CHECK(relative_error(transform(Way::forward, x), y, n) <= relative_bound(type));
      CHECK(relative_error(transform(Way::inverse, y), x, n) <= relative_bound(type));
    }
  });
}

TEST_CASE("the host's FFTW plans and wisdom outlive a plan of ours") {
  constexpr int n = 24;
  std::vector<std::complex<double>> values(n);
  auto* data = reinterpret_cast<fftw_complex*>(values.data());
  const auto host_plan = [&](unsigned flags) {
    return std::unique_ptr<fftw_plan_s, decltype(&fftw_destroy_plan)>(
        fftw_plan_dft_1d(n, data, data, FFTW_FORWARD, flags), fftw_destroy_plan);
  };
  const auto earlier = host_plan(FFTW_MEASURE);
  static_cast<void>(Transform({.n = 512, .engine = XKLT_ENGINE_SPECTRAL}));

  CHECK(host_plan(FFTW_MEASURE | FFTW_WISDOM_ONLY) != nullptr);
  values.assign(n, 1);
  fftw_execute(earlier.get());
  CHECK(values[0].real() == n);
}

TEST_CASE("FFTW measures its plan only when the effort asks for it") {
  constexpr int n = 192;
  const auto is_measured = [] {
    const std::unique_ptr<fftw_complex, decltype(&fftw_free)> in(fftw_alloc_complex(n), fftw_free),
        out(fftw_alloc_complex(n), fftw_free);
    fftw_plan plan =
        fftw_plan_dft_1d(n, in.get(), out.get(), FFTW_BACKWARD,
                         FFTW_MEASURE | FFTW_WISDOM_ONLY | FFTW_DESTROY_INPUT | FFTW_NO_BUFFERING);
    const bool found = plan != nullptr;
    if (found) fftw_destroy_plan(plan);
    return found;
  };
  fftw_forget_wisdom();
  for (const xklt_effort effort : {XKLT_EFFORT_ESTIMATE, XKLT_EFFORT_MEASURE}) {
    const Transform transform({.n = n, .engine = XKLT_ENGINE_SPECTRAL, .effort = effort});
    CHECK(is_measured() == (effort == XKLT_EFFORT_MEASURE));
  }
}
