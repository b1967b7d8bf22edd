"""The commands' flags, exit statuses, files and JSON keys."""

import json
import math
import shutil
import struct
import subprocess
from pathlib import Path

KINDS = ("stationary", "residual", "residual-reversed")
FORMS = ("fast", "paper", "after-dct")
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}

GENERATE = [
    "-n 2-4,8 -o out",
    "-n 4 --lang c++ --name other --arithmetic float --output out",
    "-n 4 --lang=c --rho=+.95 -o out",
    *(f"-n 4 --rho 19/20 --kind {kind} -o out" for kind in KINDS),
    *(f"-n 4 --rho 1e-8 --form {form} -o out" for form in FORMS),
    "--block 4x4,3X2 --rho-h -1. --rho-v 0 --kind-h residual --kind-v stationary -o out",
    "-n 8 --rho 0.9 --outputs 3 --scaled --tolerance 1e-2 -o out",
    "-n 4 --rho 0.9 --arithmetic fixed --extra-bits 1 --format-version 1 -o out",
    "-n 4 --rho 0.9 --arithmetic lifting -o out",
    "-n 4 --rho 1.2 -o out",
    "-n 4 --no-such-flag -o out",
    "-n 4 -o series.txt/out",
]
INSPECT = [
    *(f"-n 3 --format {name}" for name in ("text", "latex", "dot", "html")),
    *(f"-n 4 --rho -0.9 --form {form} --format json" for form in FORMS),
    *(f"-n 2,3 --kind {kind} --form paper --format json" for kind in KINDS),
    "-n 10 --form paper --variable nu --digits 30 --format json",
    "-n 2 --variable z -o out/page",
    "-n 2 --output out/page",
    "-n 0",
]
ANALYZE = [
    "picture.pgm --json",
    *(f"series.txt -n 4 --kind {kind} --rho 0.9/2 --json" for kind in KINDS),
    "series.txt missing.txt --json",
    "picture.pgm --html out/report.html",
    *(f"{name}.txt --delimiter {name} --decimal point --header" for name in DELIMITERS),
    "semicolon.txt --delimiter ; --decimal . --empty-rows skip",
    "decimal-comma.txt --delimiter none --decimal comma --empty-rows missing",
    *(f"array.npy --array {layout}" for layout in ("picture", "columns", "rows")),
    "- -n +2",
    "series.txt --rho 1.2",
]
CALLS = {
    "xklt": ["-h", "--help", "--version"],
    "xklt generate": ["-h", "--help", *GENERATE],
    "xklt inspect": ["-h", "--help", *INSPECT],
    "xklt runtime-sources": ["-h", "--help", "-n 2 -o out", "-n 2 --output out"],
    "xklt-analyze": ["-h", "--help", "--version", *ANALYZE],
}


def write_inputs():
    values = [100 + 60 * math.sin(k / 9) + 30 * math.sin(k * k) for k in range(64 * 64)]
    Path("picture.pgm").write_bytes(b"P5 64 64 255\n" + bytes(map(int, values)))
    series = "".join(f"{value:.2f}\n" for value in values)
    Path("series.txt").write_text(series)
    Path("decimal-comma.txt").write_text(series.replace(".", ","))
    for name, mark in DELIMITERS.items():
        rows = (f"{values[k]:.2f}{mark}{values[-k]:.2f}\n" for k in range(200))
        Path(f"{name}.txt").write_text(f"1{mark}2\n" + "".join(rows))
    header = "{'descr': '<f8', 'fortran_order': False, 'shape': (64, 64), }".ljust(117) + "\n"
    data = struct.pack(f"<{len(values)}d", *values)
    Path("array.npy").write_bytes(b"\x93NUMPY\1\0\x76\0" + header.encode() + data)


def keys(value, path=""):
    """Each key with the type of its value, as "blocks[].n:number". A null may gain a value."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    elif value is not None:
        yield f"{path}:" + {str: "string", bool: "boolean"}.get(type(value), "number")


def observe(prefix):
    write_inputs()
    found = {}
    for command, calls in CALLS.items():
        program, *subcommand = command.split()
        words = [prefix / "bin" / program, *subcommand]
        for call in calls:
            Path("out").mkdir()
            result = subprocess.run(
                [*words, *call.split()],
                input=Path("series.txt").read_bytes(),
                capture_output=True,
                check=False,
            )
            facts = found[f"{command} {call}"] = {"status": result.returncode}
            documents = [result.stdout] if "json" in call and result.stdout else []
            documents += [file.read_bytes() for file in Path("out").glob("*.json")]
            if command != "xklt runtime-sources":  # Its files are the library's own business.
                facts |= {file.name: True for file in sorted(Path("out").iterdir())}
            shutil.rmtree("out")
            for document in documents:
                for key in keys(json.loads(document)):
                    found[f"{command}, JSON {key.removeprefix('[]')}"] = True
    return found
