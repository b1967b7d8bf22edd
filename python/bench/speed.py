"""Times xklt beside SciPy: CPU time on one thread, in doubles, at rho = 0.95."""

import os

# OpenBLAS reads these as it loads: one thread, and the kernel that it finds best.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import time
import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.fft
import scipy.linalg

import xklt

RHO = 0.95


def from_cold(n: int, count: int) -> None:
    """One run each, since only the first is cold."""
    x = np.random.default_rng(0).standard_normal((count, n))
    start = time.process_time()
    ours = xklt.klt(x, RHO)
    our_time = time.process_time() - start

    diagonal = np.zeros(n)
    diagonal[[0, -1]] = RHO
    start = time.process_time()
    _, vectors = scipy.linalg.eigh_tridiagonal(-diagonal, -np.ones(n - 1))
    theirs = x @ vectors
    their_time = time.process_time() - start

    np.testing.assert_allclose(ours, theirs * np.sign(vectors[0]), atol=1e-7, equal_nan=False)
    print(f"{count} signals of {n} from cold: xklt {our_time * 1e3:.1f} ms, ", end="")
    print(f"eigh_tridiagonal and a product {their_time * 1e3:.0f} ms: {their_time / our_time:.0f}x")


def best_times(calls: list[Callable[[], object]], number: int) -> list[float]:
    """The least of 15 interleaved timings of each call."""
    rounds = [
        [timeit.timeit(call, timer=time.process_time, number=number) / number for call in calls]
        for _ in range(15)
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def beside_the_dct(n: int, count: int) -> None:
    x = np.random.default_rng(0).standard_normal((count, n))
    ours, theirs = best_times(
        [partial(xklt.klt, x, RHO), partial(scipy.fft.dct, x, norm="ortho")],
        number=max(1, 100_000 // (x.size + 1000)),
    )
    print(f"{n:8} {count:8} {ours * 1e6:11.1f} {theirs * 1e6:11.1f} {theirs / ours:9.2f}")


def beside_dense_modes(height: int, width: int) -> None:
    """The transforms of a solver with Robin boundaries, beside products with the modes at hand."""
    x = np.random.default_rng(0).standard_normal((height, width))
    ends = xklt.Ends(1, 0.98), xklt.Ends(-0.3, 0.99)
    down, across = xklt.basis(height, ends[0]), xklt.basis(width, ends[1])
    np.testing.assert_allclose(xklt.kltn(x, ends), down @ x @ across.T, atol=1e-11, equal_nan=False)
    ours, theirs = best_times(
        [
            lambda: xklt.ikltn(xklt.kltn(x, ends), ends),
            lambda: down.T @ (down @ x @ across.T) @ across,
        ],
        number=2,
    )
    print(
        f"{height} by {width} with unequal ends, there and back: xklt {ours * 1e3:.1f} ms, ", end=""
    )
    print(f"dense products {theirs * 1e3:.1f} ms: {theirs / ours:.1f}x")


def main() -> None:
    from_cold(4096, 100)
    beside_dense_modes(300, 500)
    print(f"\n{'N':>8} {'signals':>8} {'klt, us':>11} {'dct, us':>11} {'dct/klt':>9}")
    for n, count in [(8, 1), (8, 8192), (256, 256), (1024, 1), (1024, 64), (4096, 16), (2**20, 1)]:
        beside_the_dct(n, count)


if __name__ == "__main__":
    main()
