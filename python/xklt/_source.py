"""What names a transform: a correlation and a kind, or two ends."""

from dataclasses import dataclass
from typing import Literal, SupportsFloat, get_args

from . import _arguments as check
from ._library import runtime

Kind = Literal["stationary", "residual", "residual-reversed"]

# In the order of the enumeration of xklt.h.
KINDS: tuple[str, ...] = get_args(Kind)

# As the runtime takes it: (the index of a kind, rho, 0), or (runtime.ENDS, first, last).
Source = tuple[int, float, float]


@dataclass(frozen=True, init=False)
class Ends:
    """Two ends, which take the place of `rho` and `kind` in any function but `variances`.

    The rows of the transform are the eigenvectors, by rising frequency, of the matrix that has
    ones beside its diagonal and the ends in its first and last corner. For ``rho >= 0`` the three
    kinds are ``Ends(rho, rho)``, ``Ends(0, rho)`` and ``Ends(rho, 0)``.

    Parameters
    ----------
    first, last : float
        Each from -1 to 1: the sample beyond that end, as a multiple of the sample at it.

    Examples
    --------
    The first row of the DST-VII, as HEVC rounds it:

    >>> (128 * xklt.basis(4, xklt.Ends(0, 1))[0]).round()
    array([29., 55., 74., 84.])
    """

    # Pickles name the class by its public path.
    __module__ = "xklt"

    first: float
    last: float

    def __init__(self, first: SupportsFloat, last: SupportsFloat) -> None:
        for name, value in ("first", first), ("last", last):
            end = check.real(f"the {name} end", value)
            if not -1 <= end <= 1:
                raise ValueError(f"the {name} end {end} is out of range: it lies between -1 and 1")
            object.__setattr__(self, name, end)

    def __repr__(self) -> str:
        return f"xklt.Ends({self.first!r}, {self.last!r})"

    def __reduce__(self) -> tuple[type["Ends"], tuple[float, float]]:
        return Ends, (self.first, self.last)


def source(rho: SupportsFloat | Ends, kind: str) -> Source:
    if isinstance(rho, Ends):
        # "free" is the kind that a plan with ends reports.
        if kind != "free" and check.choice("kind", kind, KINDS) != 0:
            raise ValueError(f"kind {kind!r} cannot go with {rho}: ends take the place of a kind")
        return runtime.ENDS, rho.first, rho.last
    index = check.choice("kind", kind, KINDS)
    if isinstance(rho, tuple | list) and len(rho) == 2:
        raise TypeError(f"rho must be one real number, not {rho!r}: for two ends, use xklt.Ends")
    correlation = check.real("rho", rho)
    if not -1 <= correlation <= 1:
        raise ValueError(f"rho {correlation} is out of range: a correlation lies between -1 and 1")
    return index, correlation, 0.0
