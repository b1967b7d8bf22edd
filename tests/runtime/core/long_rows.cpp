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

/// Eigenvalues move one way with each corner, so the i-th of them stays between those of the DCT-II
/// and the DST-I. This value lies in the gap before it.
Quad separator(std::size_t n, std::size_t i) {
  const long double length = static_cast<long double>(n) + 0.5L;
  if (i == 0) return Quad{2} + 1 / (length * length);
  const Quad half =
      std::sin(std::numbers::pi_v<long double> * static_cast<long double>(i) / length / 2);
  return 2 - 4 * half * half;
}

}  // namespace

Signal long_row(const Request& request, std::size_t m) {
  const std::size_t n = request.n;
  const Ends ends{request.kind == XKLT_RESIDUAL ? 0 : request.rho,
                  request.kind == XKLT_RESIDUAL_REVERSED ? 0 : request.rho};
  const int sign = request.rho < 0 ? -1 : 1;
  Quad z = sign * separator(n, m);
  Quad other = sign * separator(n, m + 1);
  const bool positive = mismatch(n, ends, z) > 0;
  for (int bit = 0; bit < 113; ++bit) {
    const Quad middle = (z + other) / 2;
    ((mismatch(n, ends, middle) > 0) == positive ? z : other) = middle;
  }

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
