"""Compares an installed xklt with what release 1.0.0 did. See docs/compatibility.md.

Each part observes a tree of facts. Every recorded fact must still hold, and new ones may join.
"""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path

import commands
import integers
import linking
from facts import HERE, differences

PARTS = {
    "programs": linking.programs,
    "commands": commands.observe,
    "integers": integers.quick,
    "integers-wide": integers.wide,
    "symbols": linking.symbols,
    "options": linking.options,
    "python": linking.python,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", help="for an installation of 1.0.0")
    parser.add_argument("place", type=Path, help="the prefix; for `options`, the sources")
    parser.add_argument("parts", nargs="+", choices=PARTS)
    arguments = parser.parse_args()
    place = arguments.place.resolve()
    failures = []
    for part in arguments.parts:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            found = PARTS[part](place)
        path = HERE / f"1.0.0/{part}.json"
        if arguments.record:
            lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in found.items())
            path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
        new = list(differences(json.loads(path.read_text()), found, part))
        print("\n".join(new) or f"compatibility: {part}: as in 1.0.0")
        failures += new
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
