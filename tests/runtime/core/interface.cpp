// What the interface refuses, and what the C++ wrapper adds.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <string>
#include "support/catch.hpp"

#include "runtime/core/trial.hpp"
#include "xklt/xklt.hpp"

using namespace trial;
using Catch::Contains;

namespace {

/// The status of a plan, which must be null after a failure.
xklt_status status_of(const Request& request) {
  auto* plan = reinterpret_cast<xklt_plan*>(&errno);
  const xklt_status status = create(request, &plan);
  CHECK((plan == nullptr) == (status != XKLT_OK));
  if (status == XKLT_OK) xklt_plan_destroy(plan);
  return status;
}

/// The status of a call of length 4 within one buffer, which a failure must leave as it was.
xklt_status status_of(std::size_t in, std::size_t out, const xklt_batch* batch) {
  const Signal before = noise(128);
  Signal buffer = before;
  const xklt_status status = Transform({4}).call(Way::forward, &buffer[in], &buffer[out], batch);
  CHECK((buffer == before) == (status != XKLT_OK));
  return status;
}

xklt_status status_of(std::size_t in, std::size_t out, const xklt_batch& batch) {
  return status_of(in, out, &batch);
}

xklt_engine engine_of(const Request& request, std::size_t count) {
  const xklt_batch batch = rows(request.n, count);
  xklt_engine engine = XKLT_ENGINE_AUTO;
  REQUIRE(xklt_plan_engine(Transform(request).get(), &batch, &engine) == XKLT_OK);
  return engine;
}

}  // namespace

TEST_CASE("a source out of range is refused by every function that takes one") {
  const auto check = [](const Request& source, xklt_status expected) {
    CAPTURE(source);
    double value = 7;
    CHECK(status_of(source) == expected);
    CHECK(xklt_variances(source.n, source.rho, source.kind, &value) == expected);
    CHECK(xklt_frequencies(source.n, source.rho, source.kind, &value) == expected);
    CHECK(xklt_basis_row(source.n, source.rho, source.kind, 0, &value) == expected);
    CHECK(value == 7);
  };
  for (const std::size_t n : {std::size_t{0}, XKLT_MAX_LENGTH + 1, SIZE_MAX}) {
    check({n}, XKLT_ERROR_LENGTH);
  }
  for (const double rho : Signal{std::nextafter(1.0, 2), std::nextafter(-1.0, -2), INFINITY, NAN}) {
    check({8, rho}, XKLT_ERROR_RHO);
  }
  for (const int kind : {-1, 3}) check({8, 0.5, static_cast<xklt_kind>(kind)}, XKLT_ERROR_KIND);
  double row[8];
  CHECK(xklt_basis_row(8, 0.5, XKLT_STATIONARY, 8, row) == XKLT_ERROR_ROW);
}

TEST_CASE("options out of range are refused") {
  for (const int value : {-1, 5}) {
    CHECK(status_of({.type = static_cast<xklt_type>(value)}) == XKLT_ERROR_TYPE);
    CHECK(status_of({.engine = static_cast<xklt_engine>(value)}) == XKLT_ERROR_OPTIONS);
    CHECK(status_of({.effort = static_cast<xklt_effort>(value)}) == XKLT_ERROR_OPTIONS);
  }
  for (const double tolerance : Signal{-1e-9, 1, INFINITY, NAN}) {
    CHECK(status_of({.tolerance = tolerance}) == XKLT_ERROR_OPTIONS);
  }
  CHECK(status_of({.threads = -1}) == XKLT_ERROR_OPTIONS);
}

TEST_CASE("options may grow, as long as what this release does not know is zero") {
  struct {
    xklt_options known = XKLT_OPTIONS_INIT;
    std::uint64_t later = 0;
  } options;
  const auto status = [&](std::size_t size) {
    xklt_plan* plan = nullptr;
    options.known.size = size;
    const xklt_status result = xklt_plan_create(&plan, 8, 0.5, XKLT_F32, &options.known);
    xklt_plan_destroy(plan);
    return result;
  };
  CHECK(status(sizeof options) == XKLT_OK);
  CHECK(status(0) == XKLT_ERROR_OPTIONS);
  CHECK(status(sizeof options.known - 1) == XKLT_ERROR_OPTIONS);
  CHECK(status(SIZE_MAX) == XKLT_ERROR_OPTIONS);
  options.later = 1;
  CHECK(status(sizeof options) == XKLT_ERROR_OPTIONS);
  CHECK(status(sizeof options.known) == XKLT_OK);
}

