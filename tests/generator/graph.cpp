#include "support/catch.hpp"

#include "factor/bind.hpp"
#include "graph/kernel.hpp"
#include "probe.hpp"

using namespace xklt;

namespace {

/// The matrix of a graph of literals, with the roundings of a kernel in double.
probe::Matrix matrix_of(const Graph& graph) {
  probe::Matrix values = identity<double>(graph.inputs);
  for (std::size_t i = graph.inputs; i < graph.nodes.size(); ++i) {
    std::vector<double> sum(graph.inputs);
    for (const Term& term : summation_order(graph.nodes[i])) {
      const double factor = cln::double_approx(weight(graph, term));
      for (int k = 0; k < graph.inputs; ++k) sum[k] += factor * values[term.node][k];
    }
    values.push_back(sum);
  }
  probe::Matrix rows;
  for (const int output : graph.outputs) rows.push_back(values[output]);
  return rows;
}

int operations(int n, const std::optional<Rational>& rho, Form form = Form::fast) {
  const Kernel kernel = make_kernel({n, Kind::stationary, rho}, {form});
  return std::max(cost(kernel.forward).total(), cost(kernel.inverse).total());
}

}  // namespace

TEST_CASE("the longest graphs are the eigenvectors, and their transposes invert them") {
  for (const auto& [n, kind, form, quarters] : {std::tuple(256, 0, Form::fast, 4),
                                                {255, 0, Form::paper, -3},
                                                {256, 1, Form::paper, 0},
                                                {254, 0, Form::paper, 4},
                                                {97, 2, Form::fast, -4},
                                                {127, 0, Form::fast, 0}}) {
    CAPTURE(n, kind, form, quarters);
    const Kernel kernel = make_kernel({n, Kind(kind), Rational(quarters) / 4}, {form});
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
        const Factorization product = factor(n, Kind(kind), form, Rational(-3) / 4);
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
