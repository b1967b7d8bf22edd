// Threads of the library's own, and the caller's. Catch2's macros stay on the main thread.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <climits>
#include <filesystem>
#include <functional>
#include <thread>
#include "support/catch.hpp"

#include "runtime/core/trial.hpp"

using namespace trial;

namespace {

/// An odd number of signals, enough for two threads on any engine.
std::size_t large_count(std::size_t n) { return (n <= 32 ? 300000 : 80000) / n | 1; }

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

#ifdef XKLT_HAS_OPENMP
TEST_CASE("a large batch starts threads, no more than there are cores, and a small one none",
          "[process]") {
  cpu_set_t allowed;
  REQUIRE(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
  const auto running = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  // A new thread has no team from earlier cases.
  std::ptrdiff_t after_small = 0;
  std::ptrdiff_t after_large = 0;
  std::thread([&] {
    const Transform transform({.n = 8, .threads = INT_MAX});
    const auto before = running();
    transform(Way::forward, noise(8 * 100));
    after_small = running() - before;
    transform(Way::forward, noise(8 * large_count(8)));
    after_large = running() - before;
  }).join();
  CHECK(after_small == 0);
  CHECK(after_large == std::min(CPU_COUNT(&allowed), 256) - 1);
}
#endif

TEST_CASE("a forked child can use a plan whose threads stayed with the parent", "[process]") {
  const Transform transform({.n = 8, .threads = 2});
  const Signal x = noise(8 * large_count(8));
  const Signal expected = transform(Way::forward, x);
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    alarm(60);
    _exit(transform(Way::forward, x) == expected ? 0 : 1);
  }
  int status = -1;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(status == 0);
}
