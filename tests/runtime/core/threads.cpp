// Threads of the library's own, and the caller's. Catch2's macros stay on the main thread.
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include <algorithm>
#include <atomic>
#include <cfenv>
#include <cfloat>
#include <climits>
#include <functional>
#include <thread>
#include "support/catch.hpp"

#include "runtime/core/trial.hpp"

using namespace trial;

namespace {

/// How many of four threads, started together, return true.
int successes(const std::function<bool(unsigned)>& task) {
  std::atomic<int> count = 0;
  std::vector<std::thread> threads;
  threads.reserve(4);
  for (unsigned i = 0; i < 4; ++i) threads.emplace_back([&, i] { count += task(i); });
  for (std::thread& thread : threads) thread.join();
  return count;
}

}  // namespace

TEST_CASE("threads change no bit of a batch", "[threads]") {
  for (const std::size_t n : {8, 21, 1025}) {
    const std::size_t count = large_count(n);
    const Signal x = noise(n * count);
    const auto distance = static_cast<std::ptrdiff_t>(n);
    for (Request request : on_every_engine({n})) {
      CAPTURE(request);
      const Transform alone(request);
      request.threads = request.type == XKLT_F32 ? 0 : INT_MAX;
      const Transform together(request);
      CHECK((together(Way::forward, x) == alone(Way::forward, x)));
      CHECK((together(Way::inverse, x, columns(count)) == alone(Way::inverse, x, columns(count))));
      if (request.type == XKLT_F32) continue;
      const xklt_batch falling{count, 1, -distance, 1, -distance};
      const auto in_place = [&](const Transform& transform) {
        Signal y = x;
        double* last = &y[y.size() - n];
        REQUIRE(transform.call(Way::forward, last, last, &falling) == XKLT_OK);
        return y;
      };
      CHECK((in_place(together) == in_place(alone)));
    }
  }
}

TEST_CASE("one plan serves many threads at once", "[threads]") {
  for (const std::size_t n : {8, 200, 3000}) {
    for (const Request& request : on_every_engine({.n = n, .threads = 2})) {
      CAPTURE(request);
      const Signal x = noise(n * (request.engine == XKLT_ENGINE_AUTO ? large_count(n) : 5));
      const Signal expected = Transform(request)(Way::forward, x);
      const Transform shared(request);
      CHECK(successes([&](unsigned) {
              return shared(Way::forward, x) == expected && shared(Way::forward, x) == expected;
            }) == 4);
    }
  }
}

TEST_CASE("threads create, use and destroy plans at the same time", "[threads]") {
  CHECK(successes([](unsigned thread) {
          bool exact = true;
          for (const std::size_t n : {4 + thread, 100 + thread, 256U, 1100 + thread}) {
            const Signal x = noise(n);
            for (const Request& request : on_every_engine({n})) {
              const Signal y = Transform(request)(Way::forward, x);
              const double error = relative_error(Transform(request)(Way::inverse, y), x, n);
              exact = exact && error <= 2 * relative_bound(request.type);
            }
          }
          return exact;
        }) == 4);
}

#ifdef XKLT_HAS_SPECTRAL
TEST_CASE("threads change no bit of a few very long signals", "[threads]") {
  for (const std::size_t n : {1 << 18, 300007}) {
    for (Request request : on_long_engines(with_ends(n, n % 2 == 0 ? 0.9 : -0.5, 0.9))) {
      if (request.engine != XKLT_ENGINE_SPECTRAL) continue;
      CAPTURE(request);
      const Transform alone(request);
      request.threads = 0;
      const Transform together(request);
      const Signal one = noise(n), three = noise(3 * n);
      for (const Way way : ways) CHECK((together(way, one) == alone(way, one)));
      CHECK((together(Way::forward, three, columns(3)) == alone(Way::forward, three, columns(3))));
    }
  }
}
#endif

TEST_CASE("threads work in the caller's floating-point mode", "[threads]") {
  const Transform alone({.n = 8}), together({.n = 8, .threads = 2});
  const Signal x = noise(8 * large_count(8));
  const Signal nearest = together(Way::forward, x);  // The threads start in the usual mode.
  const auto check = [&](const Signal& signals, const Signal& usual) {
    const Signal expected = alone(Way::forward, signals);
    // A thread that comes late leaves its share to the caller, so one call might prove nothing.
    bool same = true;
    for (int i = 0; i < 20; ++i) same = same && together(Way::forward, signals) == expected;
    std::fesetenv(FE_DFL_ENV);
    CHECK(same);
    CHECK((expected != usual));
  };
  REQUIRE(std::fesetround(FE_UPWARD) == 0);
  check(x, nearest);
#ifdef __SSE2__
  Signal tiny = x;
  for (double& sample : tiny) sample *= 1e-307;
  const Signal gradual = alone(Way::forward, tiny);
  _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  check(tiny, gradual);
#endif
  CHECK((together(Way::forward, x) == nearest));
}

TEST_CASE("an overflow on any thread raises the caller's flag", "[threads]") {
  const Transform together({.n = 8, .threads = 2});
  Signal x = noise(8 * large_count(8));
  std::fill(x.end() - 8, x.end(), DBL_MAX);
  for (int i = 0; i < 20; ++i) {
    std::feclearexcept(FE_ALL_EXCEPT);
    together(Way::forward, x);
    REQUIRE(std::fetestexcept(FE_OVERFLOW) != 0);
  }
}
