// The fields of a block that runs its 1-D kernels along the rows and then down the columns.
#pragma once

#include <string>

#include "emit/render.hpp"
#include "emit/request.hpp"

namespace xklt {

/// How a header spells its values, and what stands before and after a name such as "forward8".
struct KernelNames {
  std::string value_type;
  std::string before;
  std::string after;
};

/// What forward_loops.mustache and inverse_loops.mustache need. The rows keep `kept` coefficients.
inline Fields block_fields(const Shape& shape, int kept, const KernelNames& names) {
  Fields fields("tag", shape.tag());
  fields.set("horizontal", shape.horizontal.tag());
  fields.set("vertical", shape.vertical.tag());
  fields.set("width", std::to_string(shape.horizontal.source.n));
  fields.set("height", std::to_string(shape.vertical.source.n));
  fields.set("kept", std::to_string(kept));
  fields.set("value_type", names.value_type);
  fields.set("before", names.before);
  fields.set("after", names.after);
  return fields;
}

}  // namespace xklt
