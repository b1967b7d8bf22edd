// Sources with free ends, against the oracle, closed forms, FFTW and libaom.
#include <fftw3.h>
#include <fmt/format.h>

#include <cmath>
#include <map>

#include "by_cmake.hpp"
#include "cli/arguments.hpp"
#include "probe.hpp"
#include "support/catch.hpp"

using namespace xklt;

namespace {

Source with_ends(int n, const std::string& ends) {
  const auto [first, last] = parse_ends("--ends", ends);
  return {n, {first}, {last}};
}

probe::Matrix forward_matrix(const Source& source, Form form = Form::fast) {
  return probe::matrix_of(make_kernel({source}, {form}).forward);
}

const std::map<std::string, std::string> named_ends{
    {"dct-ii", "1,1"},  {"dct-viii", "1,0"}, {"dct-iv", "1,-1"},
    {"dst-vii", "0,1"}, {"dst-i", "0,0"},    {"dst-v", "0,-1"},
    {"dst-iv", "-1,1"}, {"dst-vi", "-1,0"},  {"dst-ii", "-1,-1"}};

/// The matrix of an emitted 1-D kernel.
probe::Matrix matrix_of_call(int n, void (*kernel)(const double*, std::ptrdiff_t, double*,
                                                   std::ptrdiff_t)) {
  probe::Matrix columns = identity<double>(n);
  for (auto& column : columns) kernel(column.data(), 1, column.data(), 1);
  return probe::transposed(columns);
}

}  // namespace

TEST_CASE("kernels are the eigenvectors for ends at and next to -1, 0 and 1") {
  const std::vector<std::string> grid{"-1",  "-0.999999999999", "-0.7", "-1e-12", "0", "1e-12",
                                      "0.7", "0.999999999999",  "1"};
  for (const std::string& first : grid) {
    for (const std::string& last : grid) {
      for (const int n : {1, 2, 3, 4, 5, 7, 8, 9, 12}) {
        const auto basis = oracle::precise_basis(n, {std::stold(first), std::stold(last)});
        for (const Form form : {Form::fast, Form::paper}) {
          CAPTURE(n, first, last, form);
          const Kernel kernel =
              make_kernel({with_ends(n, fmt::format("{},{}", first, last))}, {form});
          CHECK(probe::error(probe::matrix_of(kernel.forward), basis) < 4e-15);
          CHECK(probe::error(probe::transposed(probe::matrix_of(kernel.inverse)), basis) < 4e-15);
        }
      }
    }
  }
}

TEST_CASE("long kernels with free ends keep the accuracy of short ones") {
  CHECK(probe::error(forward_matrix(with_ends(256, "-1,0.999999999999")),
                     oracle::precise_basis(256, {-1, 0.999999999999L})) < 4e-15);
  CHECK(probe::error(forward_matrix(with_ends(101, "-0.75,0.25"), Form::paper),
                     oracle::precise_basis(101, {-0.75L, 0.25L})) < 4e-15);
}

TEST_CASE("ends of -1, 0 and 1 give the nine named transforms, and their names") {
  for (const auto& [name, ends] : named_ends) {
    for (int n = 1; n <= 16; ++n) {
      CAPTURE(name, n);
      CHECK(probe::error(forward_matrix(with_ends(n, ends)), probe::closed_form(name, n)) < 4e-15);
    }
    CHECK(lower_case(std::string(transform_name(with_ends(8, ends)).value())) == name);
  }
  CHECK_FALSE(transform_name(with_ends(8, "1,1e-30")));
  CHECK_FALSE(transform_name(probe::source(8, 0, -1)));
}

