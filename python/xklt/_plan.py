"""A transform that is planned once and kept."""

from typing import Any, SupportsFloat, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments as check
from ._arguments import Effort, Engine
from ._cache import cached_plan
from ._library import runtime
from ._source import Ends, Kind, source
from ._transforms import run

PICKLE_FORMAT = 1


class Plan:
    """A transform of one length and source, which keeps its tables while it lives.

    Any number of threads may use a plan at once. It pickles as its parameters, and is planned
    again where it is loaded.

    Parameters
    ----------
    n : int
        The length.
    rho, kind, workers
        As for `klt`.
    dtype : dtype
        The precision that is planned at once. The other is planned when it is first met.
    engine : {"auto", "kernel", "folded", "recursive", "spectral"}
        The method. "auto" picks by length and batch.
    tolerance : float
        The relative error that long transforms may make to gain speed. 0 is full accuracy.
    effort : {"estimate", "measure"}
        Both give the same plan.

    Examples
    --------
    >>> plan = xklt.Plan(4, 0.95)
    >>> plan.inverse(plan.forward([1, 2, 3, 4])).round(12)
    array([1., 2., 3., 4.])
    """

    # Pickles name the class by its public path.
    __module__ = "xklt"

    def __init__(
        self,
        n: SupportsIndex,
        rho: SupportsFloat | Ends,
        kind: Kind = "stationary",
        *,
        workers: SupportsIndex | None = None,
        dtype: DTypeLike = np.float64,
        engine: Engine = "auto",
        tolerance: SupportsFloat = 0.0,
        effort: Effort = "estimate",
    ) -> None:
        self._n = check.length(n)
        self._source = source(rho, kind)
        self._rho = rho if isinstance(rho, Ends) else self._source[1]
        self._kind = str(kind)
        self._workers = None if workers is None else check.integer("workers", workers)
        self._single = check.is_single(check.working_type(dtype))
        self._engine = check.choice("engine", engine, check.ENGINES)
        self._tolerance = check.tolerance(tolerance)
        self._effort = check.choice("effort", effort, check.EFFORTS)
        self._tables: dict[bool, runtime.Plan] = {}
        self._planned(self._single)

    @property
    def n(self) -> int:
        """The length."""
        return self._n

    @property
    def rho(self) -> float | Ends:
        """The correlation, or the ends that take its place."""
        return self._rho

    @property
    def kind(self) -> str:
        """The kind of transform, which is "free" for ends."""
        return "free" if isinstance(self._rho, Ends) else self._kind

    def forward(self, x: ArrayLike, axis: SupportsIndex = -1) -> NDArray[Any]:
        """`klt` of `x`, which has `n` samples along `axis`."""
        return self._run(x, axis, False)

    def inverse(self, x: ArrayLike, axis: SupportsIndex = -1) -> NDArray[Any]:
        """`iklt` of `x`, which has `n` coefficients along `axis`."""
        return self._run(x, axis, True)

    def _planned(self, single: bool) -> runtime.Plan:
        if single not in self._tables:
            threads = check.threads(self._workers)
            options = threads, self._engine, self._tolerance
            try:
                plan = cached_plan((self._n, self._source, single, *options))
            except ValueError as error:
                engine = check.ENGINES[self._engine]
                raise ValueError(f"engine {engine!r} at length {self._n}: {error}") from None
            self._tables[single] = plan
        return self._tables[single]

    def _run(self, x: ArrayLike, axis: SupportsIndex, inverse: bool) -> NDArray[Any]:
        array = check.samples(x)
        index = check.axis(axis, array.ndim)
        if array.shape[index] != self._n:
            raise ValueError(
                f"axis {axis} has length {array.shape[index]}, but the plan is for {self._n}"
            )
        plan = self._planned(check.is_single(array.dtype))
        return run(plan, array, np.empty_like(array), index, inverse)

    def _parameters(self) -> dict[str, Any]:
        return {
            "n": self._n,
            "rho": self._rho,
            **({} if isinstance(self._rho, Ends) else {"kind": self._kind}),
            "workers": self._workers,
            "dtype": "float32" if self._single else "float64",
            "engine": check.ENGINES[self._engine],
            "tolerance": self._tolerance,
            "effort": check.EFFORTS[self._effort],
        }

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value!r}" for name, value in self._parameters().items())
        return f"xklt.Plan({parameters})"

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        return PICKLE_FORMAT, self._parameters()

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        if state[0] != PICKLE_FORMAT:
            raise ValueError(
                f"this plan was pickled in format {state[0]!r}, and xklt {runtime.VERSION} reads "
                f"format {PICKLE_FORMAT}: upgrade xklt"
            )
        Plan.__init__(self, **state[1])
