// Floating-point blocks in the vector types of GCC and clang.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "emit/render.hpp"
#include "emit/request.hpp"

namespace xklt {

/// A shape with the kernels of its two directions.
struct FloatBlock {
  std::string tag;
  const Kernel& rows;
  const Kernel& columns;
};

/// Whether a block of floats or doubles, by their `bits`, is made of whole squares of 128-bit
/// vectors.
bool fills_vectors(const FloatBlock& block, int bits);

/// The fields of one direction of a 1-D kernel in C, on values of the named vector type.
using VectorKernel =
    std::function<Fields(const Kernel&, bool forward, int bits, const std::string&)>;

/// Adds the fields of float_vectors.mustache.
void add_vector_fields(Fields& fields, const Request& request,
                       const std::vector<FloatBlock>& blocks, const VectorKernel& vector_kernel);

}  // namespace xklt
