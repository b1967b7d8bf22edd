// Kernels of AR(p) sources and of given covariances.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <random>
#include <sstream>
#include "support/catch.hpp"

#include "probe.hpp"

namespace {

/// Every digit, so that the command reads the very number that the oracle does.
std::string exact_text(const probe::Matrix& matrix, const char* between = " ") {
  std::vector<std::string> lines;
  for (const auto& row : matrix) lines.push_back(fmt::format("{:.70g}", fmt::join(row, between)));
  return fmt::format("{}", fmt::join(lines, "\n"));
}

/// Pairs of poles at the radius, and for an odd order a real one. Each coefficient has 40 bits.
std::vector<double> resonances(int order, double radius) {
  std::vector<double> filter{1};
  const auto multiply = [&](double first, double second) {
    filter.resize(filter.size() + 2);
    for (std::size_t k = filter.size() - 1; k > 0; --k) {
      filter[k] += first * filter[k - 1] + (k > 1 ? second * filter[k - 2] : 0);
    }
  };
  for (int k = 0; k < order / 2; ++k)
    multiply(-2 * radius * std::cos(0.3 + 0.55 * k), radius * radius);
  if (order % 2 == 1) multiply(0.9, 0);
  std::vector<double> a(order);
  for (int k = 0; k < order; ++k)
    a[k] = -std::ldexp(std::round(std::ldexp(filter[k + 1], 40)), -40);
  return a;
}

/// The products of `count` blocks of a random walk whose steps grow along the block.
probe::Matrix measured(int n, int count) {
  std::mt19937 random(n);
  probe::Matrix walks(n, std::vector<double>(count));
  for (int k = 0; k < n; ++k) {
    for (int i = 0; i < count; ++i) {
      const double step = (static_cast<double>(random() % 2001) - 1000) * (k + 3) / 1024;
      walks[k][i] = step + (k > 0 ? walks[k - 1][i] : 0);
    }
  }
  return xklt::times_transposed(walks, walks);
}

probe::Matrix diagonal_matrix(const std::vector<double>& entries) {
  probe::Matrix matrix = xklt::identity<double>(entries.size());
  for (std::size_t k = 0; k < entries.size(); ++k) matrix[k][k] = entries[k];
  return matrix;
}

probe::Emitted emit_from(const std::string& text, int n, const std::string& flags = "",
                         int outputs = 0) {
  const shell::Folder folder;
  folder.write("r.txt", text);
  return probe::emit(n, fmt::format("--covariance {}/r.txt {}", folder.path().string(), flags),
                     outputs);
}

probe::Emitted emit_from(const probe::Matrix& covariance, const std::string& flags = "",
                         int outputs = 0) {
  return emit_from(exact_text(covariance), static_cast<int>(covariance.size()), flags, outputs);
}

void check_both_ways(const probe::Emitted& kernel, const oracle::Basis& basis) {
  CHECK(probe::error(kernel.forward, basis) <= 4e-15);
  CHECK(probe::error(probe::transposed(kernel.inverse), basis) <= 4e-15);
}

/// The rows are orthonormal, and give these variances and no correlation.
void check_decorrelates(const probe::Matrix& w, const probe::Matrix& covariance,
                        const std::vector<double>& variances) {
  CHECK(probe::error(xklt::times_transposed(w, w), xklt::identity<double>(w.size())) <= 4e-15);
  CHECK(probe::error(xklt::times_transposed(probe::product(w, covariance), w),
                     diagonal_matrix(variances)) <= 4e-15 * variances[0]);
}

}  // namespace

TEST_CASE("kernels of AR(2) to AR(10) with poles near the unit circle are the eigenvectors") {
  const shell::Folder folder;
  std::vector<probe::Call> calls;
  std::vector<oracle::Basis> bases;
  for (int order = 2; order <= 10; ++order) {
    const std::vector<double> a = resonances(order, order % 3 == 0 ? 0.99 : 0.9999);
    const std::vector<int> lengths{order - 1, 16, 13 + 2 * order};
    folder.check(fmt::format("xklt generate -n {} --ar {} --lang c --name k{} -o .",
                             fmt::join(lengths, ","), exact_text({a}, ","), order));
    for (const int n : lengths) {
      bases.push_back(oracle::of_autoregression(n, a));
      for (const char* direction : {"forward", "inverse"}) {
        calls.push_back({"double", n, n, fmt::format("k{}_{}{}_f64(", order, direction, n)});
      }
    }
  }
  const auto matrices = probe::matrices(folder, "clang -x c -std=c99", calls);
  for (std::size_t i = 0; i < bases.size(); ++i) {
    CAPTURE(calls[2 * i].opening);
    check_both_ways({"", matrices[2 * i], matrices[2 * i + 1]}, bases[i]);
  }
}

