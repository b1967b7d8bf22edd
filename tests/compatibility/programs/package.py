"""Every public name and argument of the Python package, and the plans that 1.0.0 pickled.

With the argument `pickle`, it prints such plans.
"""

import pickle
import sys
import typing
from pathlib import Path

import numpy as np

import xklt


def show(name, *arrays):
    """One figure for each array, which a change of order, sign or scale would move."""
    sums = [np.ravel(array) @ np.cos(np.arange(np.size(array)) ** 2) for array in arrays]
    print(f"{name}:", *(float(part) for total in sums for part in (total.real, total.imag)))


def signals(*shape):
    return np.sin(np.arange(np.prod(shape)) ** 2).reshape(shape)


def functions():
    x = signals(3, 8, 300)
    for kind in ("stationary", "residual", "residual-reversed"):
        assert kind in typing.get_args(xklt.Kind)
        for rho in (-1, -0.6, 0, 0.95, 1):
            show(
                f"{kind} at {rho}",
                *(f(x, rho, 1, kind, 2) for f in (xklt.klt, xklt.iklt)),
                *(f(x, rho, None, kind, -1) for f in (xklt.kltn, xklt.ikltn)),
                *(f(7, rho, kind) for f in (xklt.variances, xklt.frequencies)),
                xklt.basis(7, rho, None, kind),
            )
    for f in (xklt.klt, xklt.iklt):
        show(f.__name__, f(x, 0.5), f(x=x, rho=0.5, axis=0, kind="residual", workers=None))
    kinds = ("residual", "stationary")
    for f in (xklt.kltn, xklt.ikltn):
        show(f.__name__, f(x, 0.5), f(x=x, rho=(0.5, -0.9), axes=(2, 0), kind=kinds, workers=1))
    for f in (xklt.variances, xklt.frequencies, xklt.basis):
        show(f.__name__, f(5, 0.5), f(n=5, rho=0.5, kind="residual"))
    show("rows", *(xklt.basis(9, 0.9, rows=rows) for rows in (3, slice(1, None, 2), [4, 0])))
    for dtype in ("bool", "int16", "float16", "float32", "float64", "complex64", "complex128"):
        y = xklt.klt((np.arange(8) * (1 + 2j if "complex" in dtype else 1)).astype(dtype), 0.9)
        show(f"{dtype} gives {y.dtype}, to f32", y)
    xklt.clear_cache()
    show("version", xklt.__version__.startswith("1."))


def refusals():
    for name, call in {
        "rho": lambda: xklt.klt([1, 2], 1.5),
        "kind": lambda: xklt.klt([1, 2], 0.5, kind="?"),
        "length": lambda: xklt.Plan(4, 0.5).forward([1, 2]),
        "type of length": lambda: xklt.variances(2.5, 0.5),
    }.items():
        try:
            call()
        except (ValueError, TypeError) as error:
            show(f"wrong {name}", isinstance(error, ValueError), isinstance(error, TypeError))


def plans():
    return [
        xklt.Plan(8, 0.95),
        xklt.Plan(16, -1, engine="kernel", dtype=np.float32),
        xklt.Plan(33, 0, "residual", engine="folded", workers=2),
        xklt.Plan(n=301, rho=1 / 3, kind="residual-reversed", engine="recursive", workers=-1),
        xklt.Plan(1000, 1, engine="spectral", effort="measure", tolerance=1e-15),
        xklt.Plan(1, -0.5, engine="auto", effort="estimate"),
    ]


def use(name, plan):
    x = signals(2, plan.n)
    show(f"{name}, {plan.kind}", plan.n, plan.rho, plan.forward(x), plan.inverse(x=x.T, axis=0))


if sys.argv[1:] == ["pickle"]:
    for protocol, plan in enumerate(plans()):
        print(pickle.dumps(plan, protocol).hex())
else:
    functions()
    refusals()
    for index, plan in enumerate(plans()):
        use(f"plan {index}", plan)
    stored = (Path(__file__).parents[1] / "1.0.0/pickles.txt").read_text()
    for index, line in enumerate(stored.split()):
        use(f"pickle {index}", pickle.loads(bytes.fromhex(line)))
