// What `xklt generate` was asked for, once it is known to make sense.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "graph/kernel.hpp"

namespace xklt {

enum class Language { cpp, c };
enum class Arithmetic { floating, fixed, lifting };

/// A separable 2-D transform, as wide as `horizontal` is long.
struct Shape {
  Transform horizontal;
  Transform vertical;

  [[nodiscard]] std::string tag() const {
    return std::to_string(horizontal.source.n) + "x" + std::to_string(vertical.source.n);
  }
};

struct Request {
  std::string name;
  Language language;
  Arithmetic arithmetic;
  std::vector<Transform> transforms;  ///< Each once, those of the shapes included.
  std::vector<Shape> shapes;
  KernelOptions options;
  int extra_bits;                  ///< Of a fixed-point table.
  std::set<std::string> variants;  ///< The instruction sets of fixed-point blocks, beside C.
  std::string command;  ///< Remakes the files in the current folder. Safe in any comment.
};

struct File {
  std::string name;
  std::string text;
};

}  // namespace xklt