TEST_CASE("an engine that is not built, or cannot serve the length, says which") {
  CHECK(status_of({.n = 1000, .engine = XKLT_ENGINE_KERNEL}) == XKLT_ERROR_ENGINE_LENGTH);
  CHECK(status_of({.n = XKLT_MAX_LENGTH, .engine = XKLT_ENGINE_FOLDED}) ==
        XKLT_ERROR_ENGINE_LENGTH);
  for (const xklt_engine engine : {XKLT_ENGINE_RECURSIVE, XKLT_ENGINE_SPECTRAL}) {
    CHECK(status_of({.n = 1000, .engine = engine}) ==
          (is_built(engine) ? XKLT_OK : XKLT_ERROR_ENGINE_NOT_BUILT));
  }
  CHECK(status_of({10000}) ==
        (is_built(XKLT_ENGINE_RECURSIVE) ? XKLT_OK : XKLT_ERROR_ENGINE_NOT_BUILT));
}

TEST_CASE("null pointers and a plan of the other type are refused") {
  const Transform transform({4});
  const xklt_plan* plan = transform.get();
  double x[4] = {};
  float narrow[4] = {};
  xklt_engine engine = XKLT_ENGINE_AUTO;
  for (const auto call : {xklt_forward_f64, xklt_inverse_f64}) {
    CHECK(call(nullptr, x, x, nullptr) == XKLT_ERROR_NULL_POINTER);
    CHECK(call(plan, nullptr, x, nullptr) == XKLT_ERROR_NULL_POINTER);
    CHECK(call(plan, x, nullptr, nullptr) == XKLT_ERROR_NULL_POINTER);
    CHECK(call(Transform({.n = 4, .type = XKLT_F32}).get(), x, x, nullptr) == XKLT_ERROR_TYPE);
  }
  CHECK(xklt_forward_f32(plan, narrow, narrow, nullptr) == XKLT_ERROR_TYPE);
  CHECK(xklt_inverse_f32(plan, narrow, narrow, nullptr) == XKLT_ERROR_TYPE);
  CHECK(xklt_plan_create(nullptr, 4, 0.5, XKLT_F32, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_plan_engine(nullptr, nullptr, &engine) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_plan_engine(plan, nullptr, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_variances(4, 0.5, XKLT_STATIONARY, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_frequencies(4, 0.5, XKLT_STATIONARY, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_basis_row(4, 0.5, XKLT_STATIONARY, 0, nullptr) == XKLT_ERROR_NULL_POINTER);
  CHECK(std::string(xklt_plan_instruction_set(nullptr)).empty());
  xklt_plan_destroy(nullptr);
}

TEST_CASE("an empty batch needs no buffers") {
  const xklt_batch batch = rows(4, 0);
  CHECK(Transform({4}).call(Way::forward, nullptr, nullptr, &batch) == XKLT_OK);
}

TEST_CASE("offsets that overflow are refused") {
  const std::ptrdiff_t half = PTRDIFF_MAX / 16;
  for (const std::ptrdiff_t huge : {PTRDIFF_MAX, PTRDIFF_MIN, half, -half}) {
    CHECK(status_of(0, 64, {3, huge, 4, 1, 4}) == XKLT_ERROR_LAYOUT);
    CHECK(status_of(0, 64, {4, 1, huge, 1, 4}) == XKLT_ERROR_LAYOUT);
    CHECK(status_of(0, 64, {3, 1, 4, huge, 4}) == XKLT_ERROR_LAYOUT);
    CHECK(status_of(0, 64, {4, 1, 4, 1, huge}) == XKLT_ERROR_LAYOUT);
  }
  CHECK(status_of(0, 64, {4, half / 2, half / 2, 1, 4}) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(0, 64, {SIZE_MAX, 1, 4, 1, 4}) == XKLT_ERROR_LAYOUT);
}

TEST_CASE("a step that is never taken may have any value") {
  CHECK(status_of(0, 0, {1, 1, PTRDIFF_MAX, 1, PTRDIFF_MIN}) == XKLT_OK);
  CHECK(status_of(0, 64, {1, 1, 0, 1, 0}) == XKLT_OK);
  for (const Request& request : on_every_engine({1})) {
    const Signal x = {1, 2, 3};
    const Signal y = Transform(request)(Way::forward, x, {3, PTRDIFF_MIN, 1, 0, 1});
    CHECK(relative_error(y, x, 1) <= entry_bound(request.type));
  }
}

TEST_CASE("a batch is refused exactly when two outputs share a place") {
  for (std::ptrdiff_t stride = -5; stride <= 5; ++stride) {
    for (std::ptrdiff_t distance = -9; distance <= 9; ++distance) {
      std::set<std::ptrdiff_t> places;
      for (int i = 0; i < 12; ++i) places.insert(i / 4 * distance + i % 4 * stride);
      CAPTURE(stride, distance);
      CHECK(status_of(0, 64, {3, 1, 4, stride, distance}) ==
            (places.size() == 12 ? XKLT_OK : XKLT_ERROR_LAYOUT));
    }
  }
}

TEST_CASE("input and output are apart, or equal with equal layouts") {
  CHECK(status_of(0, 0, nullptr) == XKLT_OK);
  CHECK(status_of(0, 4, nullptr) == XKLT_OK);
  CHECK(status_of(0, 3, nullptr) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(3, 0, nullptr) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(0, 0, {4, 1, 4, 4, 1}) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(0, 11, rows(4, 3)) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(0, 12, rows(4, 3)) == XKLT_OK);
  CHECK(status_of(0, 22, {3, 1, 4, -1, -4}) == XKLT_ERROR_LAYOUT);
  CHECK(status_of(0, 23, {3, 1, 4, -1, -4}) == XKLT_OK);
  // Interleaved channels are apart.
  CHECK(status_of(0, 1, {3, 2, 8, 2, 8}) == XKLT_OK);
}

TEST_CASE("a NaN in one signal touches no other, and no later call") {
  const std::size_t count = 37;
  for (const std::size_t n : {3, 8, 50, 301}) {
    for (const Request& request : on_every_engine({n, 0.95, kinds[n % 3 == 1 ? 1 : 0]})) {
      const Transform transform(request);
      for (const Way way : ways) {
        for (const xklt_batch& batch : {rows(n, count), columns(count)}) {
          CAPTURE(request, way, batch.in_stride);
          const auto signal = [&](std::size_t i) {
            return batch.in_stride == 1 ? i / n : i % count;
          };
          const auto is_spoilt = [&](std::size_t i) { return signal(i) % 18 == 0; };
          const Signal clean = noise(n * count);
          const Signal expected = transform(way, clean, batch);
          Signal x = clean;
          for (std::size_t i = 0; i < x.size(); ++i) {
            if (is_spoilt(i)) x[i] = signal(i) == 18 ? INFINITY : NAN;
          }
          const Signal y = transform(way, x, batch);
          std::size_t wrong = 0;
          for (std::size_t i = 0; i < y.size(); ++i) {
            wrong += is_spoilt(i) ? std::isfinite(y[i]) : y[i] != expected[i];
          }
          CHECK(wrong == 0);
          CHECK((transform(way, clean, batch) == expected));
        }
      }
    }
  }
}

TEST_CASE("a plan names the engine that a batch runs on") {
  for (const std::size_t n : {8, 24, 200, 300, 5000}) {
    for (Request request : on_every_engine({n})) {
      CAPTURE(request);
      if (request.engine != XKLT_ENGINE_AUTO) {
        CHECK(engine_of(request, 1) == request.engine);
        continue;
      }
      for (const std::size_t count : {1, 64}) {
        Request named = request;
        named.engine = engine_of(request, count);
        REQUIRE(named.engine != XKLT_ENGINE_AUTO);
        const Signal x = noise(n * count);
        CHECK((Transform(named)(Way::forward, x) == Transform(request)(Way::forward, x)));
      }
    }
  }
}

TEST_CASE("the automatic choice is a kernel for short columns and a fast route for long signals") {
  const auto in_columns = [](std::size_t n) {
    return xklt::Plan<float>(n, 0.95).engine(columns(1000));
  };
  CHECK(in_columns(8) == xklt::Engine::kernel);
  CHECK(in_columns(32) == xklt::Engine::folded);
  const std::string target = xklt::Plan<float>(8, 0.95).instruction_set();
  CHECK(engine_of({8}, 1000) == (target == "SCALAR" ? XKLT_ENGINE_KERNEL : XKLT_ENGINE_FOLDED));
  CHECK(engine_of({50}, 1000) == XKLT_ENGINE_FOLDED);
#ifdef XKLT_HAS_RECURSIVE
  CHECK(engine_of({5000}, 1) ==
        (is_built(XKLT_ENGINE_SPECTRAL) ? XKLT_ENGINE_SPECTRAL : XKLT_ENGINE_RECURSIVE));
#endif
}

TEST_CASE("a plan names its instruction set") {
  const std::string name = xklt::Plan<float>(8, 0.95).instruction_set();
#if defined(__aarch64__)
  CHECK_THAT(name, Catch::StartsWith("NEON"));
#elif defined(__x86_64__)
  CHECK(name.starts_with("AVX") == (__builtin_cpu_supports("avx2") != 0));
#endif
  CHECK_FALSE(name.empty());
}

TEST_CASE("every status and engine has words of its own") {
  std::set<std::string> words;
  for (int i = 0; i <= XKLT_ERROR_ENDS + 1; ++i) {
    CHECK(words.insert(xklt_status_message(static_cast<xklt_status>(i))).second);
  }
  for (int i = 0; i <= XKLT_ENGINE_SPECTRAL + 1; ++i) {
    CHECK(words.insert(xklt_engine_name(static_cast<xklt_engine>(i))).second);
  }
  CHECK_THAT(xklt_status_message(XKLT_ERROR_LENGTH), Contains(std::to_string(XKLT_MAX_LENGTH)));
  CHECK_THAT(xklt_version(), Catch::Matches(R"(\d+\.\d+\.\d+)"));
}

TEST_CASE("the wrapper transforms spans of whole signals, and survives a move") {
  xklt::Plan<double> first(6, -0.5, {.kind = xklt::Kind::residual, .engine = xklt::Engine::folded});
  const xklt::Plan<double> plan = std::move(first);
  CHECK(plan.length() == 6);
  CHECK(plan.engine() == xklt::Engine::folded);
  const Signal x = noise(18);
  Signal y(18);
  plan.forward(x, y);
  CHECK(relative_error(y, product(basis({6, -0.5, XKLT_RESIDUAL}), Way::forward, x), 6) < 1e-14);
  plan.inverse(y, y);
  CHECK(relative_error(y, x, 6) < 1e-14);
  CHECK_NOTHROW(plan.forward({}, {}));
}

TEST_CASE("the wrapper's spans start at the lowest address of a layout") {
  const xklt::Plan<double> plan(4, 0.9);
  Signal x = noise(12);
  Signal y(12);
  plan.forward(x, y, {3, -1, -4, 1, 4});
  std::reverse(x.begin(), x.end());
  CHECK(relative_error(y, product(basis({4, 0.9}), Way::forward, x), 4) < 1e-14);
}

TEST_CASE("the wrapper transforms a plane both ways") {
  const xklt::Plan<double> across(4, 0.9);
  const xklt::Plan<double> down(1, 0.9);
  const Signal x = noise(16);
  Signal y(16);
  xklt::forward_plane(across, down, x, y, {8, 2, -8, -8});
  CHECK(relative_error(y, product(basis({4, 0.9}), Way::forward, x), 4) < 1e-14);
  xklt::inverse_plane(across, down, y, y, {8, 2, 8, 8});
  CHECK(relative_error(y, x, 4) < 1e-14);
  CHECK_THROWS_WITH(xklt::forward_plane(across, down, x, y, {8, 2, 9, 8}), Contains("too short"));
}

TEST_CASE("the wrapper's errors name the value and the rule") {
  CHECK_THROWS_WITH(xklt::Plan<float>(8, 1.2), Contains("rho 1.2:") && Contains("-1 and 1"));
  CHECK_THROWS_WITH(xklt::variances(SIZE_MAX, 0.5), Contains(std::to_string(SIZE_MAX)));
  const xklt::Plan<double> plan(4, 0.9);
  Signal x(12);
  Signal y(11);
  CHECK_THROWS_WITH(plan.forward(x, y), Contains("12 and 11"));
  CHECK_THROWS_WITH(plan.forward(y, y), Contains("whole signals of 4"));
  CHECK_THROWS_WITH(plan.inverse(x, y, columns(3)), Contains("11 samples is too short"));
  CHECK_THROWS_WITH(plan.forward(x, x, {2, PTRDIFF_MIN, 1, 1, 4}), Contains("too short"));
  CHECK_THROWS_MATCHES(xklt::basis_row(4, 0.5, xklt::Kind::stationary, 4), xklt::Error,
                       Catch::Predicate<xklt::Error>([](const xklt::Error& error) {
                         return error.status() == XKLT_ERROR_ROW;
                       }));
}
