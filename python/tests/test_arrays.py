"""Layouts, types and wrong arguments."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from closeness import assert_close
from numpy.random import Generator
from numpy.typing import NDArray

import xklt


def dense(x: NDArray[Any], axis: int = -1) -> NDArray[Any]:
    w = xklt.basis(x.shape[axis], 0.9)
    return np.moveaxis(np.tensordot(w, x, (1, axis)), 0, axis)


def test_any_axis_of_any_view_is_transformed_and_left_as_it_was(rng: Generator) -> None:
    for _ in range(300):
        shape = rng.choice([1, 2, 3, 8, 17], size=rng.integers(1, 5))
        steps = rng.choice([1, 1, 1, -1, 2, -3], size=shape.size)
        whole = rng.standard_normal(shape * np.abs(steps))
        x = whole[tuple(slice(None, None, step) for step in steps)]
        x = x.transpose(rng.permutation(x.ndim))
        axis = int(rng.integers(-x.ndim, x.ndim))
        before = whole.copy()
        assert_close(xklt.klt(x, 0.9, axis), dense(x, axis), atol=1e-13)
        assert np.array_equal(whole, before)


def field(x: NDArray[Any], padding: str) -> NDArray[Any]:
    records = np.zeros(x.shape, [("value", x.dtype), ("padding", padding)])
    records["value"] = x
    return records["value"]


@pytest.mark.parametrize(
    "view",
    [
        lambda x: np.broadcast_to(x[0], (20, 8)),
        lambda x: np.broadcast_to(x[:, :1], (3, 8)),
        lambda x: np.lib.stride_tricks.sliding_window_view(x.ravel(), 8),
        lambda x: np.frombuffer(x.tobytes()).reshape(3, 8),
        lambda x: x.astype(">f8"),
        lambda x: field(x, "u1"),
        lambda x: field(x[:1, :1], "u1"),
        lambda x: np.lib.stride_tricks.as_strided(x, (1, 8), (3, 8)),
        lambda x: field(x + 1j * x[::-1], "f8"),
    ],
)
def test_repeated_read_only_swapped_and_unaligned_samples_are_read(
    rng: Generator, view: Callable[[NDArray[Any]], NDArray[Any]]
) -> None:
    x = view(rng.standard_normal((3, 8)))
    assert_close(xklt.klt(x, 0.9), dense(x), atol=1e-13)


@pytest.mark.parametrize(
    ("given", "result"),
    [
        ("float16", "float32"),
        ("float32", "float32"),
        (">f4", "float32"),
        ("float64", "float64"),
        ("bool", "float64"),
        ("uint8", "float64"),
        ("int64", "float64"),
        ("object", "float64"),
        ("complex64", "complex64"),
        ("complex128", "complex128"),
    ],
)
def test_the_type_of_the_result_follows_scipy(given: str, result: str) -> None:
    x = np.array([1, 0, 0, 1, 1])
    for y in xklt.klt(x.astype(given), 0.9), xklt.Plan(5, 0.9).forward(x.astype(given)):
        assert y.dtype == result
        assert_close(y, dense(x), atol=1e-6)


def test_lists_and_other_numbers_are_accepted() -> None:
    expected = dense(np.array([1, 0.5, 2j]))
    assert_close(xklt.klt((1, Fraction(1, 2), 2j), Fraction(9, 10)), expected, atol=1e-14)
    assert_close(xklt.klt([1, 0.5, 2j], np.array(0.9), np.int8(0)), expected, atol=1e-14)


def test_a_nan_stays_in_its_own_signal_and_part(rng: Generator) -> None:
    x = rng.standard_normal((3, 40)) + 0j
    x.imag[1, 7] = np.nan
    y = xklt.klt(x, 0.9)
    assert_close(y.real, dense(x.real), atol=1e-13)
    assert np.isnan(y.imag[1]).all() and not y.imag[[0, 2]].any()


HIDDEN = np.ma.array([1.0, 2, -9999, 4], mask=[0, 0, 1, 0])


@pytest.mark.filterwarnings("ignore:.*converting a masked element")
@pytest.mark.parametrize(
    "x", [HIDDEN, HIDDEN.astype(int), [np.ones(4), HIDDEN], ([HIDDEN],), list(HIDDEN)]
)
def test_masked_values_are_refused(x: Any) -> None:
    for call in xklt.klt, xklt.iklt, xklt.kltn, lambda x, rho: xklt.Plan(4, rho).forward(x):
        with pytest.raises(ValueError, match="masked values.*filled"):
            call(x, 0.9)


def test_a_masked_array_that_hides_nothing_is_transformed() -> None:
    y = xklt.klt(np.ma.array(HIDDEN.data, mask=False), 0.9)
    assert type(y) is np.ndarray
    assert_close(y, dense(HIDDEN.data), atol=1e-11)


@pytest.mark.parametrize("dtype", ["float32", "complex128"])
@pytest.mark.parametrize("shape", [(0, 8), (3, 0, 8)])
def test_an_empty_batch_gives_an_empty_result(shape: tuple[int, ...], dtype: str) -> None:
    y = xklt.klt(np.empty(shape, dtype), 0.9)
    assert (y.shape, y.dtype) == (shape, dtype)


X = np.ones((2, 4))
LONG = np.broadcast_to(0.0, 2**26 + 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: xklt.klt(X, 1.2), "rho 1.2 is out of range"),
        (lambda: xklt.klt(X, np.nan), "rho nan is out of range"),
        (lambda: xklt.klt(X, 10**400), "rho is out of range"),
        (lambda: xklt.klt(X, 0.5, axis=2), "axis 2 is out of range for an array of 2"),
        (lambda: xklt.klt(3.0, 0.5), "array of 0 dimensions"),
        (lambda: xklt.klt([], 0.5), "length 0 is out of range"),
        (lambda: xklt.klt(LONG, 0.5), "length 67108865 is out of range"),
        (lambda: xklt.klt(X, 0.5, kind="dct"), "kind 'dct' is unknown: use one of 'stationary'"),
        (lambda: xklt.klt(X, 0.5, workers=0), "workers 0 is out of range"),
        (lambda: xklt.klt(X, 0.5, workers=-(10**6)), "workers -1000000 is out of range"),
        (lambda: xklt.kltn(X, [0.5]), "rho has 1 values for 2 axes"),
        (lambda: xklt.kltn(X, 0.5, axes=(1, -1)), "name an axis twice"),
        (lambda: xklt.variances(-1, 0.5), "length -1 is out of range"),
        (lambda: xklt.frequencies(2**64, 0.5), "length 18446744073709551616 is out of range"),
        (lambda: xklt.basis(4, 0.5, rows=5), "rows 5 is out of range"),
        (lambda: xklt.basis(4, 0.5, rows=[4]), "row 4 is out of range"),
        (lambda: xklt.Plan(5, 0.5).forward(X), "length 4, but the plan is for 5"),
        (lambda: xklt.Plan(5, 0.5, tolerance=-1), "tolerance -1.0 is out of range"),
        (lambda: xklt.Plan(5000, 0.5, engine="kernel"), "engine 'kernel' at length 5000"),
    ],
)
def test_a_wrong_value_is_named(call: Callable[[], object], cause: str) -> None:
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: xklt.klt(X, "0.5"), "rho must be one real number, not '0.5'"),
        (lambda: xklt.klt(X, np.complex128(0.5)), "rho must be one real number"),
        (lambda: xklt.klt(X, np.array([0.5, 0.5])), "rho must be one real number"),
        (lambda: xklt.klt(X, 0.5, axis=1.0), "axis must be an integer, not 1.0"),
        (lambda: xklt.klt(X, 0.5, kind=1), "kind 1 is unknown"),
        (lambda: xklt.klt(X, 0.5, workers=1.5), "workers must be an integer"),
        (lambda: xklt.klt(["1", "2"], 0.5), "they must be numbers"),
        (lambda: xklt.klt([1, None], 0.5), "they must be numbers"),
        (lambda: xklt.variances(8.0, 0.5), "n must be an integer"),
        (lambda: xklt.basis(2, 0.5, rows=[True, False]), "not a mask"),
    ],
)
def test_a_wrong_type_is_named(call: Callable[[], object], cause: str) -> None:
    with pytest.raises(TypeError, match=cause):
        call()


@pytest.mark.skipif(np.dtype(np.longdouble).itemsize == 8, reason="long double is double here")
def test_long_double_is_refused_and_not_rounded() -> None:
    with pytest.raises(TypeError, match="at most double precision"):
        xklt.klt(X.astype(np.longdouble), 0.5)
