import numpy as np
from numpy.typing import NDArray

from ._source import Source

VERSION: str
MAX_LENGTH: int
ENDS: int

class Plan:
    def __init__(
        self,
        n: int,
        source: Source,
        single: bool,
        threads: int,
        engine: int,
        tolerance: float,
        /,
    ) -> None: ...
    def run_f32(
        self, x: NDArray[np.float32], y: NDArray[np.float32], axis: int, inverse: bool, /
    ) -> None: ...
    def run_f64(
        self, x: NDArray[np.float64], y: NDArray[np.float64], axis: int, inverse: bool, /
    ) -> None: ...

def variances(source: Source, out: NDArray[np.float64], /) -> None: ...
def frequencies(source: Source, out: NDArray[np.float64], /) -> None: ...
def basis_row(source: Source, m: int, out: NDArray[np.float64], /) -> None: ...
