"""Solves Poisson's equation on a rectangle with Robin boundaries, by one transform each way.

The problem is -Δu = f, with ∂u/∂n + κu = 0 on each side: a heated plate that loses heat through
its edges, each at a rate κ of its own. On cells of width h, that condition makes the value beyond
an edge (1 - κh/2)/(1 + κh/2) times the value at it. These factors are the ends of the transform
that diagonalizes the second difference, whose eigenvalues are -4 sin²(ω/2)/h².
"""

import sys
import time
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from numpy.typing import NDArray

import xklt

Field = NDArray[np.float64]


class Axis(NamedTuple):
    cells: int
    width: float  # Of one cell.
    losses: tuple[float, float]  # κ at the first and at the last edge; 0 insulates.


def ends(axis: Axis) -> xklt.Ends:
    first, last = (loss * axis.width / 2 for loss in axis.losses)
    return xklt.Ends((1 - first) / (1 + first), (1 - last) / (1 + last))


def solve_by_transforms(f: Field, down: Axis, across: Axis) -> Field:
    """Some edge must lose heat, or there is no steady state."""
    vertical, horizontal = (
        (2 / axis.width * np.sin(xklt.frequencies(axis.cells, ends(axis)) / 2)) ** 2
        for axis in (down, across)
    )
    both = ends(down), ends(across)
    return xklt.ikltn(xklt.kltn(f, both) / (vertical[:, None] + horizontal), both)


def solve_by_sparse_lu(f: Field, down: Axis, across: Axis) -> Field:
    """The same equations, written as the balance of the heat that flows out of each cell."""

    def outflow(axis: Axis) -> Any:
        steps = scipy.sparse.diags([-1.0, 1.0], [0, 1], (axis.cells - 1, axis.cells)) / axis.width
        edges = np.zeros(axis.cells)
        for cell, loss in zip((0, -1), axis.losses, strict=True):
            # Half a cell and the edge resist the flow in series.
            edges[cell] += loss / (1 + loss * axis.width / 2) / axis.width
        return steps.T @ steps + scipy.sparse.diags(edges)

    matrix = scipy.sparse.kronsum(outflow(across), outflow(down), format="csc")
    u: Field = scipy.sparse.linalg.spsolve(matrix, f.ravel())
    return u.reshape(f.shape)


def main() -> None:
    down, across = Axis(300, 1 / 300, (0.0, 5.0)), Axis(500, 2 / 500, (1000.0, 0.5))
    y, x = np.ix_(*((np.arange(axis.cells) + 0.5) * axis.width for axis in (down, across)))
    f = np.exp(-50 * ((x - 0.6) ** 2 + (y - 0.3) ** 2)) + (np.hypot(x - 1.5, y - 0.7) < 0.1)

    solutions = []
    for name, solve in ("transforms", solve_by_transforms), ("sparse LU", solve_by_sparse_lu):
        start = time.perf_counter()
        solutions.append(solve(f, down, across))
        elapsed = time.perf_counter() - start
        print(f"{name}: hottest cell {solutions[-1].max():.9f}, in {1e3 * elapsed:.0f} ms")
    ours, theirs = solutions
    difference = np.abs(ours - theirs).max() / np.abs(theirs).max()
    print(f"largest relative difference: {difference:.1e}")
    if not difference < 1e-9:
        sys.exit("the two solutions disagree")


if __name__ == "__main__":
    main()
