// Floating-point blocks in vector types, and the other value types of the kernels.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "probe.hpp"
#include "support/catch.hpp"
#include "vector/block.hpp"

namespace {

struct BlockHeader {
  std::string name;
  std::string flags;
  std::vector<std::pair<int, int>> shapes;
  double rho_h, rho_v;
  oracle::Kind kind_h = oracle::Kind::stationary;
  int outputs = 64;
  bool takes_constants = false;
};

const std::vector<BlockHeader> block_headers{
    {"plain", "--rho 0.95", {{4, 4}, {8, 8}, {16, 16}, {6, 2}, {12, 8}, {3, 4}}, 0.95, 0.95},
    {"mixed",
     "--rho-h 0.9 --kind-h residual --rho-v -0.7",
     {{8, 8}},
     0.9,
     -0.7,
     oracle::Kind::residual},
    {"corner", "--rho 0.8 --outputs 4", {{8, 20}}, 0.8, 0.8, oracle::Kind::stationary, 4},
    {"open", "", {{8, 8}}, 0.9, -0.3, oracle::Kind::stationary, 64, true}};

// The driver's arrays start at an odd place, and have gaps that hold noise like the rest.
constexpr int block_rows = 20;
constexpr int block_stride = 23;

double block_noise(int i) { return i * i % 101 / 50.0 - 1; }

/// Prints the whole array after each call: into another array at a negative stride, then in place.
std::string block_driver(bool is_c) {
  std::string includes;
  std::string calls;
  for (const BlockHeader& header : block_headers) {
    includes += fmt::format("#include \"{}.{}\"\n", header.name, is_c ? "h" : "hpp");
    for (const auto& [w, h] : header.shapes) {
      for (const auto& [type, bits] : {std::pair("float", "_f32"), {"double", "_f64"}}) {
        std::string setup;
        if (header.takes_constants) {
          setup = fmt::format(
              fmt::runtime(
                  is_c ? "{0}_constants8{1} h, v; {0}_init8{1}(&h, {3}); {0}_init8{1}(&v, {4});"
                       : "auto h = {0}::constants8<{2}>({3}), v = {0}::constants8<{2}>({4});"),
              header.name, bits, type, header.rho_h, header.rho_v);
        }
        const char* constants = !header.takes_constants ? "" : is_c ? "&h, &v, " : "h, v, ";
        for (const char* direction : {"forward", "inverse"}) {
          calls += fmt::format("{{ {} RUN({}, {}{}{}{}x{}{}({}in, S, out, step)) }}\n", setup, type,
                               header.name, is_c ? "_" : "::", direction, w, h, is_c ? bits : "",
                               constants);
        }
      }
    }
  }
  return fmt::format(R"({}#include <stdio.h>
    enum {{ R = {}, S = {} }};
    #define RUN(T, call) for (int pass = 0; pass < 2; ++pass) {{ \
      static T a[1 + R * S], b[1 + R * S]; \
      T *const in = a + 1, *const all = pass ? in : b + 1, *const out = pass ? in : all + (R - 1) * S; \
      const int step = pass ? S : -S; \
      for (int i = 0; i < R * S; ++i) in[i] = all[i] = (T)(i * i % 101 / 50.0 - 1); \
      call; \
      for (int i = 0; i < R * S; ++i) printf("%.17g ", (double)all[i]); \
    }}
    int main(void) {{ {} return 0; }}
)",
                     includes, block_rows, block_stride, calls);
}

/// The driver's array after one call.
std::vector<double> wanted_block(const BlockHeader& header, int w, int h, bool inverse,
                                 bool in_place) {
  const auto along = oracle::basis(w, header.rho_h, header.kind_h);
  const auto down = oracle::basis(h, header.rho_v);
  const int kept_w = std::min(w, header.outputs);
  const int kept_h = std::min(h, header.outputs);
  std::vector<double> all(std::size_t{block_rows} * block_stride);
  for (int i = 0; i < std::ssize(all); ++i) all[i] = block_noise(i);
  for (int v = 0; v < (inverse ? h : kept_h); ++v) {
    for (int u = 0; u < (inverse ? w : kept_w); ++u) {
      long double sum = 0;
      for (int i = 0; i < (inverse ? kept_h : h); ++i) {
        for (int j = 0; j < (inverse ? kept_w : w); ++j) {
          sum += (inverse ? down(i, v) * along(j, u) : down(v, i) * along(u, j)) *
                 block_noise(i * block_stride + j);
        }
      }
      all[(in_place ? v : block_rows - 1 - v) * block_stride + u] = static_cast<double>(sum);
    }
  }
  return all;
}

