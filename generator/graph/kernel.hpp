// The whole way from a transform to the graphs of its two kernels.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "factor/truncate.hpp"
#include "graph/graph.hpp"
#include "graph/lower.hpp"

namespace xklt {

struct Transform {
  Source source;
  std::string suffix = {};                    ///< Of its emitted names: "", "_h" or "_v".
  NamedTransform from = named_transforms[0];  ///< What its input is, in Form::after_dct.

  [[nodiscard]] std::string tag() const { return std::to_string(source.n) + suffix; }

  /// Its direction, as words to end a heading with.
  [[nodiscard]] const char* along() const {
    return suffix.empty() ? "" : suffix == "_h" ? ", along rows" : ", along columns";
  }
};

struct KernelOptions {
  Form form = Form::fast;
  std::optional<int> outputs = {};       ///< Only the first so many.
  bool scaled = false;                   ///< Needs a bound source.
  std::optional<double> tolerance = {};  ///< Needs a bound source.
};

struct Kernel {
  Transform transform;
  Graph forward;
  Graph inverse;  ///< The transpose, over the same constants.
  std::vector<Table> tables = {};
  std::vector<Real> scales = {};  ///< Empty unless scaled.
  double error = 0;               ///< From the exact matrix, in the spectral norm.
};

/// The stages of the kernel, bound unless the source has open parameters.
Truncation choose_stages(const Transform& transform, const KernelOptions& options);

/// The open parameters of a source become those of its kernel's tables.
Kernel make_kernel(const Transform& transform, const KernelOptions& options);
Kernel make_kernel(const Transform& transform, const KernelOptions& options,
                   const Truncation& chosen);

}  // namespace xklt
