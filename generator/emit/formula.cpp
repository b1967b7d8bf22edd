#include "emit/formula.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <tuple>
#include <utility>

#include "derive/fold.hpp"

namespace xklt {
namespace {

using GiNaC::ex;
using GiNaC::ex_to;
using GiNaC::is_a;
using GiNaC::numeric;
using Op = Formula::Op;

Formula leaf(Op op, const ex& value) {
  std::ostringstream text;
  text << value;
  return {op, text.str()};
}

Formula joined(Op op, std::vector<Formula> operands) {
  if (operands.empty()) return {Op::integer, "1"};
  return operands.size() == 1 ? operands[0] : Formula{op, "", std::move(operands)};
}

/// coefficient × factors
struct Monomial {
  numeric coefficient = 1;
  std::vector<ex> factors;
};

std::vector<Monomial> sorted_terms(const ex& sum);

/// Of the two signs that GiNaC may give a sum inside a product, takes the one that starts with +.
Monomial monomial(const ex& term) {
  Monomial result;
  for (const ex& factor :
       is_a<GiNaC::mul>(term) ? GiNaC::exvector(term.begin(), term.end()) : GiNaC::exvector{term}) {
    const bool is_power = is_a<GiNaC::power>(factor);
    const ex base = is_power ? factor.op(0) : factor;
    const ex exponent = is_power ? factor.op(1) : 1;
    if (is_a<numeric>(factor)) {
      result.coefficient *= ex_to<numeric>(factor);
    } else if (is_a<GiNaC::add>(base) && exponent.info(GiNaC::info_flags::integer) &&
               sorted_terms(base)[0].coefficient.is_negative()) {
      if (exponent.info(GiNaC::info_flags::odd)) result.coefficient *= -1;
      result.factors.push_back(is_power ? ex(GiNaC::power(-base, exponent).hold()) : -base);
    } else {
      result.factors.push_back(factor);
    }
  }
  return result;
}

Formula raised(const ex& base, const numeric& exponent) {
  if (exponent.denom() == 2) {
    const Formula root{Op::call, "sqrt", {formula(base)}};
    return exponent.numer() == 1 ? root : Formula{Op::power, "", {root, formula(exponent * 2)}};
  }
  return exponent == 1 ? formula(base) : Formula{Op::power, "", {formula(base), formula(exponent)}};
}

/// Numbers, then names, sums and functions, with z last.
Formula product_of(std::vector<Formula> factors) {
  const auto rank = [](const Formula& factor) {
    const Formula& base = factor.op == Op::power ? factor.operands[0] : factor;
    return std::tuple(base.text == "z", base.op, python_text(factor));
  };
  std::ranges::sort(factors, {}, rank);
  return joined(Op::product, std::move(factors));
}

Formula term_formula(const Monomial& term) {
  const numeric size = GiNaC::abs(term.coefficient);
  std::vector<Formula> above;
  std::vector<Formula> below;
  if (size.numer() != 1) above.push_back(leaf(Op::integer, size.numer()));
  if (size.denom() != 1) below.push_back(leaf(Op::integer, size.denom()));
  for (const ex& factor : term.factors) {
    const bool is_power = is_a<GiNaC::power>(factor);
    const numeric exponent = is_power ? ex_to<numeric>(factor.op(1)) : 1;
    (exponent.is_negative() ? below : above)
        .push_back(raised(is_power ? factor.op(0) : factor, GiNaC::abs(exponent)));
  }
  Formula result = product_of(above);
  if (!below.empty()) result = {Op::quotient, "", {result, product_of(below)}};
  return term.coefficient.is_negative() ? Formula{Op::negation, "", {result}} : result;
}

std::vector<Monomial> sorted_terms(const ex& sum) {
  const auto rank = [](const Monomial& term) {
    int z_degree = 0;
    double degree = 0;
    for (const ex& factor : term.factors) {
      const bool is_power = is_a<GiNaC::power>(factor);
      const double exponent = is_power ? ex_to<numeric>(factor.op(1)).to_double() : 1;
      const ex base = is_power ? factor.op(0) : factor;
      if (base.is_equal(z_symbol())) z_degree = static_cast<int>(exponent);
      degree += std::fabs(exponent) + (base.is_equal(GiNaC::Pi) ? 1 : 0);
    }
    const std::string text = python_text(term_formula({1, term.factors}));
    return std::tuple(-z_degree, degree, !text.starts_with("rho"), text);
  };
  std::vector<std::pair<decltype(rank({})), Monomial>> ranked;
  for (const ex& term : sum) ranked.emplace_back(rank(monomial(term)), monomial(term));
  std::ranges::sort(
      ranked, {}, [](const auto& entry) -> const auto& { return entry.first; });
  std::vector<Monomial> terms;
  terms.reserve(ranked.size());
  for (auto& entry : ranked) terms.push_back(std::move(entry.second));
  return terms;
}

Formula sum_of(const std::vector<Monomial>& terms) {
  const auto is_fraction = [](const Monomial& term) { return !term.coefficient.is_integer(); };
  const auto has_z = [](const Monomial& term) {
    return std::ranges::any_of(term.factors, [](const ex& f) { return f.has(z_symbol()); });
  };
  const bool gather =
      std::ranges::count_if(terms, is_fraction) > 1 && std::ranges::none_of(terms, has_z);
  std::vector<Formula> parts;
  std::vector<Monomial> fractions;
  numeric denominator = 1;
  for (const Monomial& term : terms) {
    if (gather && is_fraction(term)) {
      fractions.push_back(term);
      denominator = GiNaC::lcm(denominator, term.coefficient.denom());
    } else {
      parts.push_back(term_formula(term));
    }
  }
  if (gather) {
    const bool negative = fractions[0].coefficient.is_negative();
    for (Monomial& term : fractions) term.coefficient *= negative ? -denominator : denominator;
    const Formula fraction{Op::quotient, "", {sum_of(fractions), leaf(Op::integer, denominator)}};
    parts.push_back(negative ? Formula{Op::negation, "", {fraction}} : fraction);
  }
  return joined(Op::sum, std::move(parts));
}

/// The syntax of a line of text: C if there is a scope for its functions, and Python if not.
struct Infix {
  const std::string* c_scope;