void check_blocks(const std::string& output) {
  std::istringstream numbers(output);
  for (const BlockHeader& header : block_headers) {
    for (const auto& [w, h] : header.shapes) {
      for (int call = 0; call < 8; ++call) {
        const double bound = call < 4 ? 2e-6 : 1e-14;
        int wrong = 0;
        for (const double wanted : wanted_block(header, w, h, call / 2 % 2 == 1, call % 2 == 1)) {
          double got = 0;
          wrong += numbers >> got && std::fabs(got - wanted) < bound ? 0 : 1;
        }
        INFO(fmt::format("{} {}x{}, call {}", header.name, w, h, call));
        CHECK(wrong == 0);
      }
    }
  }
}

/// `compiler` is a command with its language's standard.
void check_blocks_under(const std::vector<std::string>& compilers) {
  const shell::Folder folder;
  for (const BlockHeader& header : block_headers) {
    std::vector<std::string> shapes;
    shapes.reserve(header.shapes.size());
    for (const auto& [w, h] : header.shapes) shapes.push_back(fmt::format("{}x{}", w, h));
    folder.check(
        fmt::format("for l in c c++; do xklt generate --lang $l --name {} --block {} {} -o .; done",
                    header.name, fmt::join(shapes, ","), header.flags));
  }
  folder.write("driver.c", block_driver(true));
  folder.write("driver.cpp", block_driver(false));
  for (const std::string& compiler : compilers) {
    CAPTURE(compiler);
    const bool is_c = compiler.find("++") == std::string::npos;
    const bool is_cross = compiler.starts_with("aarch64");
    check_blocks(
        folder.check(compiler + probe::strict + (is_c ? "driver.c" : "driver.cpp") + " -lm && " +
                     (is_cross ? "qemu-aarch64 -L /usr/aarch64-linux-gnu " : "") + "./a.out"));
  }
}

/// The flags for each width of vector that this machine has.
std::vector<std::string> vector_widths() {
  std::vector<std::string> flags{""};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) flags.emplace_back(" -mavx2");
  if (__builtin_cpu_supports("avx512f")) flags.emplace_back(" -mavx512f");
#endif
  return flags;
}

}  // namespace

TEST_CASE("blocks are the product of two bases at each width of vector, and without vectors") {
  std::vector<std::string> compilers{"clang -std=c99 -DXKLT_NO_SIMD",
                                     "clang++ -std=c++17" + vector_widths().back()};
  for (const std::string& flag : vector_widths()) compilers.push_back("gcc -std=c99" + flag);
  check_blocks_under(compilers);
}

TEST_CASE("optimized blocks are that product too, also on aarch64", "[.][optimized-blocks]") {
  std::vector<std::string> compilers{"aarch64-linux-gnu-gcc -std=c99 -O2",
                                     "clang -std=c99 -O2" + vector_widths().back(),
                                     "g++ -std=c++17 -O2" + vector_widths().back()};
  for (const std::string& flag : vector_widths()) compilers.push_back("gcc -O2" + flag);
  check_blocks_under(compilers);
}

TEST_CASE("an integer table folds only where its kept rows change parity by turns") {
  const std::vector even{3, 1, 1, 3};
  const std::vector odd{2, 5, -5, -2};
  const std::vector neither{2, 5, -5, -1};
  const auto symmetric_row = [](const xklt::IntegerMatrix& table, int kept) {
    return xklt::simd::Side{"4", table, kept}.symmetric_row().value_or(-1);
  };
  CHECK(symmetric_row({even, odd, even, odd}, 4) == 0);
  CHECK(symmetric_row({odd, even, odd, even}, 4) == 1);
  CHECK(symmetric_row({even, odd, odd, even}, 4) == -1);
  CHECK(symmetric_row({even, odd, even, neither}, 4) == -1);
  CHECK(symmetric_row({even, odd, even, neither}, 3) == 0);
}

#ifdef __x86_64__
TEST_CASE("under gcc -O2 an 8x8 block has no scalar arithmetic, and uses the widest vectors") {
  const shell::Folder folder;
  folder.check("xklt generate --lang c --block 8x8 --rho 0.95 -o .");
  folder.write("use.c",
               "#include \"klt.h\"\nvoid use(float* x) { klt_forward8x8_f32(x, 8, x, 8); }");
  for (const auto& [flag, width] :
       {std::pair("", "xmm"), {"-mavx2", "ymm"}, {"-mavx512f", "zmm"}}) {
    CHECK(folder.check(fmt::format(R"(gcc -O2 {} -S use.c -o - |
        sed -nE 's/^\s*v?mul(ps|ss)\s.*%(.mm)[0-9]+$/\1 \2/p' | sort -u)",
                                   flag)) == fmt::format("ps {}\n", width));
  }
}
#endif