TEST_CASE("each constant of a measured covariance is the nearest double to its eigenvector's") {
  for (const int n : {1, 2, 5, 24}) {
    const probe::Matrix covariance = measured(n, 3 * n);
    const probe::Emitted kernel = emit_from(covariance);
    const oracle::Basis basis = oracle::of_covariance(covariance);
    check_both_ways(kernel, basis);
    CHECK(kernel.forward == probe::rounded(basis));
  }
}

TEST_CASE("a covariance folds if it is symmetric about its centre, stationary or not") {
  for (const int n : {7, 8}) {
    const probe::Matrix lopsided = measured(n, 20);
    probe::Matrix covariance = lopsided;
    for (int k = 0; k < n * n; ++k)
      covariance[k / n][k % n] += lopsided[n - 1 - k / n][n - 1 - k % n];
    const probe::Emitted kernel = emit_from(covariance);
    check_both_ways(kernel, oracle::of_covariance(covariance));
    CHECK(probe::banner_figure(kernel.header, fmt::format("forward{}", n)) == (n == 7 ? 31 : 40));
  }
}

TEST_CASE("an AR(1) source has one matrix, whether --rho, --ar or a file gives it") {
  const probe::Matrix wanted = probe::emit(5, "--rho 0.95").forward;
  CHECK(probe::emit(5, "--ar 0.95").forward == wanted);
  CHECK(probe::emit(5, "--ar 0.95,1e-40 --form fast").forward == wanted);
  CHECK(emit_from("1 0.95 0.9025 0.857375 0.81450625", 5).forward == wanted);
  CHECK(emit_from("16 -8 4 -2 1 -0.5", 6).forward == probe::emit(6, "--rho -0.5").forward);
}

TEST_CASE("rows that start with zeros have their first other entry positive") {
  const probe::Matrix split{
      {2, 1, 0, 0, 0}, {1, 3, 0, 0, 0}, {0, 0, 9, -2, 1}, {0, 0, -2, 5, 1}, {0, 0, 1, 1, 1}};
  check_both_ways(emit_from(split), oracle::of_covariance(split));
  CHECK(emit_from(diagonal_matrix({1, 3, 2})).forward ==
        probe::Matrix{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}});
}

TEST_CASE("white noise and a constant signal get the DCT-II, and the banner says why") {
  for (const auto& [lags, outputs] :
       {std::pair("3 0 0 0 0 0 0", "outputs 0 to 6."), {"2 2 2 2 2 2 2", "outputs 1 to 6."}}) {
    const probe::Emitted kernel = emit_from(lags, 7);
    CHECK(probe::error(kernel.forward, probe::closed_form("dct-ii", 7)) <= 4e-15);
    CHECK_THAT(kernel.header, Catch::Contains("Equal variances") && Catch::Contains(outputs));
  }
  CHECK_THAT(probe::emit(4, "--ar 1.2,-0.8").header, !Catch::Contains("Equal variances"));
}

TEST_CASE("equal variances take the rows nearest to the DCT-II's, in their order") {
  const double h = std::sqrt(0.5);
  // The first two samples: cosine 2, (1, −2, 1)/√6, has the longest projection, and then cosine 0
  // has 3/5 of its squared length left, where cosine 1 has 2/5.
  const double fifth = std::sqrt(0.2);
  CHECK(probe::error(emit_from(diagonal_matrix({2, 2, 1})).forward,
                     {{2 * fifth, fifth, 0}, {fifth, -2 * fifth, 0}, {0, 0, 1}}) <= 4e-15);
  // Each variance belongs to both parities. Cosines 2 and 3 are nearest to the inner samples' rows.
  CHECK(probe::error(emit_from(diagonal_matrix({1, 2, 2, 1})).forward,
                     {{0, h, h, 0}, {0, h, -h, 0}, {h, 0, 0, h}, {h, 0, 0, -h}}) <= 4e-15);
}