  [[nodiscard]] std::string operand(const Formula& f, Op weakest_bare) const {
    const auto strength = [&](Op op) {
      if (op == Op::sum || op == Op::negation) return 0;
      if (op == Op::product || op == Op::quotient) return 1;
      return op == Op::power ? (c_scope != nullptr ? 1 : 2) : 3;
    };
    const int needed = weakest_bare == Op::power ? 2 : strength(weakest_bare);
    return strength(f.op) >= needed ? text(f) : "(" + text(f) + ")";
  }

  [[nodiscard]] std::string product(const std::vector<Formula>& factors) const {
    std::string result;
    for (const Formula& factor : factors) {
      result += (result.empty() ? "" : c_scope != nullptr ? " * " : "*");
      result += operand(factor, Op::product);
    }
    return result;
  }

  [[nodiscard]] std::string text(const Formula& f) const {
    const bool c = c_scope != nullptr;
    const auto& args = f.operands;
    switch (f.op) {
      case Op::integer: return f.text;
      case Op::symbol: return c && f.text == "pi" ? "3.14159265358979323846" : f.text;
      case Op::negation: return "-" + operand(args[0], Op::product);
      case Op::call: return (c ? *c_scope : "") + f.text + "(" + text(args[0]) + ")";
      case Op::product: return product(args);
      case Op::quotient:
        return operand(args[0], Op::product) + (c && args[0].op == Op::integer ? ".0" : "") +
               (c ? " / " : "/") + operand(args[1], Op::power);
      case Op::power:
        if (c) return product(std::vector(std::stoi(args[1].text), args[0]));
        return operand(args[0], Op::call) + "**" + operand(args[1], Op::call);
      case Op::sum: break;
    }
    std::string result = text(args[0]);
    for (auto term = args.begin() + 1; term != args.end(); ++term) {
      result += term->op == Op::negation ? " - " + text(*term).substr(1) : " + " + text(*term);
    }
    return result;
  }
};

}  // namespace

Formula formula(const ex& expression) {
  if (expression.is_zero()) return {Op::integer, "0"};
  if (expression.is_equal(GiNaC::Pi)) return {Op::symbol, "pi"};
  if (is_a<GiNaC::symbol>(expression)) return leaf(Op::symbol, expression);
  if (is_a<GiNaC::add>(expression)) return sum_of(sorted_terms(expression));
  if (is_a<GiNaC::function>(expression)) {
    return {Op::call, ex_to<GiNaC::function>(expression).get_name(), {formula(expression.op(0))}};
  }
  return term_formula(monomial(expression));
}

std::string python_text(const Formula& formula) { return Infix{nullptr}.text(formula); }

std::string c_text(const Formula& formula, const std::string& scope) {
  return Infix{&scope}.text(formula);
}

}  // namespace xklt