TEST_CASE("the C++ kernels take complex numbers, half precision and the vectors of two libraries") {
  const shell::Folder folder;
  folder.check(R"(xklt generate -n 8 --block 8x8 --rho 0.95 --name literal -o .
    xklt generate -n 8 -o .)");
  folder.write("main.cpp", R"(
    #include <complex>
    #include <cstdio>
    #include <experimental/simd>
    #include <xsimd/xsimd.hpp>
    #include "klt.hpp"
    #include "literal.hpp"

    // Prints what becomes of an impulse at sample 2, twice, and of one at (0, 2) in row 0 of a block.
    template <class V, class Read>
    void run(V unit, Read read) {
      V a[8], b[8], c[64];
      for (int k = 0; k < 64; ++k) a[k % 8] = b[k % 8] = c[k] = unit - unit;
      a[2] = b[2] = c[2] = unit;
      literal::forward8(a, 1, a, 1);
      klt::forward8(klt::constants8<klt::Scalar<V>>(0.95), b, 1, b, 1);
      literal::forward8x8(c, 8, c, 8);
      for (int m = 0; m < 8; ++m) std::printf("%.17g %.17g %.17g ", read(a[m]), read(b[m]), read(c[m]));
    }
    int main() {
      using Standard = std::experimental::native_simd<float>;
      run(std::complex<double>(3, 2), [](auto z) { return z.imag() / 2; });
      run(std::complex<float>(4, 2), [](auto z) { return double(z.real()) / 4; });
      run(Standard([](auto i) { return 1.0f + float(i); }), [](auto v) { return double(float(v[1])) / 2; });
      run(xsimd::batch<double>(1), [](auto v) { return v.get(1); });
    #ifdef __FLT16_MAX__
      run(static_cast<_Float16>(1), [](auto x) { return double(x); });
    #endif
    }
)");
  std::istringstream numbers(
      folder.check("g++ -std=c++17 -Wall -Wextra -Werror main.cpp && ./a.out"));
  const auto basis = oracle::basis(8, 0.95L);
  std::vector<double> bounds{4e-15, 1e-6, 1e-6, 4e-15};
#ifdef __FLT16_MAX__
  bounds.push_back(1e-3);
#endif
  for (const double bound : bounds) {
    for (int m = 0; m < 8; ++m) {
      for (const long double wanted : {basis(m, 2), basis(m, 2), basis(0, 0) * basis(m, 2)}) {
        double got = 0;
        REQUIRE(numbers >> got);
        CHECK_THAT(got, Catch::WithinAbs(static_cast<double>(wanted), bound));
      }
    }
  }
}

TEST_CASE("a CUDA kernel can call the kernels of both languages") {
  const shell::Folder folder;
  if (folder.run("command -v nvcc").status != 0) {
    WARN("nvcc is not installed, so the CUDA kernel is not compiled");
    return;
  }
  folder.check(R"(xklt generate --block 8x8 --rho 0.95 --scaled --name a -o .
    xklt generate --block 8x8 --name b -o .
    xklt generate --lang c --block 8x8 --rho 0.95 --scaled --name c -o .
    xklt generate --lang c -n 8 --name d -o .
    xklt generate --arithmetic fixed --block 32x4 --rho 0.95 --name e -o .)");
  folder.write("use.cu", R"(
    #include "a.hpp"
    #include "b.hpp"
    #include "c.h"
    #include "d.h"
    #include "e.h"
    __global__ void use(b::Constants8<float> h, d_constants8_f64 k, float* x, double* y, int16_t* z,
                        uint8_t* pixels) {
      a::forward8x8(x, 8, x, 8);
      b::inverse8x8(h, h, x, 8, x, 8);
      c_forward8x8_f32(x, 8, x, 8);
      d_inverse8_f64(&k, y, 1, y, 1);
      x[0] *= a::scales8<float>[threadIdx.x] * c_scales8_f32[threadIdx.x];
      e_forward32x4_i16(z, 32, z, 8);
      e_inverse_add32x4_u8(z, pixels, 32);
    }
    void launch(float* x, double* y, int16_t* z, uint8_t* pixels) {
      d_constants8_f64 k;
      d_init8_f64(&k, 0.9);
      a::forward8x8(x, 8, x, 8);
      c_forward8x8_f32(x, 8, x, 8);
      e_forward32x4_i16(z, 32, z, 8);
      use<<<1, 8>>>(b::constants8<float>(0.9), k, x, y, z, pixels);
    }
)");
  const shell::Result result = folder.run("nvcc -std=c++17 -Werror all-warnings -c use.cu 2>&1");
  INFO(result.out);
  CHECK(result.status == 0);
}
