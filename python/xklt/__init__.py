"""The exact Karhunen-Loève transform of AR(1) sources, in O(N log N).

``klt`` multiplies by the eigenvectors of the covariance ``rho ** abs(i - j)``. The transform is
orthonormal, its outputs come by falling variance, and the first entry of every row is positive.
``rho = 1`` is the DCT-II and ``rho = 0`` the DST-I. ``Ends`` in place of ``rho`` gives the wider
family that has a free boundary condition at each end.
"""

from . import _library
from ._cache import clear_cache
from ._plan import Plan
from ._source import Ends, Kind
from ._spectrum import basis, frequencies, variances
from ._transforms import iklt, ikltn, klt, kltn

__version__: str = _library.runtime.VERSION

__all__ = [
    "Ends",
    "Kind",
    "Plan",
    "basis",
    "clear_cache",
    "frequencies",
    "iklt",
    "ikltn",
    "klt",
    "kltn",
    "variances",
]
