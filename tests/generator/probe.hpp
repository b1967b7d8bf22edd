// Compiles emitted kernels as a user would, and reads off their matrices.
#pragma once

#include <string>
#include <vector>

#include "graph/kernel.hpp"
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
  std::string setup = {};  ///< Runs first, and may read `rho` and `last`.
};

/// The matrix of each call, for each of `rhos` in turn, with `last` from `lasts` if there are any.
/// An output that a call does not write is NaN. The source file that `compiler` gets is C and C++
/// alike, and includes every header in the folder.
std::vector<Matrix> matrices(const shell::Folder& folder, const std::string& compiler,
                             const std::vector<Call>& calls, const std::vector<double>& rhos = {0},
                             std::vector<double> lasts = {});

/// The kernels of one length from `xklt generate` with these flags, in double.
struct Emitted {
  std::string header;
  Matrix forward;
  Matrix inverse;
};

Emitted emit(int n, const std::string& flags, int outputs = 0);

/// The matrix of a graph of literals, with the roundings of a kernel in double.
Matrix matrix_of(const xklt::Graph& graph);

/// The preset kinds[kind].
xklt::Source source(int n, int kind, const xklt::Rational& rho);

/// The orthonormal transform of this name, such as "dst-vii", from its closed form.
Matrix closed_form(const std::string& name, int n);

Matrix product(const Matrix& a, const Matrix& b);

/// ‖a − b‖₂, by power iteration.
double distance(Matrix a, const Matrix& b);

Matrix transposed(const Matrix& a);
Matrix rounded(const oracle::Basis& basis);

/// The largest difference between an entry of `a` and the basis, whose first `rows` it must have,
/// or else all. NaN and a wrong shape count as infinite.
double error(const Matrix& a, const oracle::Basis& basis, std::size_t rows = 0);
double error(const Matrix& a, const Matrix& b);

/// What the banner gives after "forward8: " and the like.
double banner_figure(const std::string& header, const std::string& label);

}  // namespace probe
