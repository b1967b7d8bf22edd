"""Runs the fenced blocks of the README and the docs, each page in a folder of its own.

sh        must succeed
console   `$ command` lines and their exact output; a line `...` skips any lines
c, cpp    a whole program, linked with libxklt, that must exit with 0
any block after `<!-- file: NAME -->` is saved under that name instead
any block after `<!-- excerpt: NAME -->` must stand in that file, with `...` as above
python    is left to the Python package's suite; text is for formulas and layouts

usage: run_pages.py PREFIX PAGE...   where PREFIX is an installation of xklt
"""

import math
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"(?:<!-- (file|excerpt): (\S+) -->\n+)?^```(\S*)\n(.*?)^```$", re.M | re.S)
LINK = re.compile(r"\]\(([^)#:]*)(?:#([^)]*))?\)")
COMPILERS = {"c": "cc -std=c99", "cpp": "c++ -std=c++20"}

# In a page's folder, ./dev reaches the installed commands. Its other tasks are the ones that run
# this script, or take minutes, so only their names are checked.
DEV = """#!/bin/sh
case $1 in
  generate | inspect) exec xklt "$@" ;;
  analyze) shift; exec xklt-analyze "$@" ;;
  *) "$XKLT_SOURCE/dev" help | grep -q "^  $1 " ;;
esac
"""


class Failure(Exception):
    pass


def photograph():
    """A separable AR(1) field, as an 8-bit PGM."""
    rng, size, rho = random.Random(1), 256, 0.95
    gain = math.sqrt(1 - rho * rho)
    above, pixels = None, bytearray()
    for _ in range(size):
        row = [math.sqrt(12) * (rng.random() - 0.5)]
        for _ in range(size - 1):
            row.append(rho * row[-1] + gain * math.sqrt(12) * (rng.random() - 0.5))
        if above:
            row = [rho * a + gain * x for a, x in zip(above, row, strict=True)]
        above = row
        pixels += bytes(min(255, max(0, round(128 + 35 * x))) for x in row)
    return b"P5\n256 256\n255\n" + pixels


def run(command, folder):
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", command], cwd=folder, capture_output=True, text=True
    )
    if done.returncode != 0:
        raise Failure(f"{command}\nended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def pattern(text):
    return "".join(
        r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\n"
        for line in text.splitlines()
    )


def run_console(text, folder):
    for part in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, expected = re.fullmatch(r"((?:.*\\\n)*.*)\n((?s:.*))", part).groups()
        # A page may show an error message, so here the output is what counts.
        actual = run(f"set +e; exec 2>&1\n{command}\ntrue", folder)
        if not re.fullmatch(pattern(expected), actual):
            raise Failure(f"$ {command}\nprinted:\n{actual}")


def run_block(marker, name, language, text, folder):
    if marker == "file":
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    elif marker == "excerpt":
        path = folder / name if (folder / name).exists() else ROOT / name
        if not re.search(pattern(text), path.read_text()):
            raise Failure(f"{name} does not hold:\n{text}")
    elif language == "sh":
        run(text, folder)
    elif language == "console":
        run_console(text, folder)
    elif language in COMPILERS:
        (folder / f"snippet.{language}").write_text(text)
        run(
            f"{COMPILERS[language]} -Wall -Wextra -Werror snippet.{language} -o snippet"
            " $(pkg-config --cflags --libs xklt) -lm && ./snippet",
            folder,
        )
    elif language not in ("text", "python"):
        raise Failure(f"nothing runs this block of '{language}':\n{text}")


def check_links(page):
    for target, anchor in LINK.findall(BLOCK.sub("", page.read_text())):
        path = page.parent / target if target else page
        if not path.exists():
            raise Failure(f"the link to {target} leads nowhere")
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            if anchor not in (
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
            ):
                raise Failure(f"{path.name} has no heading {anchor}")


def run_page(page, picture):
    check_links(page)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "photo.pgm").write_bytes(picture)
        (folder / "dev").write_text(DEV)
        (folder / "dev").chmod(0o755)
        for block in BLOCK.findall(page.read_text()):
            run_block(*block, folder)


def main():
    prefix = Path(sys.argv[1]).resolve()
    os.environ.update(
        PATH=f"{prefix / 'bin'}:{os.environ['PATH']}",
        PKG_CONFIG_PATH=str(next(prefix.rglob("pkgconfig"))),
        LD_LIBRARY_PATH=str(next(prefix.rglob("libxklt*")).parent),
        CMAKE_PREFIX_PATH=str(prefix),
        XKLT_SOURCE=str(ROOT),
    )
    picture, failed = photograph(), 0
    for page in sys.argv[2:]:
        try:
            run_page(Path(page), picture)
        except Failure as failure:
            failed += 1
            print(f"{page}: {failure}")
    print(f"pages: {len(sys.argv[2:]) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
