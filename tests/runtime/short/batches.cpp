#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "fixtures.hpp"
#include "support/oracle.hpp"

namespace {

using xklt::Engine;
using xklt::Kind;

struct Transform {
  std::size_t n;
  double rho;
  Kind kind;
  Engine engine;

  template <class T>
  [[nodiscard]] xklt::Plan<T> plan(int threads = 1) const {
    return {n, rho, {.kind = kind, .engine = engine, .threads = threads}};
  }
  [[nodiscard]] oracle::Basis basis() const {
    return oracle::basis(n, rho, static_cast<oracle::Kind>(kind));
  }
};

std::vector<std::size_t> kernel_lengths() {
  std::vector<std::size_t> lengths;
  for (std::size_t n = 1; n <= 256; ++n) {
    try {
      lengths.push_back(xklt::Plan<float>(n, 0.5, {.engine = Engine::kernel}).length());
    } catch (const xklt::Error& error) {
      REQUIRE(error.status() == XKLT_ERROR_ENGINE_LENGTH);
    }
  }
  REQUIRE_FALSE(lengths.empty());
  return lengths;
}

/// One side of a batch.
struct Layout {
  std::ptrdiff_t stride;
  std::ptrdiff_t distance;

  [[nodiscard]] std::size_t size(std::ptrdiff_t n, std::ptrdiff_t count) const {
    return std::abs(stride) * (n - 1) + std::abs(distance) * (count - 1) + 1;
  }
  [[nodiscard]] std::size_t at(std::ptrdiff_t k, std::ptrdiff_t j, std::ptrdiff_t n,
                               std::ptrdiff_t count) const {
    return (stride < 0 ? k - n + 1 : k) * stride + (distance < 0 ? j - count + 1 : j) * distance;
  }
};

template <class T>
void run(const xklt::Plan<T>& plan, bool inverse, std::span<const T> in, std::span<T> out,
         const xklt::Batch& batch) {
  inverse ? plan.inverse(in, out, batch) : plan.forward(in, out, batch);
}

/// The largest error of any entry, read off the transforms of impulses in rows and in columns.
template <class T>
double entry_error(const Transform& transform, const oracle::Basis& w) {
  const std::size_t n = w.n;
  const auto plan = transform.plan<T>();
  std::vector<T> identity(n * n), out(n * n);
  for (std::size_t k = 0; k < n; ++k) identity[k * n + k] = 1;
  long double worst = 0;
  for (const bool inverse : {false, true}) {
    for (const bool columns : {false, true}) {
      const std::ptrdiff_t stride = columns ? n : 1, distance = columns ? 1 : n;
      run<T>(plan, inverse, identity, out, {n, stride, distance, stride, distance});
      for (std::size_t i = 0; i < n * n; ++i) {
        const auto error =
            std::fabs(out[i] - (columns != inverse ? w(i / n, i % n) : w(i % n, i / n)));
        if (!(error <= worst)) worst = std::isnan(error) ? 1 : error;
      }
    }
  }
  return static_cast<double>(worst);
}

void check_entries(const Transform& transform) {
  CAPTURE(transform.n, transform.rho, transform.kind);
  const oracle::Basis w = transform.basis();
  on_each_target([&] {
    REQUIRE(entry_error<float>(transform, w) < 1e-6);
    REQUIRE(entry_error<double>(transform, w) < 4e-15);
  });
}

/// Noise and its transforms by the oracle, signal after signal.
struct Reference {
  std::ptrdiff_t n;
  std::vector<double> x;
  std::vector<double> y[2];

