// Emitted headers in a user's build: beside other headers, and under that build's flags.
#include <fmt/format.h>

#include <regex>

#include "probe.hpp"
#include "support/catch.hpp"

using Catch::Contains;

namespace {

#ifdef __x86_64__
const std::string wide_flag = "-march=x86-64-v4";
const std::string vector_flag = "-mavx2";
#else
const std::string wide_flag = "-O2";
const std::string vector_flag = "-DXKLT_NO_SIMD";
#endif

/// Headers that need no maths library, and then those that do. Each gets a name of its own.
const std::vector<std::string> plain_headers{"-n 1,2,8 --block 2x3 --rho 0.95 --outputs 7",
                                             "-n 1,5 --ends -0.5,1 --scaled --form paper",
                                             "-n 4 --rho 1 --form after-dct", "-n 1"};
const std::vector<std::string> computing_headers{"-n 8",
                                                 "-n 1,2,9 --block 2x3 --form paper",
                                                 "-n 10 --kind residual",
                                                 "-n 1,4 --kind free",
                                                 "-n 6 --kind free --form paper",
                                                 "-n 8 --outputs 1"};
const std::vector<std::string> integer_headers{"fixed -n 4 --rho 0.9",
                                               "fixed --block 4x4 --rho 0.9",
                                               "fixed --block 8x8 --rho 0.9",
                                               "fixed --block 8x4 --ends -0.5,1",
                                               "fixed --block 4x4,8x8 --rho 0.9 --outputs 1",
                                               "fixed --block 16x8 --rho 0.9 --outputs 5",
                                               "lifting -n 1 --rho 0.9",
                                               "lifting --block 3x4 --ends -0.5,1"};

/// Generates the headers, and returns a line that includes each.
std::string generate_all(const shell::Folder& folder, const std::vector<std::string>& headers,
                         const std::string& stem, const std::string& before) {
  std::string includes;
  for (std::size_t i = 0; i < headers.size(); ++i) {
    folder.check(fmt::format("xklt generate {} {} --name {}{} -o .", before, headers[i], stem, i));
    includes += fmt::format("#include \"{}{}.{}\"\n", stem, i, before.empty() ? "hpp" : "h");
  }
  return includes;
}

int occurrences(const std::string& text, const std::string& word) {
  const std::regex whole("\\b" + word + "\\b");
  return static_cast<int>(std::distance(std::sregex_iterator(text.begin(), text.end(), whole), {}));
}

}  // namespace

TEST_CASE("two headers with one name give each unit its own transform") {
  const shell::Folder folder;
  folder.check(R"(xklt generate -n 8 --rho 0.95 -o a; xklt generate -n 8 --rho 0.3 -o b
    xklt generate -n 8 -o c; xklt generate -n 8 --kind residual -o d)");
  folder.write("unit.cpp", R"(
    #include "klt.hpp"
    double UNIT() {
      double x[8] = {1};
      klt::forward8(CONSTANTS x, 1, x, 1);
      return x[0];
    }
)");
  folder.write("main.cpp", R"(
    #include <cstdio>
    double a(), b(), c(), d();
    int main() { std::printf("%.9f %.9f %.9f %.9f", a(), b(), c(), d()); }
)");
  const auto corner = [](long double rho, oracle::Kind kind = oracle::Kind::stationary) {
    return static_cast<double>(oracle::basis(8, rho, kind)(0, 0));
  };
  for (const std::string compiler : {"g++", "clang++"}) {
    CHECK(folder.check("cxx='" + compiler + R"( -std=c++17'
      for u in a b; do $cxx -c -I $u -DUNIT=$u -DCONSTANTS= unit.cpp -o $u.o; done
      for u in c d; do $cxx -c -I $u -DUNIT=$u '-DCONSTANTS=klt::constants8<double>(0.5),' unit.cpp -o $u.o; done
      $cxx main.cpp a.o b.o c.o d.o && ./a.out)") ==
          fmt::format("{:.9f} {:.9f} {:.9f} {:.9f}", corner(0.95L), corner(0.3L), corner(0.5L),
                      corner(0.5L, oracle::Kind::residual)));
  }
}

