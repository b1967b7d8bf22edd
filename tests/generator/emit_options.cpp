#include <fmt/format.h>

#include <cmath>
#include "support/catch.hpp"

#include "cli/arguments.hpp"
#include "probe.hpp"

namespace {

using probe::distance;
using probe::emit;
using probe::Emitted;
using probe::product;

const std::string c_compiler = "clang -x c -std=c99";

double operations(const Emitted& emitted, int n) {
  return probe::banner_figure(emitted.header, fmt::format("forward{}", n));
}

}  // namespace

TEST_CASE("the first K outputs are the first K rows, for fewer operations") {
  for (const std::string form : {"fast", "paper"}) {
    const Emitted some = emit(16, "--rho 0.9 --outputs 5 --form " + form, 5);
    const auto basis = oracle::basis(16, 0.9L);
    CHECK(probe::error(some.forward, basis, 5) < 4e-15);
    CHECK(probe::error(probe::transposed(some.inverse), basis, 5) < 4e-15);
    CHECK(operations(some, 16) <= operations(emit(16, "--rho 0.9 --form " + form), 16) - 11 * 8);
  }
}

TEST_CASE("scaled kernels are exact once their scales are applied") {
  for (const auto& [n, rho, kind] : {std::tuple(8, "0.95", 0),
                                     {7, "-0.5", 0},
                                     {16, "1", 0},
                                     {4, "0.9", 1},
                                     {1, "0.5", 0},
                                     {2, "0", 0}}) {
    CAPTURE(n, rho, kind);
    const shell::Folder folder;
    folder.check(fmt::format("xklt generate -n {} --rho {} --kind {} --scaled --lang c -o .", n,
                             rho, probe::kinds[kind]));
    folder.write("use.h", fmt::format(R"(
      static inline void whole(const double* x, int xs, double* y, int ys) {{
        klt_forward{0}_f64(x, xs, y, ys);
        for (int m = 0; m < {0}; ++m) y[m * ys] *= klt_scales{0}_f64[m];
      }}
      static inline void back(const double* y, int ys, double* x, int xs) {{
        for (int m = 0; m < {0}; ++m) x[m * xs] = y[m * ys] * klt_scales{0}_f64[m];
        klt_inverse{0}_f64(x, xs, x, xs);
      }}
)",
                                      n));
    const auto both = probe::matrices(folder, c_compiler,
                                      {{"double", n, n, "whole("}, {"double", n, n, "back("}});
    const auto basis = oracle::basis(n, std::stold(rho), static_cast<oracle::Kind>(kind));
    CHECK(probe::error(both[0], basis) < 4e-15);
    CHECK(probe::error(probe::transposed(both[1]), basis) < 4e-15);
  }
}

TEST_CASE("the scaled 8-point kernel takes 32 operations each way") {
  const std::string header = emit(8, "--rho 0.95 --scaled").header;
  CHECK(probe::banner_figure(header, "forward8") == 32);
  CHECK(probe::banner_figure(header, "inverse8") == 32);
}

TEST_CASE("two parity corrections turn the DCT-II into the KLT") {
  for (const auto& [n, rho] :
       {std::pair(8, "0.95"), {9, "0.3"}, {6, "-0.6"}, {5, "-1"}, {2, "-0.5"}, {3, "0"}}) {
    CAPTURE(n, rho);
    const Emitted emitted = emit(n, fmt::format("--rho {} --form after-dct", rho));
    const auto basis = oracle::basis(n, std::stold(rho));
    CHECK(probe::error(product(emitted.forward, probe::closed_form("dct-ii", n)), basis) < 4e-15);
    CHECK(probe::error(product(probe::transposed(emitted.inverse), probe::closed_form("dct-ii", n)),
                       basis) < 4e-15);
  }
  CHECK(operations(emit(8, "--rho 1 --form after-dct"), 8) == 0);
}

TEST_CASE("a correction turns each named transform into that of any ends") {
  const std::string name = GENERATE("dct-ii", "DCT-IV", "dct-viii", "dst-i", "dst-ii", "dst-iv",
                                    "dst-v", "dst-vi", "dst-vii");
  CAPTURE(name);
  const shell::Folder folder;
  const std::vector<std::pair<std::string, oracle::Basis>> targets{
      {"--ends 0.25,-0.75", oracle::basis(6, {0.25L, -0.75L})},
      {"--ends -0.5,-0.5", oracle::basis(7, {-0.5L, -0.5L})},
      {"--rho -0.5", oracle::basis(6, -0.5L)},
      {"--rho -0.5 --kind residual", oracle::basis(5, -0.5L, oracle::Kind::residual)}};
  std::vector<probe::Call> calls;
  for (const auto& [flags, basis] : targets) {
    const int n = static_cast<int>(basis.n);
    folder.check(
        fmt::format("xklt generate -n {} {} --form after-dct --from {} --lang c --name k{} -o .", n,
                    flags, name, calls.size()));
    calls.push_back({"double", n, n, fmt::format("k{}_forward{}_f64(", calls.size(), n)});
  }
  const auto corrections = probe::matrices(folder, c_compiler, calls);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const auto from = probe::closed_form(xklt::lower_case(name), calls[i].inputs);
    CHECK(probe::error(product(corrections[i], from), targets[i].second) < 4e-15);
  }
}

