// The Kaiser-Bessel window that interpolates a spectrum sampled at twice its Nyquist rate.
#pragma once

namespace xklt::detail::spectral {

struct Window {
  int taps;
};

/// A bound on the error with which the window interpolates a sinusoid of amplitude 1.
double error(Window window);

/// φ(x) = 2 e^−β sinh(βs)/s, where s = √(1 − (2x/taps)²), at x bins from the centre. Past taps/2
/// it goes on as a ripple of about the size of the error, and so stays analytic.
double value(Window window, double x);

/// ∫ φ(x) e^{−iνx} dx, for |ν| ≤ π/2.
double spectrum(Window window, double nu);

}  // namespace xklt::detail::spectral