TEST_CASE("two different headers with one name in one unit are an error that names --name") {
  const std::string flags =
      GENERATE("--lang c++", "--lang c", "--arithmetic fixed", "--arithmetic lifting");
  CAPTURE(flags);
  const shell::Folder folder;
  for (const char* call : {"--rho 0.95 -o a", "--rho 19/20 -o same", "--rho 0.3 -o other"}) {
    folder.check(fmt::format("xklt generate -n 8 {} {}", flags, call));
  }
  const auto compile = [&](const char* second) {
    return folder.run(fmt::format(
        "g++ -std=c++17 -fsyntax-only -x c++ -include a/klt.h* -include {}/klt.h* /dev/null",
        second));
  };
  CHECK(compile("same").status == 0);
  const shell::Result clash = compile("other");
  CHECK(clash.status != 0);
  CHECK_THAT(clash.err, Contains("give each its own --name"));
}

TEST_CASE("a unit keeps the code that it compiled, and still shares constants with others") {
  const shell::Folder folder;
  folder.check(
      "xklt generate -n 4,12 --block 4x4 -o . && xklt generate -n 4 --rho 0.9 --name literal -o .");
  folder.write("wide.cpp", R"(
    #include "klt.hpp"
    #include "literal.hpp"
    void wide(klt::Constants4<float>& c, float* x) {
      c = klt::constants4<float>(0.9);
      klt::forward4x4(c, c, x, 4, x, 4);
      klt::inverse12(klt::constants12<float>(0.9), x, 1, x, 1);
      literal::forward4(x, 1, x, 1);
    }
)");
  folder.write("main.cpp", R"(
    #include "klt.hpp"
    #include "literal.hpp"
    void wide(klt::Constants4<float>& c, float* x);
    int main(int count, char**) {
      float x[16] = {1};
      auto c = klt::constants4<float>(0.9);
      if (count > 1) wide(c, x);
      klt::forward4(c, x, 1, x, 1);
      literal::inverse4(x, 1, x, 1);
      return std::fabs(x[0] - 1) < 1e-6f ? 0 : 1;
    }
)");
  for (const std::string compiler : {"g++ -std=c++17 ", "clang++ -std=c++17 "}) {
    // The linker may take a weak function from any unit, and takes it from the first.
    const std::string symbols = folder.check(compiler + wide_flag + " -c wide.cpp && nm wide.o");
    CHECK_THAT(symbols, Contains(" T _Z4wide") && !Contains(" W _Z"));
    CHECK_NOTHROW(folder.check(compiler + "wide.o main.cpp && ./a.out"));
  }
}

TEST_CASE("a struct of constants passes between units whose headers hold other lengths too") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8 -o one && xklt generate -n 4,8 -o two");
  folder.write("run.cpp", R"(
    namespace klt { template <class T> struct Constants8; }
    #include "one/klt.hpp"
    void run(const klt::Constants8<float>& c, float* x) { klt::forward8(c, x, 1, x, 1); }
)");
  folder.write("main.cpp", R"(
    #include "two/klt.hpp"
    void run(const klt::Constants8<float>& c, float* x);
    int main() {
      float x[8] = {1};
      run(klt::constants8<float>(0.95), x);
      return std::fabs(x[0] - 0.33834169f) < 1e-6f ? 0 : 1;
    }
)");
  CHECK_NOTHROW(folder.check("g++ -std=c++17 run.cpp main.cpp && ./a.out"));
}

TEST_CASE("integer samples are a compile error, with and without --rho") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8 -o . && xklt generate -n 8 --rho 0.9 --name literal -o .");
  for (const std::string call :
       {"literal::forward8(", "klt::forward8(klt::constants8<Sample>(0.9), "}) {
    folder.write("use.cpp",
                 "#include \"klt.hpp\"\n#include \"literal.hpp\"\nvoid use(Sample* x) { " + call +
                     "x, 1, x, 1); }");
    const std::string compile = "g++ -std=c++17 -fsyntax-only use.cpp -DSample=";
    CHECK(folder.run(compile + "float").status == 0);
    const shell::Result result = folder.run(compile + "short");
    CHECK(result.status != 0);
    CHECK_THAT(result.err, Contains("need floating-point values"));
  }
}

