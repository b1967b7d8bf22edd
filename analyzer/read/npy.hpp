// NumPy's NPY, versions 1 to 3: a Python dictionary, then the elements.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "read/input.hpp"

namespace analyzer {

struct Type {
  char kind;  ///< b, i, u or f.
  std::size_t bytes;
  bool big_endian;
};

/// The stride is in elements.
struct Axis {
  std::uint64_t length = 1;
  std::uint64_t stride = 0;
};

struct Array {
  Type type;
  std::vector<Axis> axes;
  std::string data;

  double operator[](std::uint64_t index) const;
};

Array read_array(Input& input);

}  // namespace analyzer
