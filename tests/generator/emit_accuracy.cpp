#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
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

/// Forward and inverse, in float and then in double. Any `arguments` are those of the constants.
void add_calls(std::vector<Call>& calls, const std::string& name, int n, bool c,
               const std::string& arguments = "") {
  const bool has_constants = !arguments.empty();
  for (const std::string type : {"float", "double"}) {
    const std::string tag = fmt::format("{}{}", n, !c ? "" : type == "float" ? "_f32" : "_f64");
    const std::string setup =
        c ? fmt::format("static {0}_constants{1} c; {0}_init{1}(&c, {2});", name, tag, arguments)
          : fmt::format("const auto c = {}::constants{}<{}>({});", name, tag, type, arguments);
    const std::string constants = c ? "&c, " : "c, ";
    for (const char* direction : {"forward", "inverse"}) {
      calls.push_back({type, n, n,
                       fmt::format("{}{}{}{}({}", name, c ? "_" : "::", direction, tag,
                                   has_constants ? constants : ""),
                       has_constants ? setup : ""});
    }
  }
}

void check_four(std::vector<probe::Matrix>::const_iterator& next, const oracle::Basis& basis) {
  CAPTURE(basis.n);
  for (const double limit : {1e-6, 4e-15}) {
    CHECK(probe::error(*next++, basis) <= limit);
    CHECK(probe::error(probe::transposed(*next++), basis) <= limit);
  }
}

void check_four(std::vector<probe::Matrix>::const_iterator& next, int n, long double rho,
                int kind) {
  CAPTURE(rho, kind);
  check_four(next, oracle::precise_basis(n, rho, static_cast<oracle::Kind>(kind)));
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
    for (const int n : lengths) add_calls(calls, fmt::format("k{}", r), n, c);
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
  for (const int n : lengths) add_calls(calls, "klt", n, c, "rho");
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
    add_calls(calls, "klt", n, false);
    const auto matrices = probe::matrices(folder, cpp_compilers[1], calls);
    const auto basis = oracle::precise_basis(n, 0.9375L);
    for (int i = 0; i < n * n; ++i) {
      const long double exact = std::fabs(basis.entries[i]) < 1e-30 ? 0 : basis.entries[i];
      CHECK(matrices[0][i / n][i % n] == static_cast<float>(exact));
      CHECK(matrices[2][i / n][i % n] == static_cast<double>(exact));
    }
  }
}

TEST_CASE("a rho or an end outside its range makes every output NaN") {
  const shell::Folder folder;
  folder.check("xklt generate -n 8,12 -o . && xklt generate -n 3,5 --kind free --name ends -o .");
  std::vector<Call> calls;
  for (const int n : {8, 12}) add_calls(calls, "klt", n, false, "rho");
  for (const int n : {3, 5}) add_calls(calls, "ends", n, false, "rho, 0.5");
  for (const int n : {3, 5}) add_calls(calls, "ends", n, false, "0.5, rho");
  // The probe leaves NaN where a kernel writes nothing, so a good value must give none.
  const auto matrices = probe::matrices(folder, cpp_compilers[1], calls, {0.5, 1.0001, -7});
  for (std::size_t i = 0; i < 3 * calls.size(); ++i) {
    for (const auto& row : matrices.at(i)) {
      CHECK(std::ranges::count_if(row, [](double x) { return std::isnan(x); }) ==
            (i < calls.size() ? 0 : std::ssize(row)));
    }
  }
}

TEST_CASE("kernels that take both ends are the eigenvectors all over their square") {
  std::vector<double> firsts;
  std::vector<double> lasts;
  const std::vector<double> grid{-1, -1 + 1e-12, -0.6, -1e-12, 0, 1e-12, 0.3, 0.9, 1 - 1e-12, 1};
  for (const double first : grid) {
    firsts.insert(firsts.end(), grid.size(), first);
    lasts.insert(lasts.end(), grid.begin(), grid.end());
  }
  for (int i = 0; i < 100; ++i) {
    firsts.push_back(std::sin(1.0 + i * i));
    lasts.push_back(std::sin(2.0 + 3 * i));
  }
  for (const auto& [compiler, form, lengths] :
       {std::tuple(cpp_compilers[1], "fast", up_to(6, {17})),
        {c_compilers[0], "paper", up_to(9)}}) {
    const shell::Folder folder;
    const bool c = compiler == c_compilers[0];
    folder.check(fmt::format("xklt generate -n {} --kind free --form {} --lang {} -o .",
                             fmt::join(lengths, ","), form, c ? "c" : "c++"));
    std::vector<Call> calls;
    for (const int n : lengths) add_calls(calls, "klt", n, c, "rho, last");
    const auto matrices = probe::matrices(folder, compiler, calls, firsts, lasts);
    auto next = matrices.begin();
    for (std::size_t i = 0; i < firsts.size(); ++i) {
      CAPTURE(form, firsts[i], lasts[i]);
      for (const int n : lengths) check_four(next, oracle::precise_basis(n, {firsts[i], lasts[i]}));
    }
  }
}