TEST_CASE("five named transforms are FFTW's, with rows of unit length") {
  for (const auto& [name, kind] : {std::pair("dct-ii", FFTW_REDFT10),
                                   {"dct-iv", FFTW_REDFT11},
                                   {"dst-i", FFTW_RODFT00},
                                   {"dst-ii", FFTW_RODFT10},
                                   {"dst-iv", FFTW_RODFT11}}) {
    for (const int n : {2, 7, 8, 32}) {
      probe::Matrix columns = identity<double>(n);
      for (auto& column : columns) {
        fftw_plan plan = fftw_plan_r2r_1d(n, column.data(), column.data(), kind, FFTW_ESTIMATE);
        fftw_execute(plan);
        fftw_destroy_plan(plan);
      }
      probe::Matrix rows = probe::transposed(columns);
      for (auto& row : rows) {
        const double length = std::sqrt(dot(row, row));
        for (double& entry : row) entry /= length;
      }
      CAPTURE(name, n);
      CHECK(probe::error(forward_matrix(with_ends(n, named_ends.at(name))), rows) < 4e-15);
    }
  }
}

TEST_CASE("the ends -0.5 and 1 give the first row of libaom's 8-point line-graph transform") {
  std::vector<long> row;
  const probe::Emitted emitted = probe::emit(8, "--ends -0.5,1");
  for (const double entry : emitted.forward[0]) row.push_back(std::lround(32768 * entry));
  CHECK(row == std::vector<long>{2075, 5110, 7958, 10511, 12677, 14376, 15544, 16140});
}

TEST_CASE("free ends diagonalize an AR(1) block that is predicted from a noisy neighbour") {
  // With rho = 9/10 and noise of variance 1/4, the first end is rho/4 / (1 - rho^2 + 1/4).
  const int n = 8;
  const double rho = 0.9;
  probe::Matrix covariance(n);
  for (int i = 0; i < n * n; ++i) {
    covariance[i / n].push_back(std::pow(rho, std::abs(i / n - i % n)) -
                                std::pow(rho, i / n + i % n + 2) / 1.25);
  }
  const probe::Matrix w = probe::emit(n, "--ends 45/88,9/10").forward;
  const probe::Matrix outputs = probe::product(probe::product(w, covariance), probe::transposed(w));
  for (int m = 1; m < n; ++m) {
    CHECK(outputs[m][m] < outputs[m - 1][m - 1]);
    for (int k = 0; k < m; ++k) CHECK(std::fabs(outputs[m][k]) < 1e-14);
  }
}

TEST_CASE("ends that equal a preset give that preset's matrix, to the last bit") {
  for (const auto& [kind, ends] : {std::pair(0, "0.9,0.9"), {1, "0,0.9"}, {2, "0.9,0"}}) {
    for (int n = 1; n <= 10; ++n) {
      for (const Form form : {Form::fast, Form::paper}) {
        CHECK(forward_matrix(with_ends(n, ends), form) ==
              forward_matrix(probe::source(n, kind, Rational(9) / 10), form));
      }
    }
  }
}

TEST_CASE("equal ends fold, so that their kernel costs what the stationary one does") {
  CHECK(cost(make_kernel({with_ends(8, "-0.3,-3/10")}, {}).forward).total() == 40);
}

TEST_CASE("scales and fewer outputs serve free ends too") {
  const probe::Emitted some = probe::emit(8, "--ends 0.25,0.75 --outputs 3", 3);
  CHECK(probe::error(some.forward, oracle::basis(8, {0.25L, 0.75L}), 3) < 4e-15);
  const Kernel scaled = make_kernel({with_ends(8, "0.25,0.75")}, {Form::fast, {}, true});
  probe::Matrix rows = probe::matrix_of(scaled.forward);
  for (int m = 0; m < 8; ++m) {
    for (double& entry : rows[m]) entry *= cln::double_approx(scaled.scales[m]);
  }
  CHECK(probe::error(rows, oracle::basis(8, {0.25L, 0.75L})) < 4e-15);
  CHECK(cost(scaled.forward).total() == 56);
}

TEST_CASE("xklt_generate passes on the ends of lengths, of rows and of columns") {
  CHECK(probe::error(matrix_of_call(3, by_cmake::forward3), oracle::basis(3, {-0.5L, 1})) < 4e-15);
  CHECK(probe::error(matrix_of_call(2, by_cmake::forward2_h), probe::closed_form("dct-iv", 2)) <
        4e-15);
  CHECK(probe::error(matrix_of_call(4, by_cmake::forward4_v), probe::closed_form("dst-vi", 4)) <
        4e-15);
}
