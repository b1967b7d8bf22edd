#include "runtime/core/long_rows.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace trial {
namespace {

#ifdef __SIZEOF_FLOAT128__
using Quad = __float128;
#else
using Quad = long double;
#endif

/// K v = z v reads v[k+1] = z v[k] − v[k−1], with v[−1] = front v[0] and v[n] = back v[n−1].
struct Ends {
  Quad front;
  Quad back;
};

/// By how much the last condition fails, through powers of the recurrence's 2 by 2 matrix.
Quad mismatch(std::size_t n, const Ends& ends, Quad z) {
  Quad a = z;
  Quad b = -1;
  Quad c = 1;
  Quad d = 0;
  Quad now = 1;
  Quad before = ends.front;
  for (; n != 0; n /= 2) {
    if (n % 2 == 1) before = c * std::exchange(now, a * now + b * before) + d * before;
    const Quad trace = a + d;
    const Quad cross = b * c;
    a = a * a + cross;
    d = d * d + cross;
    b *= trace;
    c *= trace;
  }
  return now - ends.back * before;
}

/// 2 cos(π · steps/length), for any length.
Quad two_cosine(std::size_t steps, long double length) {
  const long double half = std::numbers::pi_v<long double> / 2 / length;
  const Quad s = std::sin(half * static_cast<long double>(steps));
  const Quad c = std::sin(half * (length - static_cast<long double>(steps)));
  return s < c ? 2 - 4 * s * s : 4 * c * c - 2;
}

/// Eigenvalue m, counted downwards. Eigenvalues move one way with each corner, so it lies between
/// those of the DCT-II and the DST-II, at 2 cos(πm/n) and 2 cos(π(m + 1)/n). The characteristic
/// polynomial has the sign (−1)^m just above it. Where rounding puts it a little outside those
/// bounds, a step of the secant method finds it.
Quad eigenvalue(std::size_t n, const Ends& ends, std::size_t m) {
  Quad above = two_cosine(m, static_cast<long double>(n));
  Quad below = two_cosine(m + 1, static_cast<long double>(n));
  const Quad nudge = (above - below) / 1e8;
  for (int bit = 0; bit < 113; ++bit) {
    const Quad middle = (above + below) / 2;
    ((mismatch(n, ends, middle) > 0) == (m % 2 == 0) ? above : below) = middle;
  }
  const Quad miss = mismatch(n, ends, above);
  return above - miss * nudge / (mismatch(n, ends, above + nudge) - miss);
}

}  // namespace

Signal long_row(const Request& request, std::size_t m) {
  const std::size_t n = request.n;
  const auto [first, last] = corners(request);
  const Ends ends{first, last};
  const Quad z = eigenvalue(n, ends, !request.ends && request.rho < 0 ? n - 1 - m : m);

  Signal row(n);
  Quad now = 1;
  Quad before = ends.front;
  long double square = 0;
  for (double& entry : row) {
    entry = static_cast<double>(now);
    square += static_cast<long double>(entry) * entry;
    before = std::exchange(now, z * now - before);
  }
  const long double scale = 1 / std::sqrt(square);
  for (double& entry : row) entry = static_cast<double>(entry * scale);
  return row;
}

}  // namespace trial
