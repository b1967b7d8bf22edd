// A source, and the rows of its transform, one at a time, from the phase equation.
#pragma once

#include <cassert>
#include <cstddef>

#include "generated/phase.hpp"

namespace xklt::detail {

/// The transform's rows are the eigenvectors, by rising frequency, of the n × n matrix that has
/// ones beside its diagonal, and `first` and `last`, each in [−1, 1], in its corners.
struct Source {
  std::size_t n;
  double first;
  double last;
  bool alternating;  ///< The odd samples change sign: W(−ρ) = W(ρ) diag((−1)^k).

  /// With equal ends each row is symmetric or antisymmetric.
  [[nodiscard]] bool folds() const { return first == last; }
};

/// Before the alternation, W[index, k] = amplitude · cos(ω (k + ½) − π · phase), with
/// ω = π (index + offset)/n.
struct Mode {
  long long index;
  double offset;     ///< From 0 to 1.
  double phase;      ///< From 0 to ½. With equal ends it is exactly half the offset.
  double amplitude;  ///< Gives the row unit length.
};

inline Mode mode(const Source& source, std::size_t row) {
  const auto index = static_cast<long long>(row);
  const auto [offset, phase, amplitude] =
      generated::solve_mode(static_cast<long long>(source.n), index, source.first, source.last);
  assert(row < source.n && amplitude > 0);
  return {index, offset, phase, amplitude};
}

/// W[row, k].
inline double entry(const Source& source, const Mode& row, std::size_t k) {
  const double value =
      generated::mode_sample(static_cast<long long>(source.n), row.index,
                             {row.offset, row.phase, row.amplitude}, static_cast<long long>(k));
  return source.alternating && k % 2 == 1 ? -value : value;
}

}  // namespace xklt::detail