TEST_CASE("singular and block-diagonal covariances are decorrelated all the same") {
  const probe::Matrix signal{{3}, {0}, {-1}, {4}, {1}, {-3}};
  const probe::Matrix rank_one = xklt::times_transposed(signal, signal);
  check_decorrelates(emit_from(rank_one).forward, rank_one, {36, 0, 0, 0, 0, 0});
  probe::Matrix pairs = diagonal_matrix({2, 2, 2, 2, 2, 2, 3});
  for (const int k : {0, 2, 4}) pairs[k][k + 1] = pairs[k + 1][k] = 1;
  check_decorrelates(emit_from(pairs).forward, pairs, {3, 3, 3, 3, 1, 1, 1});
}

TEST_CASE("variances are told apart down to 1e-30 of the weakest sample's") {
  // To first order, the rows of I + εK are those of K.
  const probe::Matrix sines = probe::closed_form("dst-i", 6);
  CHECK(probe::error(emit_from("1 1e-28 0 0 0 0", 6).forward, sines) <= 4e-15);
  CHECK(probe::error(emit_from("1e-200 1e-228 0 0 0 0", 6).forward, sines) <= 4e-15);
  CHECK(probe::error(emit_from("1 1e-32 0 0 0 0", 6).forward, probe::closed_form("dct-ii", 6)) <=
        4e-15);
  CHECK(emit_from("1e-40 0 0\n0 1e40 0\n0 0 2e-40", 3).forward ==
        probe::Matrix{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}});
}

TEST_CASE("the cheaper kernels and after-dct follow where the parities do not alternate") {
  const std::string source = "--ar 1.25,-0.875 ";
  const oracle::Basis basis = oracle::of_autoregression(16, {1.25, -0.875});
  const probe::Matrix exact = probe::rounded(basis);
  const auto is_symmetric = [&](int m) { return exact[m].back() > 0; };
  REQUIRE((!is_symmetric(0) || is_symmetric(1) || !is_symmetric(2)));
  CHECK(probe::error(probe::emit(16, source + "--outputs 3", 3).forward, basis, 3) <= 4e-15);

  probe::Matrix scaled = probe::emit(16, source + "--scaled").forward;
  for (auto& row : scaled) {
    const double length = std::sqrt(xklt::dot(row, row));
    for (double& entry : row) entry /= length;
  }
  CHECK(probe::error(scaled, basis) <= 4e-15);

  for (const std::string from : {"dct-ii", "dst-vii"}) {
    const probe::Matrix correction =
        probe::emit(16, fmt::format("{}--from {}", source, from)).forward;
    CHECK(probe::error(probe::product(correction, probe::closed_form(from, 16)), basis) <= 4e-15);
  }
  const probe::Emitted rough =
      probe::emit(8, "--ar 0.875,0.0625 --form after-dct --tolerance 0.05");
  CHECK(probe::banner_figure(rough.header, "forward8") < 32);
  CHECK(probe::distance(probe::product(rough.forward, probe::closed_form("dct-ii", 8)),
                        probe::rounded(oracle::of_autoregression(8, {0.875, 0.0625}))) <= 0.05);
}

TEST_CASE("a block takes its own source in each direction, also in vectors") {
  const shell::Folder folder;
  const probe::Matrix covariance = measured(8, 30);
  folder.write("v.txt", exact_text(covariance));
  folder.check("xklt generate --block 8x8 --ar-h 0.125,-0.875 --covariance-v v.txt -o .");
  folder.write("main.cpp", R"(
    #include <cstdio>
    #include "klt.hpp"
    template <class T> void show(int k) {
      T x[64] = {};
      x[k] = 1;
      klt::forward8x8(x, 8, x, 8);
      for (T y : x) std::printf("%.17g ", double(y));
      klt::inverse8x8(x, 8, x, 8);
      std::printf("%.17g ", double(x[k]));
    }
    int main() { for (int k = 0; k < 64; ++k) show<float>(k), show<double>(k); }
)");
  std::istringstream numbers(folder.check("clang++ -std=c++17 -march=native main.cpp && ./a.out"));
  const oracle::Basis along = oracle::of_autoregression(8, {0.125, -0.875});
  const oracle::Basis down = oracle::of_covariance(covariance);
  for (int k = 0; k < 64; ++k) {
    for (const double limit : {1e-6, 4e-15}) {
      for (int m = 0; m <= 64; ++m) {
        double found = NAN;
        numbers >> found;
        const long double wanted = m == 64 ? 1 : down(m / 8, k / 8) * along(m % 8, k % 8);
        REQUIRE(std::fabs(found - wanted) <= limit);
      }
    }
  }
}
