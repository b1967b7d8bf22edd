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
    print(f"{n:8} {count:8} {ours * 1e6:11.1f} {theirs * 1e6:11.1f} {ours / theirs:9.2f}")


def main() -> None:
    from_cold(4096, 100)
    print(f"\n{'N':>8} {'signals':>8} {'klt, us':>11} {'dct, us':>11} {'klt/dct':>9}")
    for n, count in [(8, 1), (8, 8192), (256, 256), (1024, 1), (1024, 64), (4096, 16), (2**20, 1)]:
        beside_the_dct(n, count)


if __name__ == "__main__":
    main()
