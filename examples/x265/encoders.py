"""Builds and calls the two encoders: what compare.py and fit.py share."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

from table import plain_table

HERE = Path(__file__).resolve().parent
TREE = HERE.parents[1] / "build" / "x265"
QPS = (22, 27, 32, 37)


class Point(NamedTuple):
    bits: float
    psnr: float
    seconds: float


def progress(text: str) -> None:
    """A terminal shows the newest step alone. A log gets a line for each."""
    if sys.stderr.isatty():
        print(f"\r\033[K{text[:79]}", end="", file=sys.stderr, flush=True)
    elif text:
        print(text, file=sys.stderr, flush=True)


def fail(message: str) -> NoReturn:
    progress("")
    sys.exit(f"x265: {message}")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        fail(f"{message}; see --help")


def call(*command: object, **environment: str) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(
        words, env=os.environ | environment, capture_output=True, text=True, errors="replace"
    )
    if done.returncode != 0:
        fail((done.stderr or done.stdout).strip() or f"{words[0]} ended with {done.returncode}")
    return done.stdout


def build(ends: Path, target: str) -> Path:
    """Builds the example alone, with the xklt command that is on the path."""
    try:
        table = plain_table(ends)
    except ValueError as error:
        fail(str(error))
    TREE.mkdir(parents=True, exist_ok=True)
    (copy := TREE / "ends.txt").write_text(table)
    off = [f"-DXKLT_BUILD_{part}=OFF" for part in ("RUNTIME", "GENERATOR", "ANALYZER")]
    on = ["-DXKLT_BUILD_EXAMPLES=ON", "-DXKLT_COMMAND=xklt", f"-DXKLT_X265_ENDS={copy}"]
    off += ["-DXKLT_INSTALL=OFF"]
    on += ["-DCMAKE_CXX_FLAGS_RELEASE=-O2"]
    call("cmake", "-G", "Ninja", "-S", HERE.parents[1], "-B", TREE, *off, *on)
    call("ninja", "-C", TREE, "-j", os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "2"), target)
    return TREE / "bin" / target


def check(encoder: Path, pictures: Sequence[Path]) -> None:
    for picture in pictures:
        call(encoder, picture)


def encode(encoder: Path, picture: Path, qp: int, dump: Path | None = None) -> Point:
    environment = {"XKLT_X265_DUMP": str(dump)} if dump else {}
    size, psnr, seconds = map(float, call(encoder, picture, qp, **environment).split())
    return Point(8 * size, psnr, seconds)
