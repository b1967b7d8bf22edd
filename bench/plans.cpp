// What a plan of doubles costs to make and to keep, with default options.
#include <fmt/format.h>
#include <lapacke.h>
#include <malloc.h>

#include "operands.hpp"
#include "race.hpp"

namespace bench {
namespace {

constexpr int kLapackLength = 4096;

std::shared_ptr<xklt_plan> plan_on(xklt_engine engine, int n) {
  xklt_options options = XKLT_OPTIONS_INIT;
  options.engine = engine;
  return plan<double>(n, options);
}

/// All eigenvectors of K, the tridiagonal matrix that has the transform's rows, by the faster of
/// LAPACK's two fast methods.
double lapack_seconds(int n) {
  const auto vectors = noise<double>(n * n);
  const auto solver = [=](bool divide_and_conquer) {
    return timed("LAPACK", [=] {
      std::vector<double> diagonal(n, 0), beside(n, 1), values(n);
      std::vector<lapack_int> support(2 * n);
      diagonal.front() = diagonal.back() = kRho;
      lapack_int found = 0;
      lapack_logical relative_accuracy = 0;
      const lapack_int info =
          divide_and_conquer
              ? LAPACKE_dstedc(LAPACK_COL_MAJOR, 'I', n, diagonal.data(), beside.data(),
                               vectors.get(), n)
              : LAPACKE_dstemr(LAPACK_COL_MAJOR, 'V', 'A', n, diagonal.data(), beside.data(), 0, 0,
                               0, 0, &found, values.data(), vectors.get(), n, n, support.data(),
                               &relative_accuracy);
      if (info != 0) throw std::runtime_error(fmt::format("LAPACK failed with info {}", info));
    });
  };
  return race(std::vector{solver(true), solver(false)}, 0)[0].value;
}

double plan_seconds(xklt_engine engine, int n) {
  return race(std::vector{timed("xklt", [=] { plan_on(engine, n); })}, 0.15)[0].value;
}

std::vector<Contender> planning(xklt_engine engine, int n) {
  const Contender ours = measured("xklt", plan_seconds(engine, n));
  if (n != kLapackLength) return {ours};
  static const double lapack = lapack_seconds(kLapackLength);
  return {ours, measured("LAPACK", lapack)};
}

double heap_bytes() {
  const auto info = mallinfo2();
  return static_cast<double>(info.uordblks + info.hblkhd);
}

/// All that the heap gains by a plan and a call each way.
std::vector<Contender> memory(xklt_engine engine, int n) {
  const auto x = noise<double>(n);
  const double before = heap_bytes();
  const auto made = plan_on(engine, n);
  check(xklt_forward_f64(made.get(), x.get(), x.get(), nullptr));
  check(xklt_inverse_f64(made.get(), x.get(), x.get(), nullptr));
  const double bytes = heap_bytes() - before;
  return {measured("xklt", bytes)};
}

}  // namespace

void add_plan_cases(std::vector<Case>& cases) {
  for (const xklt_engine engine : {XKLT_ENGINE_SPECTRAL, XKLT_ENGINE_RECURSIVE}) {
    for (const int n : {kLapackLength, 1 << 16, 1030703, 1 << 20}) {
      const auto label = fmt::format("N={} {}", n, xklt_engine_name(engine));
      const auto length = static_cast<std::size_t>(n);
      const Set set = n == kLapackLength || n == 1 << 20 ? Set::headline : Set::full;
      cases.push_back({"planning", label, length, set, [=] { return planning(engine, n); }});
      cases.push_back({"memory", label, length, set, [=] { return memory(engine, n); }, "B"});
    }
  }
}

}  // namespace bench