TEST_CASE("a tolerance is kept, is reported, and saves operations") {
  for (const auto& [n, flags, tolerance] : {std::tuple(8, "--rho 0.95 --form after-dct", 0.01),
                                            {16, "--rho 0.95 --form after-dct", 0.03},
                                            {16, "--rho 0.95", 0.07},
                                            {16, "--rho 0.95 --form paper", 0.05},
                                            {15, "--rho 0.95 --form paper", 0.2},
                                            {16, "--ends 0.97,0.97", 0.07},
                                            {8, "--ends 0.9,0.97 --form paper", 0.1},
                                            {8, "--ends 0.9,0.97 --form after-dct", 0.05},
                                            {8, "--ends 0.1,0.95 --from dst-vii", 0.05},
                                            {8, "--ends -0.9,-0.9 --from dst-ii", 0.02}}) {
    CAPTURE(n, flags, tolerance);
    const Emitted exact = emit(n, flags);
    const Emitted cheap = emit(n, fmt::format("{} --tolerance {}", flags, tolerance));
    const double measured = distance(cheap.forward, exact.forward);
    const double reported = probe::banner_figure(cheap.header, "error");
    CHECK(measured <= reported);
    CHECK(reported <= std::min(tolerance, 1.02 * measured));
    CHECK(distance(probe::transposed(cheap.inverse), exact.forward) <= tolerance);
    CHECK(operations(cheap, n) < operations(exact, n));
  }
}

TEST_CASE("a tolerance too tight to use changes nothing") {
  const Emitted emitted = emit(8, "--rho 0.5 --form paper --tolerance 1e-9");
  CHECK(probe::error(emitted.forward, oracle::basis(8, 0.5L)) < 4e-15);
}

TEST_CASE("a block is the horizontal transform along rows and the vertical one along columns") {
  const auto [flags, forward, inverse] = GENERATE(table<std::string, std::string, std::string>({
      {"--rho-h 0.9 --rho-v -0.4 --lang c", "klt_forward5x3_f64(", "klt_inverse5x3_f64("},
      {"--rho-h 0.9 --rho-v -0.4", "klt::forward5x3(", "klt::inverse5x3("},
      {"--ends-h 0.9,0.9 --rho -0.4", "klt::forward5x3(", "klt::inverse5x3("},
      {"", "klt::forward5x3(H(0.9), V, ", "klt::inverse5x3(H(0.9), V, "},
      {"--kind-h free", "klt::forward5x3(H(0.9, 0.9), V, ", "klt::inverse5x3(H(0.9, 0.9), V, "},
  }));
  const shell::Folder folder;
  folder.check("xklt generate --block 5x3 --kind-v residual -o . " + flags);
  // Rows lie 7 apart going in, and the result is transformed in place.
  folder.write("use.h", fmt::format(R"(
    #define H klt::constants5_h<double>
    #define V klt::constants3_v<double>(-0.4)
    static void apply(int back, const double* x, int xs, double* y, int ys) {{
      double b[21] = {{0}};
      for (int i = 0; i < 15; ++i) b[i / 5 * 7 + i % 5] = x[i * xs];
      if (back) {}b, 7, b, 7); else {}b, 7, b, 7);
      for (int i = 0; i < 15; ++i) y[i * ys] = b[i / 5 * 7 + i % 5];
    }}
)",
                                    inverse, forward));
  const auto both =
      probe::matrices(folder, "g++ -x c++ -std=c++17",
                      {{"double", 15, 15, "apply(0, "}, {"double", 15, 15, "apply(1, "}});
  const auto rows = oracle::basis(5, 0.9L);
  const auto columns = oracle::basis(3, -0.4L, oracle::Kind::residual);
  for (int i = 0; i < 15; ++i) {
    for (int j = 0; j < 15; ++j) {
      const long double expected = columns(i / 5, j / 5) * rows(i % 5, j % 5);
      CHECK(std::fabs(both[0][i][j] - expected) < 4e-15);
      CHECK(std::fabs(both[1][j][i] - expected) < 4e-15);
    }
  }
}

TEST_CASE("a block with K outputs touches only its K by K corner") {
  const shell::Folder folder;
  folder.check(
      "xklt generate --block 8x4 --rho 0.8 --lang c -o . && mv klt.h whole.h && "
      "xklt generate --block 8x4 --rho 0.8 --lang c --outputs 3 --name few -o .");
  folder.write("main.c", R"(
    #include <math.h>
    #include "few.h"
    #include "whole.h"
    int main(void) {
      double x[32], all[32], some[32], a[32], b[32];
      for (int i = 0; i < 32; ++i) x[i] = sin(i * i), some[i] = 99;
      klt_forward8x4_f64(x, 8, all, 8);
      few_forward8x4_f64(x, 8, some, 8);
      for (int i = 0; i < 32; ++i) {
        const int kept = i / 8 < 3 && i % 8 < 3;
        if (!(fabs(some[i] - (kept ? all[i] : 99)) <= 1e-14)) return 1;
        if (!kept) all[i] = 0;
      }
      klt_inverse8x4_f64(all, 8, a, 8);
      few_inverse8x4_f64(some, 8, b, 8);
      for (int i = 0; i < 32; ++i) if (!(fabs(a[i] - b[i]) <= 1e-14)) return 2;
      return 0;
    }
)");
  CHECK(folder.run(c_compiler + probe::strict + "main.c -lm && ./a.out").status == 0);
}
