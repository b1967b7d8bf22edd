"""Checks each argument, and gives it the form that the runtime takes."""

import numbers
import operator
import os
from typing import Any, Literal, SupportsFloat, SupportsIndex, get_args

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._library import runtime

Engine = Literal["auto", "kernel", "folded", "recursive", "spectral"]
Effort = Literal["estimate", "measure"]

# In the order of the enumerations of xklt.h.
ENGINES: tuple[str, ...] = get_args(Engine)
EFFORTS: tuple[str, ...] = get_args(Effort)


def integer(name: str, value: SupportsIndex) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def real(name: str, value: SupportsFloat) -> float:
    if type(value) is float:
        return value
    if isinstance(value, np.ndarray | np.generic):
        is_real = value.ndim == 0 and value.dtype.kind in "biuf"
    else:
        is_real = hasattr(value, "__float__")
    if not is_real:
        raise TypeError(f"{name} must be one real number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is out of range: it is too large for a float") from None


def choice(name: str, value: str, choices: tuple[str, ...]) -> int:
    if isinstance(value, str) and value in choices:
        return choices.index(value)
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} {value!r} is unknown: use one of {', '.join(map(repr, choices))}")


def length(value: SupportsIndex) -> int:
    n = integer("n", value)
    if not 1 <= n <= runtime.MAX_LENGTH:
        raise ValueError(
            f"length {n} is out of range: a transform has from 1 to {runtime.MAX_LENGTH} points"
        )
    return n


def tolerance(value: SupportsFloat) -> float:
    error = real("tolerance", value)
    if not 0 <= error < 1:
        raise ValueError(f"tolerance {error} is out of range: it is at least 0 and less than 1")
    return error


def threads(workers: SupportsIndex | None) -> int:
    """As in scipy.fft, None is one thread, and negative counts wrap around from all cores."""
    if workers is None:
        return 1
    count, cores = integer("workers", workers), os.cpu_count() or 1
    if count == 0 or count < -cores:
        raise ValueError(
            f"workers {count} is out of range: use a positive count, or -1 (every core) to -{cores}"
        )
    return min(count, cores) if count > 0 else cores + 1 + count


def axis(value: SupportsIndex, dimensions: int) -> int:
    index = integer("axis", value)
    if not -dimensions <= index < dimensions:
        raise ValueError(f"axis {index} is out of range for an array of {dimensions} dimensions")
    return index % dimensions


def working_type(given: DTypeLike) -> np.dtype[Any]:
    """The type of the result: float32, float64, complex64 or complex128."""
    dtype = np.dtype(given)
    if dtype.kind in "biu":
        return np.dtype(np.float64)
    if dtype.kind == "f" and dtype.itemsize <= 8:
        return np.dtype(np.float64 if dtype.itemsize == 8 else np.float32)
    if dtype.kind == "c" and dtype.itemsize <= 16:
        return np.dtype(np.complex128 if dtype.itemsize == 16 else np.complex64)
    if dtype.kind in "fc":
        raise TypeError(f"{dtype} is too wide: xklt has at most double precision, so cast it first")
    raise TypeError(f"cannot transform values of type {dtype}: they must be numbers")


def is_single(dtype: np.dtype[Any]) -> bool:
    return dtype.char in "fF"


def _hides_values(x: Any, dimensions: int) -> bool:
    """Whether `x`, or an array in its nested lists, has masked values."""
    if isinstance(x, list | tuple):
        if dimensions == 1:
            return type(np.ma.masked) in map(type, x)
        return any(_hides_values(item, dimensions - 1) for item in x)
    return bool(np.ma.is_masked(x))


def _unmasked(x: ArrayLike) -> NDArray[Any]:
    array = np.asanyarray(x)
    if _hides_values(x, array.ndim) or (array is not x and _hides_values(array, array.ndim)):
        raise ValueError(
            "the array has masked values, and each coefficient depends on every sample: "
            "fill them first, as with x.filled(0)"
        )
    return np.asarray(array)


def samples(x: ArrayLike) -> NDArray[Any]:
    """An aligned array of a working type: `x` itself where it is one."""
    array = x if type(x) is np.ndarray else _unmasked(x)
    if array.dtype.char in "fdFD" and array.dtype.isnative and array.flags.aligned:
        return array
    if array.dtype == object and all(isinstance(item, numbers.Number) for item in array.flat):
        is_complex = any(np.iscomplexobj(item) for item in array.flat)
        return array.astype(np.complex128 if is_complex else np.float64)
    return array.astype(working_type(array.dtype))
