// One long signal of doubles, beside FFTW's DCT and the dense product.
#include <cblas.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "operands.hpp"
#include "peers.hpp"
#include "wisdom.hpp"

namespace bench {
namespace {

/// The dense matrix takes 128 MB here.
constexpr int kLongestDense = 4096;

Operands<double> signal(int n) { return {n, 1, false, n, noise<double>(n), noise<double>(n)}; }

Contender ours(const std::string& name, int n, bool inverse, xklt_engine engine,
               xklt_effort effort) {
  xklt_options options = XKLT_OPTIONS_INIT;
  options.engine = engine;
  options.effort = effort;
  const auto made = plan<double>(n, options);
  const auto b = signal(n);
  const auto run = transform<double>(inverse);
  check(run(made.get(), b.in.get(), b.out.get(), nullptr));
  return timed(name, [=] { run(made.get(), b.in.get(), b.out.get(), nullptr); });
}

Contender named_engine(int n, xklt_engine engine) {
  return ours(xklt_engine_name(engine), n, false, engine, XKLT_EFFORT_MEASURE);
}

Contender dct(int n, bool inverse, double target = 0, unsigned effort = FFTW_MEASURE) {
  const auto b = signal(n);
  const std::shared_ptr<fftw_plan_s> made(
      fftw_plan_r2r_1d(n, b.in.get(), b.out.get(), inverse ? FFTW_REDFT01 : FFTW_REDFT10, effort),
      fftw_destroy_plan);
  if (made == nullptr) throw std::runtime_error("FFTW has no plan for this length");
  std::copy_n(noise<double>(n).get(), n, b.in.get());
  return timed(
      "FFTW", [b, made] { fftw_execute(made.get()); }, target);
}

/// Adds the product with the matrix stored either way. It must give our answer before it may race.
void add_dgemv(std::vector<Contender>& all, int n, double target = 0) {
  const auto b = signal(n);
  std::vector<double> expected(n), row(n);
  check(xklt_forward_f64(plan<double>(n).get(), b.in.get(), expected.data(), nullptr));
  for (const auto order : {CblasRowMajor, CblasColMajor}) {
    const auto w = noise<double>(n * n);
    for (int m = 0; m < n; ++m) {
      check(xklt_basis_row(n, kRho, XKLT_STATIONARY, m, row.data()));
      cblas_dcopy(n, row.data(), 1, &w[order == CblasRowMajor ? m * n : m],
                  order == CblasRowMajor ? 1 : n);
    }
    const auto product = [=] {
      cblas_dgemv(order, CblasNoTrans, n, n, 1, w.get(), n, b.in.get(), 1, 0, b.out.get(), 1);
    };
    product();
    const auto close = [](double x, double y) { return std::fabs(x - y) < 1e-11; };
    if (!std::equal(expected.begin(), expected.end(), b.out.get(), close)) {
      throw std::runtime_error("dgemv and xklt disagree");
    }
    all.push_back(timed("dgemv", product, target));
  }
}

std::vector<Contender> measured_plans(int n, bool inverse) {
  return {ours("xklt", n, inverse, XKLT_ENGINE_AUTO, XKLT_EFFORT_MEASURE),
          dct(n, inverse, 1 / 1.5)};
}

/// An awkward length also races ourselves at the power of two beside it.
std::vector<Contender> estimated_plans(int n, bool inverse) {
  const WithoutWisdom scope;
  const auto spectral = [&](const char* name, int length) {
    return ours(name, length, inverse, XKLT_ENGINE_SPECTRAL, XKLT_EFFORT_ESTIMATE);
  };
  std::vector<Contender> all{spectral("spectral", n), dct(n, inverse, 0.5, FFTW_ESTIMATE)};
  const int neighbour = 1 << std::lround(std::log2(n));
  if (neighbour != n) all.push_back(spectral("power of two", neighbour));
  return all;
}

std::vector<Contender> recursion(int n) {
  std::vector<Contender> all{named_engine(n, XKLT_ENGINE_RECURSIVE), dct(n, false)};
  if (n <= kLongestDense) add_dgemv(all, n, 5);
  return all;
}

/// The peer is the time that the recursion would take if it kept its ratio to the DCT at 4096.
std::vector<Contender> growth(int n) {
  const auto beside_dct = [](int length) {
    return race(std::vector{named_engine(length, XKLT_ENGINE_RECURSIVE), dct(length, false)}, 0.5);
  };
  const auto from = beside_dct(4096);
  const auto to = beside_dct(n);
  return {to[0], measured("same ratio", to[1].value * from[0].value / from[1].value, 1 / 2.5)};
}

std::vector<Contender> every_engine(int n) {
  std::vector<Contender> all{named_engine(n, XKLT_ENGINE_SPECTRAL),
                             named_engine(n, XKLT_ENGINE_RECURSIVE), dct(n, false)};
  for (const xklt_engine engine : {XKLT_ENGINE_FOLDED, XKLT_ENGINE_KERNEL}) {
    xklt_options options = XKLT_OPTIONS_INIT;
    options.engine = engine;
    xklt_plan* trial = nullptr;
    const xklt_status status = xklt_plan_create(&trial, n, kRho, XKLT_F64, &options);
    xklt_plan_destroy(trial);
    if (status != XKLT_ERROR_ENGINE_LENGTH) all.push_back(named_engine(n, engine));
  }
  if (n <= kLongestDense) add_dgemv(all, n);
  return all;
}

}  // namespace

void add_signal_cases(std::vector<Case>& cases) {
  const auto add = [&](const char* group, int n, Set set, auto prepare) {
    cases.push_back({group, fmt::format("N={}", n), static_cast<std::size_t>(n), set,
                     [=] { return prepare(n); }});
  };
  const auto add_both_ways = [&](const char* group, int n, Set set, auto prepare) {
    for (const bool inverse : {false, true}) {
      add(group, n, set, [=](int length) { return prepare(length, inverse); });
      cases.back().label += fmt::format(" {}", direction_name(inverse));
    }
  };
  // FFTW takes minutes to measure the longest plans, so they wait for the full set.
  for (const int n : {256, 1000, 1024, 4096, 10007, 1 << 14, 1 << 16, 1 << 18, 1 << 20}) {
    add_both_ways("long", n, n <= 1 << 18 ? Set::headline : Set::full, measured_plans);
  }
  for (int n = 512; n < 1 << 20; n *= 4) add_both_ways("long", n, Set::full, measured_plans);
  for (const int n : {256, 257, 1021, 4096, 4099, 1 << 16, 65537, 1 << 18, 1030703, 1 << 20}) {
    add_both_ways("estimated", n, n > 1000000 ? Set::headline : Set::full, estimated_plans);
  }
  for (int n = 4096; n <= 1 << 20; n *= 4) {
    const Set set = n <= 1 << 18 ? Set::headline : Set::full;
    add("recursive", n, set, recursion);
    if (n > 4096) add("growth", n, set, growth);
  }
  for (int n = 4; n <= 1 << 20; n *= 2) add("scaling", n, Set::full, every_engine);
}

}  // namespace bench
