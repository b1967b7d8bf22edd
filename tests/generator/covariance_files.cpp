// How --ar and --covariance are read, refused, and recorded.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include "support/catch.hpp"

#include "support/shell.hpp"

namespace {

std::string header_for(const std::string& text, int n = 3) {
  const shell::Folder folder;
  folder.write("r.txt", text);
  return folder.check(fmt::format("xklt generate -n {} --covariance r.txt -o . && cat klt.hpp", n));
}

void check_refusal(const shell::Folder& folder, const std::string& call, int status,
                   const std::string& cause) {
  CAPTURE(call);
  const shell::Result result = folder.run("xklt " + call + " -o out");
  CHECK(result.status == status);
  CHECK_THAT(result.err, Catch::Contains(cause));
  CHECK(std::ranges::count(result.err, '\n') == 1);
  CHECK_FALSE(std::filesystem::exists(folder.path() / "out"));
}

}  // namespace

TEST_CASE("a covariance gives the same header however it was saved") {
  const std::string wanted = header_for("1.5 0.5 -0.25\n0.5 1.5 0.5\n-0.25 0.5 1.5\n");
  // FNV-1a of "3/2 1/2 -1/4 1/2 3/2 1/2 -1/4 1/2 3/2 ".
  CHECK_THAT(wanted, Catch::Contains("checksum dfc8febcfc890aef"));
  for (const char* text : {
           "# savetxt\n1.500000000000000000e+00 5.000000000000000000e-01 -2.500000000000000000e-01",
           ",0,1,2\n0,1.5,0.5,-0.25\n1,0.5,1.5,0.5\n2,-0.25,0.5,1.5\n",
           "0,1,2\n1.5,0.5,-0.25\n0.5,1.5,0.5\n-0.25,0.5,1.5\n",
           ",a,b,c\na,1.5,0.5,-0.25\nb,0.5,1.5,0.5\nc,-0.25,0.5,1.5\n",
           "\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 0.5 -0.25\n\"2\" 0.5 1.5 0.5\n\"3\" -0.25 0.5 1.5\n",
           "\"\";\"a\";\"b\";\"c\"\n\"1\";1,5;0,5;-0,25\n\"2\";0,5;1,5;0,5\n\"3\";-0,25;0,5;1,5\n",
           "\uFEFF1,5\t0,5\t-0,25\r\n0,5\t1,5\t0,5\r\n-0,25\t0,5\t1,5\r\n",
           "   1.5000000e+00   5.0000000e-01  -2.5000000e-01\r\n",
           "3/2 1/2 -1/4\n1/2 3/2 1/2\n-1/4 1/2 3/2\n",
           "[[1.5, 0.5, -0.25], [0.5, 1.5, 0.5], [-0.25, 0.5, 1.5]]",
           "[[ 1.5   0.5  -0.25]\n [ 0.5   1.5   0.5 ]\n [-0.25  0.5   1.5 ]]\n",
           "[1.5 0.5 -0.25; 0.5 1.5 0.5; -0.25 0.5 1.5];\n",
           "[1.5 0.5 -0.25\n0.5 1.5 0.5\n-0.25 0.5 1.5]\n",
           "# wrapped\n[ 1.5   0.5  -0.25\n  0.1   0.05]\n",
           "array([1.5, 0.5, -0.25])\n",
           "# fractions\n3/2 0.5 -0.25 0.1\n",
           "1.5\n0.5\n-0.25\n",
           "1.5\n\n0.5\n\n-0.25\n",
           "\"\",\"x\"\n\"1\",1.5\n\"2\",0.5\n\"3\",-0.25\n",
           "0\n1.5\n0.5\n-0.25\n",
           "lag,value\n0,1.5\n1,0.5\n2,-0.25\n3,0.1\n",
       }) {
    CAPTURE(text);
    CHECK(bool{header_for(text) == wanted});
  }
}