TEST_CASE("a header holds only what its kernels use, and its private C names say so") {
  const shell::Folder folder;
  generate_all(folder, plain_headers, "plain", "--lang c");
  generate_all(folder, computing_headers, "computing", "--lang c");
  generate_all(folder, integer_headers, "integer", "--arithmetic");
  // In the main file, clang reports each static function and table that nothing uses.
  const std::string unused = folder.check(fmt::format(
      R"(for flag in -O0 {}; do clang -x c $flag -fsyntax-only -Wunused *.h; done 2>&1 |
         sed -n "s/.*warning: unused [a-z]* '\([a-z0-9_]*\)'.*/\1/p" | sort -u)",
      vector_flag));
  CHECK_THAT(unused, Contains("integer1_forward4x4_i16") && !Contains("detail"));

  const std::string names = folder.check(
      R"(sed 's|//.*||' *.h | grep -oE '\b(plain|computing|integer)[0-9]_\w+' | sort -u |
         grep -vE '_((forward|inverse|init|constants|scales)[0-9x]+_[fi][0-9]+|matrix[0-9]+)$' |
         grep -vE '[0-9]_((forward|inverse|inverse_add)([0-9]+x[0-9]+_[iu][0-9]+\w*)?|(isa|size|dsp)\w*|block_functions)$')");
  CHECK_THAT(names, Catch::Matches(R"((\w+_detail_\w+\n)+)"));

  const std::string eight = folder.check("xklt generate -n 8 -o . && sed '1,/^$/d' klt.hpp");
  CHECK_THAT(eight, !Contains("residual") && !Contains("pick") && !Contains("mode") &&
                        !Contains("if (") && !Contains("sqrt(1 - r"));
  CHECK(occurrences(folder.read("computing0.h"), "Wa4") > 0);
  CHECK(occurrences(folder.read("computing5.h"), "Wa4") == 0);
  CHECK(occurrences(folder.read("computing2.h"), "c->sign") == 0);
}

TEST_CASE("headers are clean under the warnings of strict C and C++ projects") {
  const shell::Folder folder;
  folder.write("all.c", generate_all(folder, plain_headers, "plain", "--lang c") +
                            generate_all(folder, computing_headers, "computing", "--lang c") +
                            generate_all(folder, integer_headers, "integer", "--arithmetic"));
  folder.write("all.cpp", generate_all(folder, plain_headers, "plain", "") +
                              generate_all(folder, computing_headers, "computing", "") +
                              "#include \"all.c\"\n");
  for (const std::string call :
       {"gcc -std=c99 -Wdeclaration-after-statement all.c",
        "clang -std=c99 -Wdeclaration-after-statement all.c",
        "g++ -std=c++17 -Wold-style-cast all.cpp", "clang++ -std=c++17 -Wold-style-cast all.cpp"}) {
    for (const std::string& flags : {std::string(), "-O2 " + vector_flag}) {
      CHECK_NOTHROW(folder.check(fmt::format("{}{}-fsyntax-only {}", call, probe::strict, flags)));
    }
  }
}

TEST_CASE("headers that need no maths library compile and link without any C library") {
  const shell::Folder folder;
  folder.write("all.c", generate_all(folder, plain_headers, "plain", "--lang c") +
                            generate_all(folder, integer_headers, "integer", "--arithmetic") + R"(
    void use(float* x, int16_t* p, int32_t* q) {
      plain0_forward8_f32(x, 1, x, 1);
      integer1_forward4x4_i16(p, 4, p, 8);
      integer2_inverse8x8_i16(p, p, 8, 8);
      integer7_forward3x4_i32(q, 3, q, 3);
    }
)");
  // GCC's own <immintrin.h> asks for <stdlib.h>, so vector code is left to clang.
  for (const std::string& compiler :
       {std::string("gcc"), std::string("clang"), "clang -O1 " + vector_flag}) {
    CAPTURE(compiler);
    CHECK(folder
              .check(fmt::format("{0} -std=c99 -ffreestanding -fno-stack-protector -nostdinc "
                                 "-isystem $({0} -print-file-name=include){1}"
                                 "-c all.c && nm -u all.o",
                                 compiler, probe::strict))
              .empty());
  }
  folder.write("all.cpp", generate_all(folder, plain_headers, "plain", ""));
  CHECK_THAT(folder.check("g++ -std=c++17 -ffreestanding -M" + probe::strict +
                          "all.cpp && g++ -std=c++17 -ffreestanding -fsyntax-only all.cpp"),
             Contains("cstddef") && !Contains("math"));
}
