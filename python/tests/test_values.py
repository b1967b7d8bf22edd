"""The numbers, against NumPy's eigenvectors and SciPy's fixed transforms."""

import numpy as np
import pytest
import scipy.fft
from closeness import assert_close
from numpy.random import Generator
from numpy.typing import NDArray

import xklt

KINDS = ["stationary", "residual", "residual-reversed"]


def covariance(n: int, rho: float, kind: str) -> NDArray[np.float64]:
    k = np.arange(n)
    stationary = rho ** np.abs(k[:, None] - k)
    if kind == "stationary":
        return stationary
    residual = stationary - np.outer(rho ** (k + 1), rho ** (k + 1))
    return residual if kind == "residual" else residual[::-1, ::-1]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rho", [-0.9, 0.3, 0.95])
@pytest.mark.parametrize("n", [1, 2, 5, 8, 16, 33, 150, 401])
def test_the_rows_are_the_eigenvectors_of_the_covariance(
    n: int, rho: float, kind: xklt.Kind
) -> None:
    values, vectors = np.linalg.eigh(covariance(n, rho, kind))
    w = (vectors * np.sign(vectors[0])).T[::-1]
    # eigh errs by the rounding of the matrix over the gap between eigenvalues.
    error = 1e-14 * values[-1] / np.diff(values, prepend=0).min()
    assert error < 1e-6
    assert_close(xklt.klt(np.eye(n), rho, axis=0, kind=kind), w, atol=error)
    assert_close(xklt.iklt(np.eye(n), rho, kind=kind), w, atol=error)
    assert_close(xklt.basis(n, rho, kind=kind), w, atol=error)
    assert_close(xklt.variances(n, rho, kind), values[::-1], rtol=1e-11)


@pytest.mark.parametrize(("dtype", "error"), [(np.float64, 1e-13), (np.float32, 2e-6)])
@pytest.mark.parametrize("n", [1, 3, 8, 64, 1000, 4099, 2**17])
def test_the_ends_of_rho_are_the_dct_ii_and_the_dst_i(
    rng: Generator, n: int, dtype: type, error: float
) -> None:
    x = rng.standard_normal((2, n)).astype(dtype)
    wide = x.astype(np.float64)
    for ours, theirs in [
        (xklt.klt(x, 1), scipy.fft.dct(wide, 2, norm="ortho")),
        (xklt.iklt(x, 1), scipy.fft.idct(wide, 2, norm="ortho")),
        (xklt.klt(x, 0), scipy.fft.dst(wide, 1, norm="ortho")),
        (xklt.iklt(x, 0), scipy.fft.idst(wide, 1, norm="ortho")),
    ]:
        assert np.linalg.norm(ours - theirs) <= error * np.linalg.norm(theirs)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("rho", [-0.5, 0.95])
def test_each_row_is_a_sinusoid_of_its_frequency(rho: float, kind: xklt.Kind) -> None:
    w = xklt.basis(20, rho, kind=kind)
    z = 2 * np.cos(xklt.frequencies(20, rho, kind))
    assert_close(w[:, :-2] + w[:, 2:], z[:, None] * w[:, 1:-1], atol=1e-14)


def test_rows_are_chosen_by_count_slice_or_index() -> None:
    w = xklt.basis(9, 0.8)
    for rows, expected in [
        (3, w[:3]),
        (np.int64(9), w),
        (0, w[:0]),
        (slice(1, None, 3), w[1::3]),
        (range(2, 4), w[2:4]),
        (np.array([8, 0, -2]), w[[8, 0, 7]]),
    ]:
        assert np.array_equal(xklt.basis(9, 0.8, rows=rows), expected)


def test_leading_rows_of_a_long_basis_give_the_leading_coefficients(rng: Generator) -> None:
    x = rng.standard_normal(100_000)
    assert_close(xklt.basis(x.size, 0.999, rows=4) @ x, xklt.klt(x, 0.999)[:4], atol=1e-11)


def test_kltn_gives_each_axis_its_own_rho_and_kind(rng: Generator) -> None:
    x = rng.standard_normal((5, 6, 7))
    a, b, c = xklt.basis(5, 0.9), xklt.basis(6, -0.2), xklt.basis(7, 0.5)
    y = xklt.kltn(x, np.array([0.9, -0.2, 0.5]))
    assert_close(y, np.einsum("ai,bj,ck,ijk->abc", a, b, c, x), atol=1e-13)
    assert_close(xklt.ikltn(y, (0.9, -0.2, 0.5)), x, atol=1e-13)

    v = xklt.basis(7, 0.5, kind="residual")
    y = xklt.kltn(x, [0.5, 0.9], axes=(-1, 0), kind=["residual", "stationary"])
    assert_close(y, np.einsum("ai,ck,ijk->ajc", a, v, x), atol=1e-13)


@pytest.mark.parametrize("axes", [None, 1, (2, 0), ()])
def test_kltn_takes_axes_as_dctn_does(rng: Generator, axes: int | tuple[int, ...] | None) -> None:
    x = rng.standard_normal((4, 8, 3)) + 1j * rng.standard_normal((4, 8, 3))
    y = xklt.kltn(x, 1, axes=axes)
    assert_close(y, scipy.fft.dctn(x, axes=axes, norm="ortho"), atol=1e-13)
    assert not np.shares_memory(x, y)
