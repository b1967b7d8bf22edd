// All that `xklt inspect` knows of one transform. Every expression is text that SymPy reads, and
// every number a decimal; text that does not apply is empty.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "derive/galois.hpp"
#include "emit/request.hpp"
#include "factor/lifting.hpp"

namespace xklt {

using Texts = std::vector<std::string>;

/// Polynomials in ν are expanded, and Galois groups sought, up to this degree.
inline constexpr int largest_studied_degree = 16;

struct Subject {
  Transform transform;
  KernelOptions options;
  Arithmetic arithmetic;
  int extra_bits;
  int digits;
  bool in_nu;          ///< Adds the polynomials in the paper's variable.
  bool global_names;   ///< Otherwise, each polynomial's solution uses the same few letters.
  int largest_matrix;  ///< The entries of larger ones are not worked out.
};

struct Named {
  std::string name;
  std::string value;
};

/// A root has the name of its output: z3, or z4_3 in an inner transform of length 4. Without a ρ,
/// that is its output for ρ ≥ 0.
struct Root {
  std::string name;
  int output;
  std::string radical = {};
  std::string real_form = {};  ///< The same root by trigonometry, where that differs.
  std::string value = {};
  std::string frequency = {};
  std::string nu = {};
  std::string variance = {};
};

/// The proof that a polynomial has no solution in radicals.
struct Obstruction {
  std::vector<Named> at;  ///< The values that it gives to open parameters.
  std::string polynomial;
  std::vector<Reduction> reductions;
};

/// A block's polynomial, or one of its factors once the ends have values.
struct Solution {
  std::string polynomial;
  std::vector<int> places;      ///< Among the block's roots.
  bool irreducible = true;      ///< False where that is not known.
  std::string in_squares = {};  ///< The polynomial in t = z², where the radicals are those of that.
  std::vector<Named> definitions = {};
  std::vector<Named> real_definitions = {};
  std::optional<Obstruction> obstruction = {};
};

struct SolvedBlock {
  Block block;
  Texts diagonal = {};
  Texts beside = {};
  MatrixOf<std::string> entries = {};  ///< Of a covariance's block that has radicals.
  std::string polynomial = {};         ///< Empty for any other block of a covariance.
  std::string polynomial_in_nu = {};
  std::vector<Solution> solutions = {};
  std::vector<Root> roots = {};  ///< Falling.
};

/// G(φ) = (cos φ, sin φ; −sin φ, cos φ), or that with its second row negated.
struct PlaneRotation {
  bool reflects;
  std::string tangent;  ///< tan 2φ; empty where φ has no such form.
  std::string range;    ///< What settles φ, or else its exact value.
  std::string angle;
};

/// A factor's matrix. Row i is signs[i] × `row` at z = roots[i], scaled to unit length. `row` may
/// use the polynomials p0, p1, … and the function f. Where it is empty, the matrix is the identity,
/// unless the source is a covariance, whose rows have no such formula.
struct StageMatrix {
  Factor factor;
  Texts roots = {};
  std::vector<int> signs = {};
  Texts row = {};
  Texts weight_row = {};  ///< f(x) is entry `weight_place` of this, scaled to unit length.
  int weight_place = 0;
  /// If there are any: the row is these outputs of the transform `from` of that vector.
  std::vector<int> from_outputs = {};
  std::optional<PlaneRotation> rotation = {};
  MatrixOf<std::string> entries = {};
};

struct GainRow {
  std::string rho, klt, dct, difference;  ///< A gain is empty if it is infinite.
};

/// A plane rotation that --tolerance leaves of a correction, on two values of the whole signal.
struct KeptRotation {
  std::string name;
  int first;
  int second;
  std::string angle;
};

/// The kernel that `xklt generate` prints for the same flags.
struct KernelFacts {
  Cost forward = {};  ///< For lifting: an addition for each lift, and its products.
  Cost inverse = {};
  int outputs = 0;
  std::string error = {};  ///< The figure of the banner, which depends on the arithmetic.
  Texts scales = {};
  MatrixOf<std::string> table = {};  ///< Of fixed point.
  std::optional<LiftingCost> lifting = {};
  std::vector<KeptRotation> rotations = {};  ///< In the order in which they act.
};

struct Inspection {
  Subject subject;
  std::string rho = {};
  Texts ends = {};                        ///< The corners of K. Those that follow ρ have its sign.
  std::string p1 = {};                    ///< The polynomial from which the recurrence starts.
  MatrixOf<std::string> covariance = {};  ///< One row of autocovariances, if it is stationary.
  std::vector<SolvedBlock> blocks = {};
  std::vector<SolvedBlock> inner_blocks = {};  ///< Whose roots the stages need too.
  MatrixOf<std::string> whole = {};  ///< The exact transform, if it is bound and short enough.
  Factorization product = {};
  std::vector<StageMatrix> matrices = {};  ///< Each once, in the order of use.
  KernelFacts kernel = {};
  std::vector<GainRow> gains = {};  ///< At the given ρ, or else at a few. None for free ends.
};

Inspection examine(const Subject& subject);

/// The precision that leaves every printed digit right.
int working_precision(const Subject& subject);

/// To the subject's significant digits, as "0.0123" or "1.23e-9". Rounding noise becomes "0".
std::string decimal(const Real& value, const Subject& subject);

/// To `count` digits, for a value that is never noise, however small.
std::string significant(const Real& value, int count);

/// The name of the root behind a row of a basis, in the view of the source `outer`.
std::string root_name(const Source& outer, const Block& basis, int row);

/// Fills `matrices` from `product`.
void examine_stages(Inspection& inspection);

KernelFacts examine_kernel(const Subject& subject, const Truncation& stages);

MatrixOf<std::string> decimal_entries(const Matrix& matrix, const Subject& subject);

std::string polynomial_text(const Residues& polynomial);

}  // namespace xklt
