import numpy as np
from numpy.typing import ArrayLike


def assert_close(found: ArrayLike, expected: ArrayLike, atol: float = 0, rtol: float = 0) -> None:
    """Unlike NumPy's defaults, this fails on two NaNs, on unequal shapes, and past the bound."""
    assert np.shape(found) == np.shape(expected)
    np.testing.assert_allclose(
        np.asarray(found), np.asarray(expected), atol=atol, rtol=rtol, equal_nan=False
    )
