"""Variances, frequencies and rows of the basis, which need no plan."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from ._interrupt import LONG_ARRAY, interruptibly
from ._library import runtime
from ._source import Ends, Kind, source


def _fill(function: Callable[..., None], *arguments: Any, out: NDArray[np.float64]) -> None:
    if out.size >= LONG_ARRAY:
        interruptibly(function, *arguments, out)
    else:
        function(*arguments, out)


def variances(
    n: SupportsIndex, rho: SupportsFloat, kind: Kind = "stationary"
) -> NDArray[np.float64]:
    """The variances of the `n` coefficients of `klt`, for a source of unit variance.

    They are the eigenvalues of the covariance, in falling order, and take O(n) time.

    Examples
    --------
    >>> xklt.variances(8, 0.95)[:3].round(4)
    array([7.0303, 0.5751, 0.1683])
    """
    if isinstance(rho, Ends):
        raise TypeError(
            f"{rho} names no variances: ends fix the rows of a transform, which many covariances "
            "share. Give rho and a kind, or evaluate your own spectral density at xklt.frequencies"
        )
    n, named = check.length(n), source(rho, kind)
    result = np.empty(n)
    _fill(runtime.variances, named, out=result)
    return result


def frequencies(
    n: SupportsIndex, rho: SupportsFloat | Ends, kind: Kind = "stationary"
) -> NDArray[np.float64]:
    """The frequency of the sinusoid in each of the `n` rows of `basis`, in radians a sample."""
    n, named = check.length(n), source(rho, kind)
    result = np.empty(n)
    _fill(runtime.frequencies, named, out=result)
    return result


def _row_indices(rows: Any, n: int) -> Sequence[int]:
    if rows is None:
        return range(n)
    if isinstance(rows, slice):
        return range(n)[rows]
    if not np.iterable(rows):
        count = check.integer("rows", rows)
        if not 0 <= count <= n:
            raise ValueError(f"rows {count} is out of range: ask for between 0 and {n}")
        return range(count)
    indices = []
    for row in rows:
        if isinstance(row, bool | np.bool_):
            raise TypeError("rows must be indices, not a mask: use numpy.flatnonzero")
        indices.append(check.integer("a row", row))
        if not -n <= indices[-1] < n:
            raise ValueError(f"row {row} is out of range for a basis of {n} rows")
    return [index % n for index in indices]


def basis(
    n: SupportsIndex,
    rho: SupportsFloat | Ends,
    rows: SupportsIndex | slice | Iterable[SupportsIndex] | None = None,
    kind: Kind = "stationary",
) -> NDArray[np.float64]:
    """Rows of the matrix W of the transform, for which ``klt(x, rho) == W @ x``.

    Each row is a unit eigenvector of the covariance, and takes O(n) time.

    Parameters
    ----------
    n, rho, kind
        The length, the correlation or the ends, and the kind, as for `klt`.
    rows : int, slice or sequence of int, optional
        How many of the leading rows, or which rows. The default is all `n`.

    Returns
    -------
    ndarray
        The rows, in the shape ``(number of rows, n)``.

    Examples
    --------
    >>> xklt.basis(1_000_000, 0.999, rows=3).shape
    (3, 1000000)
    """
    n, named = check.length(n), source(rho, kind)
    indices = _row_indices(rows, n)
    result = np.empty((len(indices), n))
    for row, index in zip(result, indices, strict=True):
        _fill(runtime.basis_row, named, index, out=row)
    return result
