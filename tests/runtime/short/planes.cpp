#include <cmath>
#include <limits>
#include <optional>
#include <random>
#include <vector>

#include "fixtures.hpp"
#include "support/oracle.hpp"

namespace {

struct Side {
  std::size_t n;
  double rho;
  xklt::Kind kind;
  std::size_t blocks;
  std::optional<xklt::Ends> ends = std::nullopt;  ///< In place of rho and kind.

  template <class T>
  [[nodiscard]] xklt::Plan<T> plan(int threads = 1) const {
    if (ends) return {n, *ends, {.threads = threads}};
    return {n, rho, {.kind = kind, .threads = threads}};
  }
  [[nodiscard]] std::size_t size() const { return n * blocks; }
};

std::vector<double> noise(std::size_t size) {
  std::minstd_rand random(size);
  std::vector<double> values(size);
  for (double& value : values) value = double(random() % 2048) / 1024 - 1;
  return values;
}

/// Transforms the runs of `side.n` samples that lie `step` apart.
std::vector<double> by_oracle(const std::vector<double>& x, const Side& side, std::size_t step) {
  const auto w = side.ends ? oracle::basis(side.n, {side.ends->first, side.ends->last})
                           : oracle::basis(side.n, side.rho, static_cast<oracle::Kind>(side.kind));
  std::vector<double> y(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t m = i / step % side.n;
    for (std::size_t k = 0; k < side.n; ++k) y[i] += double(w(m, k)) * x[i - m * step + k * step];
  }
  return y;
}

/// The input has gaps between its rows, and the output has wider ones and runs bottom up.
template <class T>
void check_plane(const Side& across, const Side& down, const std::vector<double>& x,
                 const std::vector<double>& y) {
  const auto horizontal = across.plan<T>(), vertical = down.plan<T>();
  const std::size_t width = across.size(), height = down.size();
  const std::ptrdiff_t in_stride = width + 1, out_stride = -std::ptrdiff_t(width + 16);
  const auto place = [&](std::size_t i) {
    return (height - 1 - i / width) * -out_stride + i % width;
  };
  const Guarded<T> in((height - 1) * in_stride + width, true, std::numeric_limits<T>::quiet_NaN());
  const Guarded<T> out((height - 1) * -out_stride + width, true, 77);
  for (std::size_t i = 0; i < x.size(); ++i) in.values[i + i / width] = T(x[i]);
  const auto wrong = [&](const std::vector<double>& expected) {
    int count = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double error = std::fabs(out.values[place(i)] - expected[i]);
      count += !(error < 100 * std::numeric_limits<T>::epsilon());
    }
    return count;
  };

  xklt::forward_plane(horizontal, vertical, in.values, out.values,
                      {width, height, in_stride, out_stride});
  REQUIRE(wrong(y) == 0);
  xklt::inverse_plane(horizontal, vertical, out.values, out.values,
                      {width, height, out_stride, out_stride});
  REQUIRE(wrong(x) == 0);
  REQUIRE(std::size_t(std::ranges::count(out.values, 77)) == out.values.size() - x.size());
}

constexpr auto stationary = xklt::Kind::stationary;

}  // namespace

TEST_CASE("a plane's blocks are transformed both ways, each way with its own source") {
  const std::pair<Side, Side> planes[] = {
      {{8, 0.95, stationary, 141}, {8, 0.7, stationary, 3}},
      {{8, 0.9, stationary, 1}, {8, 0.9, stationary, 1}},
      {{4, -0.9, stationary, 23}, {4, 0.5, stationary, 2}},
      {{16, 0.3, stationary, 3}, {16, -1, stationary, 2}},
      {{2, 0.9, stationary, 11}, {2, 0.4, stationary, 2}},
      {{8, 0.9, stationary, 5}, {8, 0, stationary, 2, {{-0.7, -0.7}}}},
      {{4, 0.9, stationary, 5}, {8, 0.9, stationary, 2}},
      {{4, 1, xklt::Kind::residual, 37}, {16, -0.5, stationary, 2}},
      {{32, 0.8, stationary, 19}, {5, 0.6, xklt::Kind::residual_reversed, 3}},
      {{1, 0.5, stationary, 9}, {24, 0.5, stationary, 2}},
      {{7, 0.5, stationary, 3}, {1, 0.5, stationary, 4}},
      {{8, 0, stationary, 21, {{-0.5, 1}}}, {4, 0, stationary, 3, {{-0.7, -0.7}}}},
      {{16, 0, stationary, 5, {{-1, -1}}}, {6, 0, stationary, 2, {{0.3, -0.85}}}},
      {{300, 0.9, stationary, 2}, {70, 0.9, stationary, 1}}};
  for (const auto& plane : planes) {
    const Side &across = plane.first, &down = plane.second;
    CAPTURE(across.n, down.n);
    const auto x = noise(across.size() * down.size());
    const auto y = by_oracle(by_oracle(x, across, 1), down, across.size());
    on_each_target([&] {
      check_plane<float>(across, down, x, y);
      check_plane<double>(across, down, x, y);
    });
  }
}

TEST_CASE("threads change no bit of a plane") {
  const Side side{8, 0.95, stationary, 100};
  const auto x = noise(side.size() * side.size());
  std::vector<double> one(x.size()), two(x.size(), NAN);
  const xklt::Plane plane{800, 800, 800, 800};
  xklt::forward_plane(side.plan<double>(1), side.plan<double>(1), x, one, plane);
  xklt::forward_plane(side.plan<double>(2), side.plan<double>(2), x, two, plane);
  REQUIRE((one == two));
}

TEST_CASE("a plane that cannot be is refused, and nothing is written") {
  const xklt::Plan<float> eight(8, 0.9), four(4, 0.9);
  const xklt::Plan<double> doubles(8, 0.9);
  std::vector<float> in(256, 1), out(256, 77);
  const auto call = [&](const xklt_plan* horizontal, const float* from, xklt_plane plane) {
    return xklt_forward_plane_f32(horizontal, four.get(), from, out.data(), &plane);
  };
  CHECK(call(nullptr, in.data(), {16, 8, 16, 16}) == XKLT_ERROR_NULL_POINTER);
  CHECK(call(eight.get(), nullptr, {16, 8, 16, 16}) == XKLT_ERROR_NULL_POINTER);
  CHECK(xklt_inverse_plane_f32(eight.get(), four.get(), in.data(), out.data(), nullptr) ==
        XKLT_ERROR_NULL_POINTER);
  CHECK(call(doubles.get(), in.data(), {16, 8, 16, 16}) == XKLT_ERROR_TYPE);
  CHECK(call(eight.get(), in.data(), {12, 8, 16, 16}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), in.data(), {16, 6, 16, 16}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), in.data(), {16, 8, 16, 15}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), in.data(), {16, 8, PTRDIFF_MAX, 16}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), out.data(), {16, 8, 17, 16}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), out.data() + 1, {16, 8, 16, 16}) == XKLT_ERROR_LAYOUT);
  CHECK(call(eight.get(), nullptr, {0, 8, 16, 16}) == XKLT_OK);
  CHECK(std::ranges::count(out, 77) == 256);
}