TEST_CASE("rounding may leave a covariance a little asymmetric or indefinite") {
  CHECK(bool{header_for("1.500 0.4995\n0.4996 2.25\n", 2) ==
             header_for("1.5 0.49955\n0.49955 2.25\n", 2)});
  // The last digits of a double, and of a float, where more than those are printed.
  CHECK_NOTHROW(header_for("1 3.000000000000000444e-01\n2.999999999999999889e-01 2\n", 2));
  CHECK_NOTHROW(header_for("1 3.000000119209289551e-01\n3.000000417232513428e-01 2\n", 2));
  // The products of (1, 2/3, 1/3), whose last two variances are 0.
  for (const char* text : {"1.00 0.67 0.33\n0.67 0.44 0.22\n0.33 0.22 0.11\n",
                           "1 0.666667 0.333333\n0.666667 0.444444 0.222222\n"
                           "0.333333 0.222222 0.111111\n"}) {
    CHECK_THAT(header_for(text), Catch::Contains("just below 0"));
  }
}

TEST_CASE("a file that holds no covariance gets one line with the cause and the place") {
  const shell::Folder folder;
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"4 2 1\n2 4 2\n", "not square: it has 2 rows of 3"},
           {"4 2 1\n2 4\n1 2 4\n", "line 2 has no number in column 3"},
           {"4 2 1\n2 nan 2\n1 2 4\n", "nan in line 2, column 2 is not a finite number"},
           {"4 2 1\n2 4 2\n1 2 Inf\n", "Inf in line 3, column 3"},
           {"4 2 1\n2 4 2/0\n1 2 4\n", "2/0 in line 2, column 3 divides by zero"},
           {"1 0.5 0\n0.4 1 0\n0 0 1\n", "0.5 in line 1, column 2 differs from 0.4 in line 2"},
           {"1 0.500010 0\n0.500001 1 0\n0 0 1\n", "not symmetric"},
           {"1 2 0\n2 1 0\n0 0 1\n", "not positive semi-definite, as a covariance is: its first 2"},
           {"1 1.0001 0\n1.0001 1.000001 0\n0 0 1\n", "not positive semi-definite"},
           {"1 0 0\n0 -1 0\n0 0 1\n", "-1 in line 2, column 2 is a variance"},
           {"1 0.9 0.1\n", "the first 3 give a negative variance"},
           {"0.25 0.5 1 0.5 0.25\n", "they start at lag 0"},
           {"4 2 1 2 3 0 1 0 2\n", "a matrix on one line"},
           {"1.0D0 0.9 0.81 0.729\n", "1.0D0 stands before the autocovariances"},
           {"1.O\n0.9\n0.81\n0.729\n", "1.O stands before the autocovariances"},
           {"lag,acf\n1,0.75\n2,0.3\n3,0.05\n4,0.01\n", "the column lag starts at 1"},
           {"1\n\n0.81\n0.729\n", "line 2 has no number"},
           {"1\n0.9\n\n0.729\n", "line 3 has no number"},
           {"0 0 0\n", "every number is 0"},
           {"1 0 0\n0 1e-101 0\n0 0 1\n", "span more than 1e100"},
           {"", "--covariance r.txt: "}}) {
    folder.write("r.txt", text);
    check_refusal(folder, "generate -n 3 --covariance r.txt", 1, cause);
  }
  check_refusal(folder, "inspect -n 3 --covariance absent", 1, "absent: No such file");
  check_refusal(folder, "inspect -n 3 --covariance .", 1, "Is a directory");
  check_refusal(folder, "inspect -n 3 --covariance /dev/zero", 1, "over 8 MB");
}

TEST_CASE("the slack of many short numbers does not add up to hide an indefinite covariance") {
  const shell::Folder folder;
  // The least eigenvalue is near 1 − 2 · 0.8 in the first, and −1 in the second.
  folder.check(R"(
    echo 1 0.8 $(printf '0 %.0s' {1..126}) >lags
    awk 'BEGIN { for (i = 0; i < 128; ++i) for (j = 0; j < 128; ++j)
      printf "%d%s", i == j ? 1 : i * j == 70 * 127 ? 2 : 0, j == 127 ? "\n" : " " }' >matrix)");
  check_refusal(folder, "generate -n 128 --covariance lags", 1, "the first 3 give a negative");
  check_refusal(folder, "generate -n 128 --covariance matrix", 1, "its first 128 rows");
}

