"""Bjøntegaard's delta rate: the mean change in bit rate at equal PSNR."""

import math
from collections.abc import Sequence
from itertools import pairwise

Curve = Sequence[tuple[float, float]]  # four pairs of a rate and a PSNR


def log_rate(curve: Curve, psnr: float) -> float:
    """The cubic through the four points, in Lagrange's form."""
    return sum(
        math.log(rate) * math.prod((psnr - q) / (p - q) for _, q in curve if q != p)
        for rate, p in curve
    )


def bd_rate(anchor: Curve, test: Curve) -> float:
    """In percent, over the range of PSNR that the curves share. A saving is negative."""
    for curve in (anchor, test):
        if not all(r < s and p < q < math.inf for (r, p), (s, q) in pairwise(sorted(curve))):
            raise ValueError("its PSNR does not rise with its rate")
    low = max(min(p for _, p in curve) for curve in (anchor, test))
    high = min(max(p for _, p in curve) for curve in (anchor, test))
    if low >= high:
        raise ValueError("the two curves share no range of PSNR")
    # Simpson's rule is exact for a cubic.
    a, b, c = (log_rate(test, p) - log_rate(anchor, p) for p in (low, (low + high) / 2, high))
    return 100 * math.expm1((a + 4 * b + c) / 6)
