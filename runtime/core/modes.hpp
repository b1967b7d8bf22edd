// The rows of every kind of transform, one at a time, from the phase equation.
#pragma once

#include <cmath>
#include <cstddef>

#include "generated/phase.hpp"
#include "xklt/xklt.h"

namespace xklt::detail {

struct Source {
  std::size_t n;
  double rho;
  xklt_kind kind;
};

/// A stationary mode at |ρ|, of frequency π(index + offset)/order. Row m of a residual kind is
/// half of mode 2m + 1 of order 2n + 1.
struct Mode {
  long long order;
  long long index;
  double offset;
  double variance;
  double amplitude;  ///< Gives the row unit length.
};

inline Mode mode(const Source& source, std::size_t row) {
  const bool whole = source.kind == XKLT_STATIONARY;
  const auto order = static_cast<long long>(whole ? source.n : 2 * source.n + 1);
  const auto index = static_cast<long long>(whole ? row : 2 * row + 1);
  const double r = std::fabs(source.rho);
  const double offset = generated::mode_offset(order, index, r);
  const double variance = generated::mode_variance(order, index, offset, r);
  const double amplitude = std::sqrt((whole ? 2 : 4) / (static_cast<double>(order) + variance));
  return {order, index, offset, variance, amplitude};
}

/// W[row, k]. The kind `residual` reads its mode backwards from the centre, and
/// W(−ρ) = W(ρ) diag((−1)^k).
inline double entry(const Source& source, const Mode& row, std::size_t k) {
  const bool backwards = source.kind == XKLT_RESIDUAL;
  const auto at = static_cast<long long>(backwards ? source.n - 1 - k : k);
  const bool negated = (backwards && row.index % 4 == 3) != (source.rho < 0 && k % 2 == 1);
  const double value = row.amplitude * generated::mode_sample(row.order, row.index, row.offset, at);
  return negated ? -value : value;
}

}  // namespace xklt::detail
