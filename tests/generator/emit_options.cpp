#include <fmt/format.h>

#include <cmath>
#include "support/catch.hpp"

#include "probe.hpp"

namespace {

using probe::Matrix;

const std::string c_compiler = "clang -x c -std=c99";

struct Emitted {
  std::string header;
  Matrix forward;
  Matrix inverse;
};

Emitted emit(int n, const std::string& flags, int outputs = 0) {
  const shell::Folder folder;
  folder.check(fmt::format("xklt generate -n {} {} --lang c -o .", n, flags));
  if (outputs == 0) outputs = n;
  const auto both = probe::matrices(folder, c_compiler,
                                    {{"double", n, outputs, fmt::format("klt_forward{}_f64(", n)},
                                     {"double", outputs, n, fmt::format("klt_inverse{}_f64(", n)}});
  return {folder.read("klt.h"), both[0], both[1]};
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.size(), std::vector<double>(b[0].size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      for (std::size_t j = 0; j < b[k].size(); ++j) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

Matrix dct(int n) {
  Matrix result(n);
  for (int m = 0; m < n; ++m) {
    for (int k = 0; k < n; ++k) {
      result[m].push_back(std::sqrt((m == 0 ? 1.0 : 2.0) / n) * std::cos(M_PI * m * (k + 0.5) / n));
    }
  }
  return result;
}

/// ‖a − b‖₂, by power iteration.
double distance(Matrix a, const Matrix& b) {
  Matrix v(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    v[i] = {std::sin(1.0 + static_cast<double>(i * i))};
    for (std::size_t j = 0; j < a.size(); ++j) a[i][j] -= b[i][j];
  }
  const Matrix gram = product(probe::transposed(a), a);
  double length = 0;
  for (int round = 0; round < 500; ++round) {
    v = product(gram, v);
    length = std::sqrt(product(probe::transposed(v), v)[0][0]);
    for (auto& entry : v) entry[0] /= length;
  }
  return std::sqrt(length);
}

double operations(const Emitted& emitted, int n) {
  return probe::banner_figure(emitted.header, fmt::format("forward{}", n));
}

}  // namespace

TEST_CASE("the first K outputs are the first K rows, for fewer operations") {
  for (const std::string form : {"fast", "paper"}) {
    const Emitted some = emit(16, "--rho 0.9 --outputs 5 --form " + form, 5);
    const auto basis = oracle::basis(16, 0.9L);
    CHECK(probe::error(some.forward, basis) < 4e-15);
    CHECK(probe::error(probe::transposed(some.inverse), basis) < 4e-15);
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
    CHECK(probe::error(product(emitted.forward, dct(n)), basis) < 4e-15);
    CHECK(probe::error(product(probe::transposed(emitted.inverse), dct(n)), basis) < 4e-15);
  }
  CHECK(operations(emit(8, "--rho 1 --form after-dct"), 8) == 0);
}

TEST_CASE("a tolerance is kept, is reported, and saves operations") {
  for (const auto& [n, form, tolerance] : {std::tuple(8, "after-dct", 0.01),
                                           {16, "after-dct", 0.03},
                                           {16, "fast", 0.07},
                                           {16, "paper", 0.05},
                                           {15, "paper", 0.2}}) {
    CAPTURE(n, form, tolerance);
    const std::string flags = fmt::format("--rho 0.95 --form {}", form);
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
      {"", "klt::forward5x3(H, V, ", "klt::inverse5x3(H, V, "},
  }));
  const shell::Folder folder;
  folder.check("xklt generate --block 5x3 --kind-v residual -o . " + flags);
  // Rows lie 7 apart going in, and the result is transformed in place.
  folder.write("use.h", fmt::format(R"(
    #define H klt::constants5_h<double>(0.9)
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
        if (fabs(some[i] - (kept ? all[i] : 99)) > 1e-14) return 1;
        if (!kept) all[i] = 0;
      }
      klt_inverse8x4_f64(all, 8, a, 8);
      few_inverse8x4_f64(some, 8, b, 8);
      for (int i = 0; i < 32; ++i) if (fabs(a[i] - b[i]) > 1e-14) return 2;
      return 0;
    }
)");
  CHECK(folder.run(c_compiler + probe::strict + "main.c -lm && ./a.out").status == 0);
}
