"""Draws Ornstein-Uhlenbeck paths of a million points from their Karhunen-Loève expansion.

Sampled every dt, a process with covariance exp(-|s - t| / tau) is AR(1) with rho = exp(-dt / tau).
So a path is the inverse transform of independent normal coefficients with the KLT's variances.
"""

import argparse

import numpy as np
from matplotlib.figure import Figure

import xklt

POINTS = 1_000_000
TAU = 0.2  # The correlation time. A path lasts 1.
PATHS = 3
KEPT_MODES = 16
SHOWN_MODES = 4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "picture", nargs="?", default="ornstein_uhlenbeck.png", help="file to write"
    )
    picture = parser.parse_args().picture

    time, dt = np.linspace(0, 1, POINTS, retstep=True)
    rho = np.exp(-dt / TAU)
    variances = xklt.variances(POINTS, rho)
    coefficients = np.sqrt(variances) * np.random.default_rng(1).standard_normal((PATHS, POINTS))
    paths = xklt.iklt(coefficients, rho)

    modes = xklt.basis(POINTS, rho, rows=KEPT_MODES)
    truncated = coefficients[:, :KEPT_MODES] @ modes
    share = variances[:KEPT_MODES].sum() / POINTS

    innovations = (paths[:, 1:] - rho * paths[:, :-1]) / np.sqrt(1 - rho**2)
    print(f"variance of the innovations: {innovations.var():.3f} (1 in theory)")
    print(f"share of the variance in {KEPT_MODES} modes: {share:.1%}")

    figure = Figure(figsize=(9, 6), layout="constrained")
    above, below = figure.subplots(2, sharex=True)
    for i in range(PATHS):
        above.plot(time, paths[i], color=f"C{i}", linewidth=0.4, alpha=0.45)
        above.plot(time, truncated[i], color=f"C{i}", linewidth=1.6)
    above.set_title(f"Paths of {POINTS:,} points at τ = {TAU}, and their first {KEPT_MODES} terms")
    above.set_ylabel("x(t)")
    for m in range(SHOWN_MODES):
        label = f"mode {m}: {variances[m] / POINTS:.1%}"
        below.plot(time, modes[m] * np.sqrt(POINTS), color=f"C{m + PATHS}", label=label)
    below.set(title="The leading modes, and their shares of the variance", xlabel="t", xlim=(0, 1))
    below.set(ylabel="mode, at unit mean square", ylim=(-2.1, 1.6))
    below.legend(ncols=SHOWN_MODES, loc="lower center", frameon=False)
    figure.savefig(picture, dpi=90)
    print(f"wrote {picture}")


if __name__ == "__main__":
    main()
