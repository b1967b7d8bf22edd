// The tree of an expression in the notation of notation.hpp.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xklt {

struct Syntax {
  enum class Shape {
    number,  ///< `text`, such as "12" or "1.5e-9".
    name,    ///< `text`, with its index as the one part if it has one.
    sign,    ///< `text` is an operator or a comma.
    chain,   ///< Operands, and the signs between or before them.
    group,   ///< Parentheses round the one part.
    call,    ///< A name and a group.
    product,
    quotient,
    power,
  };

  Shape shape;
  std::string text = {};
  std::vector<Syntax> parts = {};
};

Syntax parse_syntax(std::string_view source);

inline bool is_call_of(const Syntax& node, std::string_view function) {
  return node.shape == Syntax::Shape::call && node.parts[0].text == function;
}

}  // namespace xklt
