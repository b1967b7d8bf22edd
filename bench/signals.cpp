// One long signal, beside the DCT and the dense product.
#include <cblas.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ipp.hpp"
#include "operands.hpp"
#include "peers.hpp"

namespace bench {
namespace {

/// The dense matrix takes 128 MB here.
constexpr int kLongestDense = 4096;

/// FFTW takes minutes to measure the plan of a longer signal, so it waits for the full set.
constexpr int kLongestQuick = 1 << 16;

template <class T>
Operands<T> signal(int n) {
  return {n, 1, false, n, noise<T>(n), noise<T>(n)};
}

template <class T>
Contender one_signal(const std::string& name, int n, bool inverse, const xklt_options& options) {
  const auto made = plan<T>(n, options);
  const auto b = signal<T>(n);
  const auto run = transform<T>(inverse);
  check(run(made.get(), b.in.get(), b.out.get(), nullptr));
  return timed(name, [=] { run(made.get(), b.in.get(), b.out.get(), nullptr); });
}

template <class T>
void add_dcts(std::vector<Contender>& all, int n, bool inverse, Set set) {
  add_ipp(all, signal<T>(n), inverse);
  if (n > kLongestQuick && set == Set::headline) return;
  const auto b = signal<T>(n);
  all.push_back(fftw(b, inverse));
  std::copy_n(noise<T>(n).get(), n, b.in.get());
}

/// Adds the product with the matrix stored either way. It must give our answer before it may race.
void add_dgemv(std::vector<Contender>& all, int n) {
  const auto b = signal<double>(n);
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
    all.push_back(timed("dgemv", product));
  }
}

template <class T, Set Among = Set::headline, xklt_kind Kind = XKLT_STATIONARY>
std::vector<Contender> beside_dcts(int n, bool inverse) {
  xklt_options options = XKLT_OPTIONS_INIT;
  options.kind = Kind;
  std::vector<Contender> all{one_signal<T>("xklt", n, inverse, options)};
  add_dcts<T>(all, n, inverse, Among);
  return all;
}

std::vector<Contender> split_among_threads(int n, bool inverse) {
  xklt_options two = XKLT_OPTIONS_INIT;
  two.threads = 2;
  return {one_signal<double>("xklt", n, inverse, two),
          one_signal<double>("one thread", n, inverse, XKLT_OPTIONS_INIT)};
}

std::vector<Contender> every_engine(int n) {
  std::vector<Contender> all;
  for (const xklt_engine engine :
       {XKLT_ENGINE_SPECTRAL, XKLT_ENGINE_RECURSIVE, XKLT_ENGINE_FOLDED}) {
    xklt_options options = XKLT_OPTIONS_INIT;
    options.engine = engine;
    if (!is_served(n, options)) continue;
    all.push_back(one_signal<double>(xklt_engine_name(engine), n, false, options));
  }
  add_dcts<double>(all, n, false, Set::headline);
  if (n <= kLongestDense) add_dgemv(all, n);
  return all;
}

}  // namespace

void add_signal_cases(std::vector<Case>& cases) {
  const auto add = [&](const char* group, const char* what, int n, Set set, auto prepare) {
    for (const bool inverse : {false, true}) {
      cases.push_back({group, fmt::format("N={} {}{}", n, what, direction_name(inverse)),
                       static_cast<std::size_t>(n), set, [=] { return prepare(n, inverse); }});
    }
  };
  for (const int n : {256, 1024, 4096, 1 << 16, 1 << 20}) {
    add("long", "floats ", n, Set::headline, beside_dcts<float>);
  }
  for (const int n : {256, 1000, 1024, 4096, 10007, 1 << 16, 1 << 20}) {
    add("long", "doubles ", n, Set::headline, beside_dcts<double>);
  }
  add("long", "doubles, unequal ends ", 4096, Set::headline,
      beside_dcts<double, Set::headline, XKLT_RESIDUAL>);
  for (const int n : {257, 512, 1021, 2048, 4099, 1 << 14, 65537, 1 << 18, 1 << 20}) {
    add("between", "floats ", n, Set::full, beside_dcts<float, Set::full>);
    add("between", "doubles ", n, Set::full, beside_dcts<double, Set::full>);
  }
  add("threads", "one signal ", 1 << 20, Set::headline, split_among_threads);
  for (int n = 4; n <= 1 << 20; n *= 4) {
    cases.push_back({"scaling", fmt::format("N={}", n), static_cast<std::size_t>(n), Set::headline,
                     [=] { return every_engine(n); }});
  }
}

}  // namespace bench