TEST_CASE("a source or a flag that makes no sense is refused with the reason") {
  const shell::Folder folder;
  folder.write("r", "2 1 0\n1 2 1\n0 1 3\n");
  folder.write("row", "2 1 0\n");
  for (const auto& [flags, cause] : std::vector<std::pair<std::string, std::string>>{
           {"-n 8 --ar 1.2,0.8", "not stationary: its reflection coefficient at lag 1 is 6"},
           {"-n 8 --ar 0.5,-1", "at lag 2 is -1"},
           {"-n 8 --ar 0.5,0.5", "at lag 1 is 1"},
           {"-n 8 --ar 1", "--rho takes this limit"},
           {"-n 8 --ar 1,-1.2,0.8", "leave out its leading 1"},
           {"-n 8 --ar 0.5,nan", "coefficient 2, nan is not a number"},
           {"-n 8 --ar 0.5,", "coefficient 2, '' is not a number"},
           {"-n 8 --ar 0.5,1e-61", "too many digits"},
           {"-n 8 --ar $(seq -s, 33)", "33 coefficients, and the limit is 32"},
           {"-n 4 --covariance r", "holds a 3 x 3 matrix, and a transform of length 4"},
           {"-n 2 --covariance r", "ask for length 3"},
           {"--block 3x4 --covariance row", "holds 3 autocovariances"},
           {"-n 3 --ar 0.5,0.1 --rho 0.5", "--ar and --rho both say"},
           {"-n 3 --covariance r --kind residual", "--covariance and --kind both say"},
           {"-n 3 --covariance r --ar 0.5", "--covariance and --ar both say"},
           {"-n 3 --ar-h 0.5,0.1", "add --block"},
           {"--block 3x3 --ar-h 0.5,0.1", "only one direction"},
           {"--block 3x3 --ar 0.5,0.1 --rho-h 0.5 --covariance-v r", "--ar applies to nothing"},
           {"-n 3 --covariance r --form paper", "holds for AR(1) sources"},
           {"-n 8 --ar 0.5,0.1 --tolerance 0.1", "add --form after-dct"}}) {
    check_refusal(folder, "generate " + flags, 2, cause);
  }
  check_refusal(folder, "inspect -n 3 --covariance r --variable nu", 2, "drop --variable");
}

TEST_CASE("a file's name stays text, and the banner's command makes the same files again") {
  for (const std::string name :
       {"my data (1).csv", "a'b\"c*/$(touch x)`{{name}}`?\?/\n#error é\\"}) {
    const shell::Folder folder;
    folder.write(name, "4 2 1 0\n");
    folder.write("name", name);
    folder.check(R"sh(
      xklt generate -n 4 --covariance "$(cat name)" --arithmetic fixed -o first
      cc -std=c99 -Wall -Werror -fsyntax-only -x c first/klt.h
      eval "$(sed -n 's|^//   \(xklt generate .*\)|\1|p' first/klt.h)"
      cmp klt.h first/klt.h && cmp klt.json first/klt.json && test ! -e x)sh");
    const std::string command = nlohmann::json::parse(folder.read("klt.json")).at("command");
    CHECK_THAT(folder.read("klt.h"), Catch::Contains("//   " + command + "\n"));
  }
}

TEST_CASE("a pipe serves both directions of a block") {
  CHECK_THAT(shell::Folder().check("xklt generate --block 2x3 --covariance <(echo 4 2 1) -o . && "
                                   "cat klt.hpp"),
             Catch::Contains("forward2x3"));
}

TEST_CASE("xklt_generate makes its header again when a covariance changes") {
  const shell::Folder folder;
  folder.write("app/CMakeLists.txt", R"(
    cmake_minimum_required(VERSION 3.21)
    project(app NONE)
    set(XKLT_COMMAND xklt)
    include()" XKLT_SOURCE_DIR R"(/cmake/xkltGenerate.cmake)
    add_library(app INTERFACE)
    xklt_generate(TARGET app NAME a AR_H 1.2 -0.8 COVARIANCE_V "my data/r.txt" OPTIONS --block 4x2)
    xklt_generate(TARGET app NAME b SIZES 2 OPTIONS --covariance ${PROJECT_SOURCE_DIR}/s.txt))");
  const auto build = [&](const char* text) {
    folder.write("app/my data/r.txt", text);
    folder.write("app/s.txt", text);
    return folder.check(R"(
      cmake -S app -B build -G Ninja >log && cmake --build build -t app-a.hpp app-b.hpp >log
      grep -h 'AR(2)\|checksum' build/xklt-generated/app/?.hpp | sed 's/.*checksum //; s/,.*//' | sort -u)");
  };
  const std::string before = build("2 1\n");
  const std::string after = build("3 1\n");
  CHECK(std::ranges::count(after, '\n') == 2);
  CHECK(before != after);
}
