"""Two free ends in place of rho."""

import copy
import pickle
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
import scipy.fft
import scipy.linalg
from closeness import assert_close
from numpy.random import Generator

import xklt
from xklt import Ends

ENDS_IN_FORMAT_1 = (
    b"\x80\x04\x95\xa0\x00\x00\x00\x00\x00\x00\x00\x8c\x04xklt\x94\x8c\x04Plan\x94\x93\x94)\x81"
    b"\x94K\x01}\x94(\x8c\x01n\x94K\x08\x8c\x03rho\x94h\x00\x8c\x04Ends\x94\x93\x94G\xbf\xe0\x00"
    b"\x00\x00\x00\x00\x00G?\xf0\x00\x00\x00\x00\x00\x00\x86\x94R\x94\x8c\x07workers\x94N\x8c\x05"
    b"dtype\x94\x8c\x07float64\x94\x8c\x06engine\x94\x8c\x04auto\x94\x8c\ttolerance\x94G\x00\x00"
    b"\x00\x00\x00\x00\x00\x00\x8c\x06effort\x94\x8c\x08estimate\x94u\x86\x94b."
)


@pytest.mark.parametrize("ends", [Ends(-0.5, 1), Ends(0.3, -0.9), Ends(-0.7, -0.7), Ends(1, 1)])
@pytest.mark.parametrize("n", [2, 5, 8, 33, 401])
def test_the_rows_are_the_eigenvectors_by_rising_frequency(n: int, ends: Ends) -> None:
    diagonal = np.zeros(n)
    diagonal[[0, -1]] = ends.first, ends.last
    z, vectors = scipy.linalg.eigh_tridiagonal(diagonal, np.ones(n - 1))
    w = (vectors * np.sign(vectors[0])).T[::-1]
    assert_close(xklt.klt(np.eye(n), ends, axis=0), w, atol=1e-11)
    assert_close(xklt.Plan(n, ends).inverse(np.eye(n)), w, atol=1e-11)
    assert_close(xklt.basis(n, ends), w, atol=1e-11)
    assert_close(2 * np.cos(xklt.frequencies(n, ends)), z[::-1], atol=1e-13)


@pytest.mark.parametrize(
    ("ends", "transform", "number"),
    [
        (Ends(1, 1), scipy.fft.dct, 2),
        (Ends(1, -1), scipy.fft.dct, 4),
        (Ends(0, 0), scipy.fft.dst, 1),
        (Ends(-1, -1), scipy.fft.dst, 2),
        (Ends(-1, 1), scipy.fft.dst, 4),
    ],
)
@pytest.mark.parametrize("n", [1, 8, 63, 5000])
def test_named_ends_give_scipys_transforms(
    rng: Generator, n: int, ends: Ends, transform: Any, number: int
) -> None:
    x = rng.standard_normal((2, n))
    y = transform(x, number, norm="ortho")
    assert_close(xklt.klt(x, ends), y, atol=1e-13)
    assert_close(xklt.iklt(y, ends), x, atol=1e-13)


def test_ends_and_presets_share_no_plan_but_agree_where_they_should(rng: Generator) -> None:
    x = rng.standard_normal(12)
    assert np.array_equal(xklt.klt(x, Ends(0, 0.9)), xklt.klt(x, 0.9, kind="residual"))
    assert not np.allclose(xklt.klt(x, 0.9), xklt.klt(x, Ends(0.9, 0)))
    # A negative rho sorts its rows by falling variance, and so by falling frequency.
    assert_close(xklt.klt(x, Ends(-0.9, -0.9)), xklt.klt(x, -0.9)[::-1], atol=1e-14)


def test_kltn_takes_ends_for_all_axes_or_for_some(rng: Generator) -> None:
    x, ends = rng.standard_normal((5, 6)), Ends(-0.5, 1)
    down = xklt.basis(5, ends)
    assert_close(xklt.kltn(x, ends), down @ x @ xklt.basis(6, ends).T, atol=1e-13)
    y = xklt.kltn(x, (ends, 0.9), kind=("stationary", "residual"))
    assert_close(y, down @ x @ xklt.basis(6, 0.9, kind="residual").T, atol=1e-13)


def test_ends_are_a_value() -> None:
    ends = Ends(np.float32(-0.5), 1)
    assert repr(ends) == "xklt.Ends(-0.5, 1.0)"
    assert {ends, copy.deepcopy(ends), Ends(first=-0.5, last=1.0)} == {ends}
    assert ends != Ends(1, -0.5)
    with pytest.raises(AttributeError):
        ends.first = 2  # type: ignore[misc]


def test_a_plan_with_ends_pickles_and_prints_as_its_parameters(rng: Generator) -> None:
    plan, x = xklt.Plan(8, Ends(-0.5, 1)), rng.standard_normal(8)
    assert (plan.rho, plan.kind) == (Ends(-0.5, 1), "free")
    assert pickle.dumps(plan, protocol=4) == ENDS_IN_FORMAT_1
    rebuilt = xklt.Plan(plan.n, plan.rho, plan.kind)
    for other in pickle.loads(ENDS_IN_FORMAT_1), eval(repr(plan)), rebuilt:
        assert np.array_equal(other.forward(x), plan.forward(x))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Ends(1.2, 0), ValueError, "the first end 1.2 is out of range"),
        (lambda: Ends(0, np.nan), ValueError, "the last end nan is out of range"),
        (lambda: Ends("0", 1), TypeError, "the first end must be one real number"),
        (lambda: Ends(0.5), TypeError, "missing 1 required positional argument: 'last'"),
        (lambda: Ends(0, 0, 0), TypeError, "4 were given"),
        (lambda: xklt.klt([1, 2], (0, 1)), TypeError, "for two ends, use xklt.Ends"),
        (lambda: xklt.klt([1], Ends(0, 1), kind="residual"), ValueError, "the place of a kind"),
        (lambda: xklt.variances(8, Ends(0, 1)), TypeError, "names no variances: ends fix the rows"),
        (lambda: xklt.Plan(8, Ends(0, 1), engine="kernel"), ValueError, "does not serve"),
    ],
)
def test_wrong_ends_are_named(
    call: Callable[[], object], error: type[Exception], cause: str
) -> None:
    with pytest.raises(error, match=cause):
        call()
