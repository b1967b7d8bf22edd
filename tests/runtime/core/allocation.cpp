// When the library allocates, and what it does when it cannot.
#include <sys/resource.h>

#include "support/catch.hpp"

#include "runtime/core/heap.hpp"
#include "runtime/core/trial.hpp"

using namespace trial;

namespace {

/// Caps the address space while it lives.
class MemoryCap {
 public:
  explicit MemoryCap(rlim_t bytes) {
    REQUIRE(getrlimit(RLIMIT_AS, &before_) == 0);
    const rlimit cap{bytes, before_.rlim_max};
    REQUIRE(setrlimit(RLIMIT_AS, &cap) == 0);
  }
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before_); }

 private:
  rlimit before_{};
};

long allocations_of_call(const Transform& transform, Way way, Signal& x, const xklt_batch& batch) {
  const long before = heap::allocations();
  const xklt_status status = transform.call(way, x.data(), x.data(), &batch);
  const long made = heap::allocations() - before;
  REQUIRE(status == XKLT_OK);
  return made;
}

bool agree(const Request& request, const xklt_plan* plan, const Transform& other) {
  const Signal x = noise(request.n);
  Signal y(request.n);
  std::vector<float> narrow(x.begin(), x.end());
  if (xklt_forward_f32(plan, narrow.data(), narrow.data(), nullptr) == XKLT_OK) {
    y.assign(narrow.begin(), narrow.end());
  } else if (xklt_forward_f64(plan, x.data(), y.data(), nullptr) != XKLT_OK) {
    return false;
  }
  return y == other(Way::forward, x);
}

}  // namespace

TEST_CASE("a kernel never allocates, even on its first call") {
  Signal x(32 * 100);
  for (const std::size_t n : {2, 8, 13, 32}) {
    const Transform transform({.n = n, .engine = XKLT_ENGINE_KERNEL});
    CHECK(allocations_of_call(transform, Way::forward, x, rows(n, 100)) == 0);
    CHECK(allocations_of_call(transform, Way::inverse, x, columns(100)) == 0);
  }
}

TEST_CASE("once its pool is warm a call allocates nothing") {
  for (const std::size_t n : {8, 50, 250, 1025, 4096, 65537}) {
    const std::size_t count = (n == 8 ? 300000 : 140000) / n;
    Signal x(n * count);
    for (const Request& request : on_every_engine({.n = n, .threads = 2})) {
      CAPTURE(request);
      const Transform transform(request);
      allocations_of_call(transform, Way::forward, x, rows(n, 1));
      allocations_of_call(transform, Way::forward, x, rows(n, count));
      CHECK(allocations_of_call(transform, Way::forward, x, rows(n, 1)) == 0);
      CHECK(allocations_of_call(transform, Way::inverse, x, columns(count)) == 0);
    }
  }
}

TEST_CASE("whichever allocation of a plan fails, it returns a status and leaks nothing") {
  for (const Request& source : {Request{.n = 8, .threads = 2}, with_ends(4, -0.5, -0.5),
                                Request{150, -0.5, XKLT_RESIDUAL}, Request{1025}}) {
    for (const Request& request : on_every_engine(source)) {
      const Transform unharmed(request);
      unharmed(Way::forward, noise(request.n));  // It keeps the scratch of its first call.
      long refusals = 0;
      bool failed = true;
      for (long successes = 0; failed; ++successes) {
        const long live = heap::live_blocks();
        xklt_plan* plan = nullptr;
        heap::fail_after(successes);
        const xklt_status status = create(request, &plan);
        failed = heap::has_failed();
        // A plan may do without an allocation, as shrink_to_fit does, if it is none the worse.
        const bool sound = plan == nullptr ? failed && status == XKLT_ERROR_OUT_OF_MEMORY
                                           : status == XKLT_OK && agree(request, plan, unharmed);
        refusals += plan == nullptr;
        xklt_plan_destroy(plan);
        const long leaked = heap::live_blocks() - live;

        CAPTURE(request, successes, status);
        REQUIRE(sound);
        REQUIRE(leaked == 0);
      }
      CHECK(refusals > 0);
    }
  }
}

