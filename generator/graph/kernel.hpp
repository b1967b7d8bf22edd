// The whole way from a transform to the graphs of its two kernels.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "factor/forms.hpp"
#include "graph/graph.hpp"
#include "graph/lower.hpp"

namespace xklt {

struct Transform {
  int n;
  Kind kind;
  std::optional<Rational> rho;  ///< Without one, ρ stays a parameter.
  std::string suffix = {};      ///< Of its emitted names: "", "_h" or "_v".

  [[nodiscard]] std::string tag() const { return std::to_string(n) + suffix; }
};

struct KernelOptions {
  Form form = Form::fast;
  std::optional<int> outputs = {};       ///< Only the first so many.
  bool scaled = false;                   ///< Needs a ρ.
  std::optional<double> tolerance = {};  ///< Needs a ρ.
};

struct Kernel {
  Transform transform;
  Graph forward;
  Graph inverse;  ///< The transpose, over the same constants.
  std::vector<Table> tables = {};
  std::vector<Real> scales = {};  ///< Empty unless scaled.
  double error = 0;               ///< From the exact matrix, in the spectral norm.
};

Kernel make_kernel(const Transform& transform, const KernelOptions& options);

}  // namespace xklt
