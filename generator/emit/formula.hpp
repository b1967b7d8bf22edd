// Expressions in one fixed shape. GiNaC's own order of terms changes from run to run.
#pragma once

#include <string>
#include <vector>

namespace GiNaC {
class ex;
}

namespace xklt {

struct Formula {
  enum class Op {
    integer,   ///< `text`, never negative.
    symbol,    ///< `text`; "pi" is π.
    negation,  ///< Of the one operand.
    sum,       ///< A difference has negations among its operands.
    product,
    quotient,
    power,  ///< Base and exponent.
    call,   ///< `text`, such as "sqrt" or "cos", of the one operand.
  };

  Op op;
  std::string text = {};
  std::vector<Formula> operands = {};
};

/// Sums go by falling powers of z and then by rising degree, and their fractions are gathered.
Formula formula(const GiNaC::ex& expression);

/// In Python's syntax, which SymPy reads.
std::string python_text(const Formula& formula);

/// A C expression in double. `scope` goes before each function: "std::" or nothing.
std::string c_text(const Formula& formula, const std::string& scope);

}  // namespace xklt
