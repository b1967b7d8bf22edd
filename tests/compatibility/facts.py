"""Gathering facts, and comparing them with recorded ones."""

import math
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def run(*command):
    """The output of a command that must succeed."""
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        words = " ".join(map(str, command))
        sys.exit(f"{words} ended with {result.returncode}:\n{result.stdout}\n{result.stderr}")
    return result.stdout


def differences(recorded, found, place):
    """Lists hold figures, which may differ in their last digits. All else must be equal."""
    if isinstance(recorded, dict):
        for key, value in recorded.items():
            if key in found:
                yield from differences(value, found[key], f"{place}: {key}")
            else:
                yield f"{place}: {key} is gone"
    elif isinstance(recorded, list) and len(recorded) == len(found):
        # A figure sums up to 10⁴ values of size 1, each within the stated accuracy.
        bound = 2e-4 if "f32" in place else 2e-11
        for index, (old, new) in enumerate(zip(recorded, found, strict=True)):
            if not math.isclose(old, new, rel_tol=0, abs_tol=bound):
                yield f"{place}: figure {index} was {old}, and is {new}"
    elif recorded != found:
        yield f"{place}: was {recorded}, and is {found}"
