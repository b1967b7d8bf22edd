#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include "support/catch.hpp"

#include "probe.hpp"

namespace {

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

}  // namespace

TEST_CASE("in LLVM's IR a kernel is one block, calls nothing, and does what its banner says") {
  const std::string flags = GENERATE(
      as<std::string>(), "--rho 0.95", "--rho 1", "--rho -0.5 --form paper", "", "--form paper",
      "--rho 0.9 --kind residual", "--ends 1,-1", "--kind free --form paper");
  CAPTURE(flags);
  const shell::Folder folder;
  folder.check("xklt generate -n 7,8 -o . " + flags);
  const std::string header = folder.read("klt.hpp");
  const std::vector<std::string> kernels{"forward7", "inverse7", "forward8", "inverse8"};
  std::string source = "#include \"klt.hpp\"\n";
  for (const auto& kernel : kernels)
    source += fmt::format("auto* {0} = &klt::{0}<float>;\n", kernel);
  folder.write("use.cpp", source);
  // Unoptimized, the IR shows what was written.
  const std::string ir =
      folder.check("clang++ -std=c++17 -ffp-contract=on -S -emit-llvm use.cpp -o -");

  for (const auto& kernel : kernels) {
    CAPTURE(kernel);
    std::istringstream lines(ir);
    std::string line;
    while (std::getline(lines, line) &&
           !(line.starts_with("define") && has(line, kernel.c_str()))) {
    }
    REQUIRE(lines.good());
    xklt::Cost found;
    std::vector<std::string> negated;
    while (std::getline(lines, line) && line != "}") {
      const bool fused = has(line, "@llvm.fmuladd");
      REQUIRE(line.starts_with("  "));  // A second block would begin with a label.
      REQUIRE((fused || !(has(line, "call ") || has(line, "invoke "))));
      REQUIRE_FALSE(has(line, " fdiv "));
      found.additions += has(line, " fadd ") || has(line, " fsub ") ? 1 : 0;
      found.multiplications += has(line, " fmul ") ? 1 : 0;
      found.multiply_adds += fused ? 1 : 0;
      // A negation is free where a product takes it in.
      if (has(line, " fneg ")) negated.push_back(line.substr(2, line.find(" = ") - 2));
      if (!fused && !has(line, " fmul ")) continue;
      std::ranges::replace(line, ')', ',');
      std::erase_if(negated, [&](const std::string& value) {
        return (line + ',').find(value + ',') != std::string::npos;
      });
    }
    found.additions += static_cast<int>(negated.size());
    CHECK_THAT(header,
               Catch::Contains(fmt::format(
                   "{}: {} operations ({} add, {} multiply, {} multiply-add)", kernel,
                   found.total(), found.additions, found.multiplications, found.multiply_adds)));
  }
}

TEST_CASE("a vector type carries one signal in each lane, in place and at negative strides") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8 --rho 0.95 --name fixed_rho -o . && xklt generate -n 8 -o .");
  folder.write("main.cpp", R"(
    #include "fixed_rho.hpp"
    #include "klt.hpp"
    typedef float Four __attribute__((vector_size(16)));
    int main() {
      Four a[8], b[8];
      float one[4][8];
      for (int k = 0; k < 8; ++k) {
        for (int lane = 0; lane < 4; ++lane) {
          a[k][lane] = b[7 - k][lane] = one[lane][k] = std::sin(float(k * k + lane));
        }
      }
      fixed_rho::forward8(a, 1, a, 1);
      klt::forward8(klt::constants8<float>(0.95), b + 7, -1, b + 7, -1);
      for (int lane = 0; lane < 4; ++lane) {
        float y[8];
        fixed_rho::forward8(one[lane], 1, y, 1);
        for (int m = 0; m < 8; ++m) {
          const float off = std::fabs(a[m][lane] - y[m]) + std::fabs(b[7 - m][lane] - y[m]);
          if (!(off <= 1e-6f)) return 1;
        }
      }
    }
)");
  for (const std::string compiler : {"g++", "clang++"}) {
    CHECK_NOTHROW(folder.check(compiler + probe::strict + "-std=c++17 -O2 main.cpp && ./a.out"));
  }
}

TEST_CASE("C output is C++ too, shares a program with other names, and has no heap or state") {
  const shell::Folder folder;
  folder.check(
      "xklt generate -n 4,12 --block 4x4 --lang c --name one -o . && "
      "xklt generate -n 4,12 --lang c --name two --form paper --rho 0.5 -o .");
  folder.write("use.c", R"(
    #include "one.h"
    #include "two.h"
    #include "one.h"
    void use(float* x, double rho);
    void use(float* x, double rho) {
      one_constants12_f32 c;
      one_init12_f32(&c, rho);
      one_forward12_f32(&c, x, 1, x, 1);
      two_inverse12_f32(x, 1, x, 1);
    }
)");
  for (const std::string compiler : {"g++ -x c++", "clang++ -x c++", "gcc -std=c99"}) {
    const std::string symbols = folder.check(compiler + probe::strict + "-c use.c && nm use.o");
    CHECK(has(symbols, "one_forward12_f32"));
    for (const char* unwanted : {"alloc", " b ", " B ", " d ", " D "}) {
      CHECK_FALSE(has(symbols, unwanted));
    }
  }
}

TEST_CASE("the banner's command remakes the file, byte for byte") {
  const std::string flags = GENERATE(
      as<std::string>(), "-n 2-9", "--lang c -n 12,8 --form paper --kind residual",
      "--name b --block 8x4 --rho-h=-19/20 --rho-v 1e-3 --scaled --outputs 4 --tolerance .1",
      "-n 3-5 --kind free", "--block 4x5 --ends-h=-.5,1 --ends-v -1/3,1/3 --from-h DST-VII");
  const shell::Folder folder;
  folder.check("xklt generate -o first " + flags);
  CHECK(has(folder.check("cat first/*"), "SPDX-License-Identifier: MIT"));
  for (int run = 0; run < 3; ++run) {
    CHECK_NOTHROW(
        folder.check("mkdir -p again; cd again; "
                     "grep -o 'xklt generate.*' ../first/* | bash; diff -r . ../first"));
  }
}

TEST_CASE("generating the runtime's sources again changes no byte and leaves no orphan") {
  const shell::Folder folder;
  CHECK_NOTHROW(
      folder.check("xklt runtime-sources -o . && diff -r . '" XKLT_SOURCE_DIR "/generated'"));
}
