#include "spectral/window.hpp"

#include <cmath>
#include <numbers>

namespace xklt::detail::spectral {
namespace {

using std::numbers::pi;

/// The spectrum ends at ν = 2β/taps, just short of 3π/2, where the aliases of a signal begin.
double beta(Window window) { return 0.7425 * pi * window.taps; }

/// I₀(q) e^−q √(2πq), by its asymptotic series. That errs by e^−2q, the square of the window's
/// error.
double scaled_bessel(double q) {
  double sum = 0;
  double term = 1;
  for (int k = 1; k < 2 * q && term > 1e-17; ++k) {
    term *= (2 * k - 1) * (2 * k - 1) / (8 * k * q);
    sum += term;
  }
  return 1 + sum;
}

}  // namespace

double error(Window window) { return 30 * std::exp(-pi * window.taps / std::numbers::sqrt2); }

double value(Window window, double x) {
  const double b = beta(window);
  const double u = 2 * x / window.taps;
  const double s = std::sqrt(std::fabs((1 - u) * (1 + u)));
  if (s == 0) return 2 * b * std::exp(-b);
  if (std::fabs(u) > 1) return 2 * std::exp(-b) * std::sin(b * s) / s;
  // s − 1 = −u²/(1 + s) keeps the digits that β would magnify.
  const double rising = std::exp(-b * u * u / (1 + s)) / s;
  return b * s > 20 ? rising : rising * -std::expm1(-2 * b * s);
}

double spectrum(Window window, double nu) {
  const double b = beta(window);
  const double xi = nu * window.taps / 2;
  const double q = std::sqrt((b - xi) * (b + xi));
  return window.taps * std::sqrt(pi / (2 * q)) * std::exp(-xi * xi / (b + q)) * scaled_bessel(q);
}

}  // namespace xklt::detail::spectral
