"""Draws the KLT of an AR(1) source beside the DCT-II, and the correlation that each one leaves."""

import argparse

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

import xklt

N = 16
RHO = 0.8
SHOWN_ROWS = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="decorrelation.png", help="file to write")
    picture = parser.parse_args().picture

    k = np.arange(N)
    covariance = RHO ** np.abs(k[:, None] - k)
    dct, klt = xklt.basis(N, 1.0), xklt.basis(N, RHO)

    figure = Figure(figsize=(10, 2.6), layout="constrained")
    rows, *maps = figure.subplots(1, 4, width_ratios=[1.5, 1, 1, 1])
    for m in range(SHOWN_ROWS):
        rows.plot(dct[m], ":", color=f"C{m}")
        rows.plot(klt[m], ".-", color=f"C{m}")
    rows.set(title="First rows: KLT, and DCT-II dotted", xticks=[], yticks=[0])

    transforms = {"Samples": np.eye(N), "After the DCT-II": dct, "After the KLT": klt}
    for axes, (title, w) in zip(maps, transforms.items(), strict=True):
        transformed = w @ covariance @ w.T
        deviations = np.sqrt(np.diag(transformed))
        correlation = np.abs(transformed / np.outer(deviations, deviations))
        print(f"{title}: largest correlation {(correlation - np.eye(N)).max():.2g}")
        image = axes.imshow(correlation, cmap="Blues", norm=PowerNorm(0.5, 0, 1))
        axes.set(title=title, xticks=[], yticks=[])
    figure.colorbar(image, label=f"|correlation| at ρ = {RHO}", ticks=[0, 0.1, 0.5, 1], shrink=0.9)
    figure.savefig(picture, dpi=90, metadata={"Software": None})
    print(f"wrote {picture}")


if __name__ == "__main__":
    main()