  Reference(const oracle::Basis& w, std::size_t count) : n(static_cast<std::ptrdiff_t>(w.n)) {
    std::minstd_rand random(w.n);
    for (std::size_t i = 0; i < w.n * count; ++i) x.push_back(double(random() % 2048) / 1024 - 1);
    for (std::size_t i = 0; i < x.size(); ++i) {
      const std::size_t m = i % w.n;
      long double forward = 0, inverse = 0;
      for (std::size_t k = 0; k < w.n; ++k) {
        forward += w(m, k) * x[i - m + k];
        inverse += w(k, m) * x[i - m + k];
      }
      y[0].push_back(static_cast<double>(forward));
      y[1].push_back(static_cast<double>(inverse));
    }
  }
};

/// The gaps of the input hold NaN, and so does signal 1 where there is one. Counts the outputs that
/// are wrong, and the gaps that changed.
template <class T>
int faults(const xklt::Plan<T>& plan, const Reference& reference, std::ptrdiff_t count, Layout from,
           Layout to, bool in_place, bool inverse, bool at_end) {
  const std::ptrdiff_t n = reference.n;
  const T nan = std::numeric_limits<T>::quiet_NaN(), gap = 77;
  const Guarded<T> in(from.size(n, count), at_end, in_place ? gap : nan);
  const Guarded<T> apart(to.size(n, count), at_end, gap);
  const std::span<T> out = in_place ? in.values : apart.values;
  for (std::ptrdiff_t i = 0; i < n * count; ++i) {
    in.values[from.at(i % n, i / n, n, count)] = i / n == 1 ? nan : T(reference.x[i]);
  }
  run<T>(plan, inverse, in.values, out,
         {std::size_t(count), from.stride, from.distance, to.stride, to.distance});
  int wrong = 0;
  for (std::ptrdiff_t i = 0; i < n * count; ++i) {
    T& value = out[to.at(i % n, i / n, n, count)];
    const double error = std::fabs(value - reference.y[inverse][i]);
    wrong += i / n == 1 ? !std::isnan(value) : !(error < 40 * std::numeric_limits<T>::epsilon());
    value = gap;
  }
  return wrong + static_cast<int>(out.size() - std::ranges::count(out, gap));
}

template <class T>
void check_layouts(const Transform& transform, const Reference& reference,
                   const std::vector<std::ptrdiff_t>& counts) {
  const auto plan = transform.plan<T>();
  const std::ptrdiff_t n = reference.n;
  std::minstd_rand random(transform.n);
  for (const std::ptrdiff_t count : counts) {
    const Layout rows{1, n}, columns{count, 1}, aligned{(count + 31) / 16 * 16, 1};
    const Layout spread{2, 2 * n + 1}, backwards{-1, -n};
    const std::pair<Layout, Layout> layouts[] = {
        {rows, rows},    {columns, columns},     {{1, n + 3}, {1, -n - 1}}, {aligned, aligned},
        {rows, columns}, {{-count, 1}, columns}, {columns, backwards},      {spread, spread}};
    for (const auto& layout : layouts) {
      const Layout from = layout.first, to = layout.second;
      const bool same = from.stride == to.stride && from.distance == to.distance;
      for (const bool inverse : {false, true}) {
        const bool in_place = same && random() % 2 == 0, at_end = random() % 4 != 0;
        if (faults(plan, reference, count, from, to, in_place, inverse, at_end) == 0) continue;
        CAPTURE(sizeof(T), count, from.stride, from.distance, to.stride, to.distance);
        CAPTURE(inverse, in_place, at_end);
        FAIL("an output or a gap is wrong");
      }
    }
  }
}

void check_layouts(const Transform& transform, const std::vector<std::ptrdiff_t>& counts) {
  CAPTURE(transform.n, transform.rho, transform.kind);
  const Reference reference(transform.basis(), counts.back());
  on_each_target([&] {
    check_layouts<float>(transform, reference, counts);
    check_layouts<double>(transform, reference, counts);
  });
}

}  // namespace

TEST_CASE("every entry of every kernel is right, at every rho and on every target") {
  for (const std::size_t n : kernel_lengths()) {
    for (const double rho :
         {0.0, 1e-12, 1e-8, 1e-4, 0.01, 0.5, 0.95, 1 - 1e-12, 1.0, -1e-8, -0.7, -1.0}) {
      check_entries({n, rho, Kind::stationary, Engine::kernel});
    }
  }
}

TEST_CASE("every entry of the folded engine is right, for every kind and on every target") {
  for (const Kind kind : {Kind::stationary, Kind::residual, Kind::residual_reversed}) {
    for (std::size_t n = 1; n <= 67; ++n) {
      for (const double rho : {0.95, -0.6}) check_entries({n, rho, kind, Engine::folded});
    }
    for (const double rho : {0.0, 1e-8, 1 - 1e-12, 1.0, -1.0}) {
      for (const std::size_t n : {8, 21}) check_entries({n, rho, kind, Engine::folded});
    }
  }
  check_entries({129, 0.99, Kind::residual, Engine::folded});
  check_entries({256, -0.9, Kind::stationary, Engine::folded});
}

TEST_CASE("kernels touch their own signals alone, in any layout and at any count") {
  for (const std::size_t n : kernel_lengths()) {
    check_layouts({n, n % 4 == 2 ? -0.8 : 0.9, Kind::stationary, Engine::kernel},
                  {1, 2, 7, 16, 35, 267});
  }
}

TEST_CASE("the folded engine touches its own signals alone, in any layout and at any count") {
  for (const std::size_t n : {1, 2, 3, 4, 7, 8, 13, 16, 17, 26, 40, 63}) {
    check_layouts({n, -0.8, Kind::stationary, Engine::folded}, {1, 3, 13, 48, 82});
    check_layouts({n, 0.9, Kind::residual, Engine::folded}, {1, 5, 33});
  }
  check_layouts({20, 0.5, Kind::stationary, Engine::folded}, {300});
  check_layouts({301, 0.5, Kind::stationary, Engine::folded}, {1, 20});
}

TEST_CASE("the folded engine serves lengths up to 1024") {
  check_layouts({1024, 0.95, Kind::stationary, Engine::folded}, {1});
  REQUIRE_THROWS_AS(xklt::Plan<float>(1025, 0.95, {.engine = Engine::folded}), xklt::Error);
}

TEST_CASE("threads change no bit of a short transform") {
  for (const std::size_t n : {7, 32, 50}) {
    const Transform transform{n, 0.9, Kind::stationary, Engine::automatic};
    const std::size_t count = (1 << 19) / n / 16 * 16 + 3;
    std::minstd_rand random(n);
    std::vector<float> in(n * count), one(in.size()), two(in.size());
    for (float& value : in) value = float(random() % 1000) / 7;
    for (const bool columns : {false, true}) {
      const std::ptrdiff_t stride = columns ? count : 1, distance = columns ? 1 : n;
      std::ranges::fill(two, NAN);
      transform.plan<float>(1).forward(in, one, {count, stride, distance, stride, distance});
      transform.plan<float>(2).forward(in, two, {count, stride, distance, stride, distance});
      REQUIRE((one == two));
    }
  }
}
