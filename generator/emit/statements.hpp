// The body of a kernel, as lines of source.
#pragma once

#include <string>

#include "graph/graph.hpp"

namespace xklt {

enum class Dialect {
  cpp,      ///< Operators on a type V, with strided pointers.
  c_float,  ///< The same on float, with the declarations first,
  c_double,
  highway,  ///< Highway's functions, with the callables `load` and `store`.
};

/// Reads `in` and writes `out`. Literals are k[i], and members belong to c. In C, `vector` may name
/// a vector type for the values.
std::string statements(const Graph& graph, Dialect dialect, char in, char out,
                       const std::string& vector = "");

}  // namespace xklt
