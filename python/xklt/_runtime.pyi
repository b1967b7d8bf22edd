import numpy as np
from numpy.typing import NDArray

VERSION: str
MAX_LENGTH: int

class Plan:
    def __init__(
        self,
        n: int,
        rho: float,
        kind: int,
        single: bool,
        threads: int,
        engine: int,
        tolerance: float,
        effort: int,
        /,
    ) -> None: ...
    def run_f32(
        self, x: NDArray[np.float32], y: NDArray[np.float32], axis: int, inverse: bool, /
    ) -> None: ...
    def run_f64(
        self, x: NDArray[np.float64], y: NDArray[np.float64], axis: int, inverse: bool, /
    ) -> None: ...

def variances(rho: float, kind: int, out: NDArray[np.float64], /) -> None: ...
def frequencies(rho: float, kind: int, out: NDArray[np.float64], /) -> None: ...
def basis_row(rho: float, kind: int, m: int, out: NDArray[np.float64], /) -> None: ...
