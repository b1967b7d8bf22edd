"""The transforms as functions, after scipy.fft."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from ._cache import Request, cached_plan
from ._interrupt import LONG_ARRAY, interruptibly
from ._library import runtime
from ._source import Ends, Kind, Source, source

Correlations = SupportsFloat | Ends | Sequence[SupportsFloat | Ends] | NDArray[Any]
Axes = SupportsIndex | Iterable[SupportsIndex] | None


def run(
    plan: runtime.Plan, x: NDArray[Any], y: NDArray[Any], axis: int, inverse: bool
) -> NDArray[Any]:
    """Fill and return `y`, which is `x` or apart from it."""
    transform: Callable[..., None] = plan.run_f32 if check.is_single(x.dtype) else plan.run_f64
    if x.size >= LONG_ARRAY:
        transform = partial(interruptibly, transform)
    if x.dtype.kind == "c":
        transform(x.real, y.real, axis, inverse)
        transform(x.imag, y.imag, axis, inverse)
    else:
        transform(x, y, axis, inverse)
    return y


def _request(x: NDArray[Any], axis: int, named: Source, threads: int) -> Request:
    return check.length(x.shape[axis]), named, check.is_single(x.dtype), threads, 0, 0.0


def _along_axis(
    x: ArrayLike,
    rho: SupportsFloat | Ends,
    axis: SupportsIndex,
    kind: Kind,
    workers: SupportsIndex | None,
    inverse: bool,
) -> NDArray[Any]:
    array = check.samples(x)
    index = check.axis(axis, array.ndim)
    plan = cached_plan(_request(array, index, source(rho, kind), check.threads(workers)))
    return run(plan, array, np.empty_like(array), index, inverse)


def _listed(value: Any) -> list[Any] | None:
    return list(value) if np.iterable(value) and not isinstance(value, str | bytes) else None


def _for_each_axis(name: str, value: Any, count: int) -> list[Any]:
    if (values := _listed(value)) is None:
        return [value] * count
    if len(values) != count:
        raise ValueError(
            f"{name} has {len(values)} values for {count} axes: give one for each, or one for all"
        )
    return values


def _along_axes(
    x: ArrayLike,
    rho: Correlations,
    axes: Axes,
    kind: Kind | Sequence[Kind],
    workers: SupportsIndex | None,
    inverse: bool,
) -> NDArray[Any]:
    array = check.samples(x)
    given: list[Any] | None = _listed(range(array.ndim) if axes is None else axes)
    if given is None:
        given = [axes]
    indices = [check.axis(axis, array.ndim) for axis in given]
    if len(set(indices)) != len(indices):
        raise ValueError(f"axes {given} name an axis twice: each may appear once")
    rhos = _for_each_axis("rho", rho, len(indices))
    kinds = _for_each_axis("kind", kind, len(indices))
    threads = check.threads(workers)
    sources = map(source, rhos, kinds)
    requests = [_request(array, *each, threads) for each in zip(indices, sources, strict=True)]
    if not indices:
        return array.copy()
    result = np.empty_like(array)
    for index, request in zip(indices, requests, strict=True):
        array = run(cached_plan(request), array, result, index, inverse)
    return result


def klt(
    x: ArrayLike,
    rho: SupportsFloat | Ends,
    axis: SupportsIndex = -1,
    kind: Kind = "stationary",
    workers: SupportsIndex | None = None,
) -> NDArray[Any]:
    """The Karhunen-Loève transform of an AR(1) source, along one axis.

    Parameters
    ----------
    x : array_like
        Real or complex samples. They are never changed. Masked values are refused.
    rho : float or Ends
        The correlation of neighbouring samples, from -1 to 1, or two ends in place of it and of
        `kind`.
    axis : int
        The axis to transform.
    kind : {"stationary", "residual", "residual-reversed"}
        The transform of the source itself, or of what is left after predicting the block from
        the sample just before it, or just after it.
    workers : int, optional
        The most threads that share the work. -1 is every core, and the default is one.

    Returns
    -------
    ndarray
        The orthonormal coefficients, by falling variance (for ends, by rising frequency), in the
        shape of `x`. Single precision stays single, float16 becomes float32, and integers become
        float64.

    Raises
    ------
    ValueError, TypeError
        If an argument is out of range, or of the wrong type.

    Examples
    --------
    >>> xklt.klt([1, 2, 3, 4], 0.95).round(3)
    array([ 5.   , -2.229,  0.062, -0.173])
    """
    return _along_axis(x, rho, axis, kind, workers, False)


def iklt(
    x: ArrayLike,
    rho: SupportsFloat | Ends,
    axis: SupportsIndex = -1,
    kind: Kind = "stationary",
    workers: SupportsIndex | None = None,
) -> NDArray[Any]:
    """The inverse of `klt`, which is its transpose: samples from the coefficients `x`.

    The parameters are those of `klt`.
    """
    return _along_axis(x, rho, axis, kind, workers, True)


def kltn(
    x: ArrayLike,
    rho: Correlations,
    axes: Axes = None,
    kind: Kind | Sequence[Kind] = "stationary",
    workers: SupportsIndex | None = None,
) -> NDArray[Any]:
    """`klt` along several axes: the transform of a field with a separable covariance.

    Parameters
    ----------
    x : array_like
        Real or complex samples. They are never changed.
    rho : float, Ends, or a sequence of them
        One for each of `axes`, in their order, or one for all.
    axes : int or sequence of int, optional
        The axes to transform. The default is every axis.
    kind : str or sequence of str
        One kind for each of `axes`, or one for all. See `klt`.
    workers : int, optional
        As for `klt`.
    """
    return _along_axes(x, rho, axes, kind, workers, False)


def ikltn(
    x: ArrayLike,
    rho: Correlations,
    axes: Axes = None,
    kind: Kind | Sequence[Kind] = "stationary",
    workers: SupportsIndex | None = None,
) -> NDArray[Any]:
    """The inverse of `kltn`, with the same parameters."""
    return _along_axes(x, rho, axes, kind, workers, True)
