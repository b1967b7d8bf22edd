"""Reads a table of transforms, so that a fault in it is told in one line and before any build."""

import codecs
import re
from collections import Counter
from fractions import Fraction
from pathlib import Path

SIZES = ("4", "8", "16", "32")
GROUPS = ("horizontal", "vertical", "other")
DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
FORM = "examples/x265/ends.txt shows the form"


def check_end(word: str) -> None:
    parts = re.fullmatch(f"({DECIMAL})(?:/({DECIMAL}))?", word)
    if parts is None:
        raise ValueError(f"the end {word[:40]!r} is not a number; write it as 0.95 or 19/20")
    top, bottom = (abs(Fraction(part)) for part in parts.groups("1"))
    if bottom == 0 or top > bottom:
        raise ValueError(f"the end {word[:40]} must lie between -1 and 1")


def check_row(words: list[str]) -> None:
    if len(words) != 6:
        row = " ".join(words)[:60]
        raise ValueError(f"{row!r} is not a size, a group of modes and four ends; {FORM}")
    if words[0] not in SIZES:
        raise ValueError(f"the size {words[0][:40]!r} must be 4, 8, 16 or 32")
    if words[1] not in (*GROUPS, "all"):
        raise ValueError(f"the group {words[1][:40]!r} must be horizontal, vertical, other or all")
    for word in words[2:]:
        check_end(word)


def plain_table(path: Path) -> str:
    """The table in ASCII and without comments, for CMakeLists.txt. A fault raises ValueError."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ValueError(f"{path}: {error.strerror}; {FORM}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")

    rows = []
    for number, line in enumerate(re.split("\r\n|\r|\n", text), 1):
        if words := line.partition("#")[0].split():
            try:
                check_row(words)
            except ValueError as error:
                raise ValueError(f"{path}, line {number}: {error}") from None
            rows.append(words)
    if not rows:
        raise ValueError(f"{path} lists no transform; {FORM}")

    counts = Counter(
        (row[0], group) for row in rows for group in GROUPS if row[1] in (group, "all")
    )
    for (size, group), count in counts.items():
        if count not in (1, 2, 4, 8):
            found = f"{count} transforms for size {size} and group {group}"
            raise ValueError(f"{path} has {found}; list 1, 2, 4 or 8")
    return "".join(" ".join(row) + "\n" for row in rows)
