#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>
#include "support/catch.hpp"

#include "probe.hpp"

namespace {

using probe::Call;

const std::vector<std::string> hard_rhos{"0",    "1e-12",          "1e-8", "1e-4",  "0.01", "0.5",
                                         "0.95", "0.999999999999", "1",    "-1e-8", "-0.7", "-1"};
const std::vector<std::string> cpp_compilers{"g++ -x c++ -std=c++17", "clang++ -x c++ -std=c++17"};
const std::vector<std::string> c_compilers{"gcc -x c -std=c99", "clang -x c -std=c99"};

std::vector<int> up_to(int last, std::initializer_list<int> more = {}) {
  std::vector<int> lengths(last);
  std::iota(lengths.begin(), lengths.end(), 1);
  lengths.insert(lengths.end(), more);
  return lengths;
}

/// Forward and inverse, in float and then in double.
void add_calls(std::vector<Call>& calls, const std::string& name, int n, bool c, bool takes_rho) {
  for (const std::string type : {"float", "double"}) {
    const std::string tag = fmt::format("{}{}", n, !c ? "" : type == "float" ? "_f32" : "_f64");
    const std::string setup =
        c ? fmt::format("static {0}_constants{1} c; {0}_init{1}(&c, rho);", name, tag)
          : fmt::format("const auto c = {}::constants{}<{}>(rho);", name, tag, type);
    const std::string constants = c ? "&c, " : "c, ";
    for (const char* direction : {"forward", "inverse"}) {
      calls.push_back({type, n, n,
                       fmt::format("{}{}{}{}({}", name, c ? "_" : "::", direction, tag,
                                   takes_rho ? constants : ""),
                       takes_rho ? setup : ""});
    }
  }
}

void check_four(std::vector<probe::Matrix>::const_iterator& next, int n, long double rho,
                int kind) {
  const auto basis = oracle::precise_basis(n, rho, static_cast<oracle::Kind>(kind));
  CAPTURE(n, rho, kind);
  for (const double limit : {1e-6, 4e-15}) {
    CHECK(probe::error(*next++, basis) <= limit);
    CHECK(probe::error(probe::transposed(*next++), basis) <= limit);
  }
}

void check_literal(const std::string& compiler, const std::string& form, int kind,
                   const std::vector<int>& lengths, const std::vector<std::string>& rhos) {
  CAPTURE(compiler, form);
  const shell::Folder folder;
  const bool c = compiler.find("c99") != std::string::npos;
  std::vector<Call> calls;
  for (std::size_t r = 0; r < rhos.size(); ++r) {
    folder.check(fmt::format(
        "xklt generate -n {} --rho {} --kind {} --form {} --lang {} --name k{} -o .",
        fmt::join(lengths, ","), rhos[r], probe::kinds[kind], form, c ? "c" : "c++", r));
    for (const int n : lengths) add_calls(calls, fmt::format("k{}", r), n, c, false);
  }
  const auto matrices = probe::matrices(folder, compiler, calls);
  auto next = matrices.begin();
  for (const std::string& rho : rhos) {
    for (const int n : lengths) check_four(next, n, std::stold(rho), kind);
  }
}

void check_parameterized(const std::string& compiler, const std::string& form, int kind,
                         const std::vector<int>& lengths, int grid) {
  CAPTURE(compiler, form);
  const shell::Folder folder;
  const bool c = compiler.find("c99") != std::string::npos;
  folder.check(fmt::format("xklt generate -n {} --kind {} --form {} --lang {} -o .",
                           fmt::join(lengths, ","), probe::kinds[kind], form, c ? "c" : "c++"));
  std::vector<Call> calls;
  for (const int n : lengths) add_calls(calls, "klt", n, c, true);
  std::vector<double> rhos{1e-300, std::nextafter(1.0, 0.0)};
  for (const std::string& rho : hard_rhos) rhos.push_back(std::stod(rho));
  for (int i = 0; i < grid; ++i) rhos.push_back((2 * i + 0.7) / grid - 1);
  const auto matrices = probe::matrices(folder, compiler, calls, rhos);
  auto next = matrices.begin();
  for (const double rho : rhos) {
    for (const int n : lengths) check_four(next, n, rho, kind);
  }
}

/// The two compilers take turns, so that each meets every kind, and every ρ in each form.
void check_every_literal(const std::string& form) {
  for (int kind = 0; kind < 3; ++kind) {
    for (std::size_t turn = 0; turn < 2; ++turn) {
      std::vector<std::string> rhos;
      for (std::size_t r = turn; r < hard_rhos.size(); r += 2) rhos.push_back(hard_rhos[r]);
      check_literal(cpp_compilers[(kind + turn) % 2], form, kind, up_to(16), rhos);
    }
  }
}

}  // namespace

TEST_CASE("fast kernels with literals are the eigenvectors at every hard rho") {
  check_every_literal("fast");
}

TEST_CASE("the paper's kernels with literals are the eigenvectors at every hard rho") {
  check_every_literal("paper");
}

TEST_CASE("kernels that compute their constants are the eigenvectors all over the range of rho") {
  for (const std::string form : {"fast", "paper"}) {
    for (int kind = 0; kind < 3; ++kind) {
      check_parameterized(cpp_compilers[(kind + (form == "fast" ? 0 : 1)) % 2], form, kind,
                          up_to(16, {18, 23}), 60);
    }
  }
}

TEST_CASE("C kernels are the eigenvectors too, and draw no warning from an optimizer") {
  for (int kind = 0; kind < 3; ++kind) {
    const std::string form = kind == 1 ? "fast" : "paper";
    check_parameterized(c_compilers[kind % 2] + " -O2", form, kind, {1, 2, 3, 4, 7, 10}, 4);
    check_literal(c_compilers[1 - kind % 2] + " -O2", form, kind, {1, 2, 5, 8}, {"0.95", "-1"});
  }
  check_parameterized(cpp_compilers[0] + " -O3", "paper", 0, {5, 8}, 4);
}

TEST_CASE("long kernels keep the accuracy of short ones") {
  check_literal(cpp_compilers[1], "paper", 0, {33, 64}, {"1e-4"});
  check_parameterized(cpp_compilers[1], "paper", 1, {47}, 0);
  check_parameterized(cpp_compilers[1], "fast", 0, {128}, 0);
}

TEST_CASE("every constant of a fast kernel is the nearest number of its type") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8,13 --rho 15/16 -o .");
  for (const int n : {8, 13}) {
    std::vector<Call> calls;
    add_calls(calls, "klt", n, false, false);
    const auto matrices = probe::matrices(folder, cpp_compilers[1], calls);
    const auto basis = oracle::precise_basis(n, 0.9375L);
    for (int i = 0; i < n * n; ++i) {
      if (std::fabs(basis.entries[i]) < 1e-30) continue;
      CHECK(matrices[0][i / n][i % n] == static_cast<float>(basis.entries[i]));
      CHECK(matrices[2][i / n][i % n] == static_cast<double>(basis.entries[i]));
    }
  }
}

TEST_CASE("a rho outside its range gives constants that are NaN") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8,12 -o .");
  std::vector<Call> calls;
  for (const int n : {8, 12}) add_calls(calls, "klt", n, false, true);
  for (const auto& matrix : probe::matrices(folder, cpp_compilers[1], calls, {1.0001, -7})) {
    CHECK(std::isnan(matrix[0][0]));
  }
}