#ifdef XKLT_HAS_RECURSIVE
TEST_CASE("a call without memory for scratch writes nothing, and the plan lives on") {
  const Signal x = noise(20000);
  for (const Request& request : on_long_engines({x.size()})) {
    if (request.type != XKLT_F64) continue;
    const Signal expected = Transform(request)(Way::forward, x);
    Signal y = x;
    xklt_status starved = XKLT_OK;
    bool untouched = false;
    xklt_status fed = XKLT_OK;
    const long live = heap::live_blocks();
    {
      const Transform transform(request);
      heap::fail_after(0);
      starved = transform.call(Way::forward, y.data(), y.data(), nullptr);
      untouched = heap::has_failed() && y == x;
      fed = transform.call(Way::forward, y.data(), y.data(), nullptr);
    }
    const long leaked = heap::live_blocks() - live;
    CAPTURE(request);
    CHECK(starved == XKLT_ERROR_OUT_OF_MEMORY);
    CHECK(untouched);
    CHECK(fed == XKLT_OK);
    CHECK((y == expected));
    CHECK(leaked == 0);
  }
}
#endif

TEST_CASE("whichever allocation of a call with threads fails, it goes on or writes nothing") {
  for (const std::size_t n : {8, 200, 3000, 1 << 18}) {
    if (n > 1024 && !is_built(XKLT_ENGINE_RECURSIVE)) continue;
    const Request request{.n = n, .threads = 2};
    const Signal x = noise(n * large_count(n));
    const xklt_batch batch = rows(n, large_count(n));
    // The C library keeps the stack of this plan's thread, and its table, for later threads.
    const Signal expected = Transform(request)(Way::forward, x);
    Signal y;
    bool failed = true;
    for (long successes = 0; failed; ++successes) {
      y = x;
      xklt_status status = XKLT_OK;
      const long live = heap::live_blocks();
      {
        const Transform transform(request);
        heap::fail_after(successes);
        status = transform.call(Way::forward, y.data(), y.data(), &batch);
        failed = heap::has_failed();
      }
      const long leaked = heap::live_blocks() - live;
      CAPTURE(request, successes, status);
      REQUIRE((status == XKLT_OK ? y == expected
                                 : failed && status == XKLT_ERROR_OUT_OF_MEMORY && y == x));
      REQUIRE(leaked == 0);
    }
  }
}

TEST_CASE("a call goes on alone where no thread can start") {
  const Signal x = noise(8 * large_count(8));
  const Signal expected = Transform({8})(Way::forward, x);
  const Transform transform({.n = 8, .threads = 2});
  heap::refuse_threads(true);
  const Signal alone = transform(Way::forward, x);
  const long refusals = heap::refuse_threads(false);
  CHECK((alone == expected));
  CHECK((refusals > 0) == (usable_cores() > 1));
  CHECK((transform(Way::forward, x) == expected));
}

#ifdef XKLT_HAS_RECURSIVE
TEST_CASE("the longest length returns a status under a cap on memory") {
  const MemoryCap cap(256 << 20);
  for (const Request& request : on_long_engines({XKLT_MAX_LENGTH})) {
    CAPTURE(request);
    xklt_plan* plan = nullptr;
    CHECK(create(request, &plan) == XKLT_ERROR_OUT_OF_MEMORY);
  }
}
#endif

TEST_CASE("a length past the limit is refused before any allocation") {
  xklt_plan* plan = nullptr;
  const long before = heap::allocations();
  const xklt_status status = create({XKLT_MAX_LENGTH + 1}, &plan);
  const long made = heap::allocations() - before;
  CHECK(status == XKLT_ERROR_LENGTH);
  CHECK(made == 0);
}
