// Compiles emitted kernels as a user would, and reads off their matrices.
#pragma once

#include <string>
#include <vector>

#include "support/oracle.hpp"
#include "support/shell.hpp"

namespace probe {

using Matrix = std::vector<std::vector<double>>;

inline const std::string strict = " -Wall -Wextra -Wshadow -Wconversion -pedantic -Werror ";
inline const std::vector<std::string> kinds{"stationary", "residual", "residual-reversed"};

struct Call {
  std::string type;
  int inputs;
  int outputs;
  std::string opening;     ///< The call up to its signals: "klt::forward8(c, ".
  std::string setup = {};  ///< Runs first, and may read `rho`.
};

/// The matrix of each call, for each of `rhos` in turn. The source file that `compiler` gets is C
/// and C++ alike, and includes every header in the folder.
std::vector<Matrix> matrices(const shell::Folder& folder, const std::string& compiler,
                             const std::vector<Call>& calls, const std::vector<double>& rhos = {0});

Matrix transposed(const Matrix& a);
Matrix rounded(const oracle::Basis& basis);

/// The largest difference between an entry of `a` and the basis. NaN counts as infinite.
double error(const Matrix& a, const oracle::Basis& basis);

/// What the banner gives after "forward8: " and the like.
double banner_figure(const std::string& header, const std::string& label);

}  // namespace probe
