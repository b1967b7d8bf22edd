// The numbers of a covariance file, each with the rounding that it may have been through.
#pragma once

#include <string>

#include "derive/number.hpp"

namespace xklt {

struct Place {
  std::string number;  ///< As the file has it.
  std::size_t line;
  std::size_t column;

  /// Such as "0.5 in line 2, column 3".
  [[nodiscard]] std::string text() const;
};

/// A square matrix, or one row.
struct Printed {
  MatrixOf<Rational> values;
  MatrixOf<Rational> slack;  ///< How far each value may lie from the one that was meant. Positive.
  MatrixOf<Place> places;
};

/// One column comes as one row. Throws std::runtime_error, which names the cause but not the file.
Printed read_printed(const std::string& path);

}  // namespace xklt
