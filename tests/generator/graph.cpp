#include "support/catch.hpp"

#include <cmath>
#include <numbers>

#include "factor/bind.hpp"
#include "graph/fft.hpp"
#include "graph/kernel.hpp"
#include "probe.hpp"

using namespace xklt;

namespace {

using probe::matrix_of;

int operations(int n, const std::optional<Rational>& rho, Form form = Form::fast) {
  const Kernel kernel = make_kernel({rho ? probe::source(n, 0, *rho) : kinds[0].source(n)}, {form});
  return std::max(cost(kernel.forward).total(), cost(kernel.inverse).total());
}

}  // namespace

TEST_CASE("the probe's error is infinite for NaN on either side, and for a missing row") {
  const probe::Matrix unit = identity<double>(2);
  CHECK(probe::error(unit, unit) == 0);
  CHECK(probe::error({{1, 0}, {0, NAN}}, unit) == INFINITY);
  CHECK(probe::error(unit, probe::Matrix{{NAN, 0}, {0, 1}}) == INFINITY);
  CHECK(probe::error({{1, 0}}, unit) == INFINITY);
}

TEST_CASE("the longest graphs are the eigenvectors, and their transposes invert them") {
  for (const auto& [n, kind, form, quarters] : {std::tuple(256, 0, Form::fast, 4),
                                                {255, 0, Form::paper, -3},
                                                {256, 1, Form::paper, 0},
                                                {254, 0, Form::paper, 4},
                                                {97, 2, Form::fast, -4},
                                                {127, 0, Form::fast, 0}}) {
    CAPTURE(n, kind, form, quarters);
    const Kernel kernel = make_kernel({probe::source(n, kind, Rational(quarters) / 4)}, {form});
    const auto basis = oracle::precise_basis(n, quarters / 4.0L, static_cast<oracle::Kind>(kind));
    CHECK(probe::error(matrix_of(kernel.forward), basis) < 4e-15);
    CHECK(probe::error(transposed(matrix_of(kernel.inverse)), basis) < 4e-15);
  }
}

TEST_CASE("the stages of each form multiply out to the transform") {
  for (int n = 1; n <= 20; ++n) {
    for (const int kind : {0, 1, 2}) {
      const auto basis = oracle::basis(n, -0.75L, static_cast<oracle::Kind>(kind));
      for (const Form form : {Form::fast, Form::paper}) {
        const Factorization product = bind(factor(probe::source(n, kind, Rational(-3) / 4), form));
        CHECK(probe::error(multiply_out(product), basis) < 4e-15);
      }
    }
  }
}

TEST_CASE("the 8-point kernel takes 40 operations each way, and the paper's module 72") {
  for (const auto& rho : {std::optional<Rational>(), {Rational(19) / 20}, {Rational(-1) / 2}}) {
    CHECK(operations(8, rho) == 40);
    CHECK(operations(8, rho, Form::paper) == 72);
  }
}

TEST_CASE("the fast form never costs more than the paper's") {
  for (int n = 1; n <= 33; ++n) {
    for (const Rational& rho : {Rational(0), Rational(9) / 10, Rational(1)}) {
      CAPTURE(n, cln::double_approx(rho));
      CHECK(operations(n, rho) <= operations(n, rho, Form::paper));
    }
  }
}

TEST_CASE("constants that repeat at the ends of the range save operations") {
  CHECK(operations(8, 1) <= 36);
  CHECK(operations(16, 1) <= 116);
  CHECK(operations(7, 0) < operations(7, Rational(1) / 2));
}

TEST_CASE("a kernel's graphs are sound, and one with a broken invariant is not") {
  const xklt::Kernel kernel = xklt::make_kernel({probe::source(7, 0, 1)}, {xklt::Form::paper});
  CHECK((is_sound(kernel.forward) && is_sound(kernel.inverse)));
  const auto is_sound_after = [&](auto damage) {
    xklt::Graph graph = kernel.forward;
    damage(graph);
    return is_sound(graph);
  };
  CHECK_FALSE(is_sound_after([](xklt::Graph& g) { g.nodes[7].terms[0].node = 7; }));
  CHECK_FALSE(is_sound_after([](xklt::Graph& g) { g.nodes[1].terms.push_back({0}); }));
  CHECK_FALSE(is_sound_after([](xklt::Graph& g) { g.constants.pop_back(); }));
  CHECK_FALSE(is_sound_after([](xklt::Graph& g) { g.constants[0].value = -1; }));
  CHECK_FALSE(is_sound_after([](xklt::Graph& g) { g.nodes.pop_back(); }));
}

TEST_CASE("a Fourier graph of any length is the transform, where a prime divides it twice too") {
  for (const int n : {1, 2, 9, 15, 18, 25, 27, 45}) {
    probe::Matrix wanted;
    for (int m = 0; m < n; ++m) {
      std::vector<double> re, im;
      for (int k = 0; k < n; ++k) {
        const double angle = 2 * std::numbers::pi * (m * k % n) / n;
        re.insert(re.end(), {std::cos(angle), -std::sin(angle)});
        im.insert(im.end(), {std::sin(angle), std::cos(angle)});
      }
      wanted.insert(wanted.end(), {re, im});
    }
    CAPTURE(n);
    CHECK(probe::error(matrix_of(dft_graph(n)), wanted) <= 1e-14);
  }
}
