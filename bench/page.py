"""Writes benchmark results into docs/speed.md, and draws its plots.

usage: page.py PAGE RESULTS.json

The text between `<!-- bench: NAME -->` and `<!-- end -->` is replaced by the table of that name
below, or for `machine` by the hardware and the peers' versions.
"""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SLOT = re.compile(r"(<!-- bench: (.*?) -->\n).*?(<!-- end -->)", re.S)


@dataclass
class Row:
    title: str
    cases: str  # A pattern for GROUP/LABEL.
    peers: tuple[str, ...] = ()  # The fastest of these counts. With none, xklt's own figure stands.
    is_optional: bool = False  # Whether some processors lack these cases.


PRODUCTS = ("libxsmm", "OpenBLAS")

TABLES = {
    "batches": [
        Row("columns: ns a sample", "columns/"),
        Row("IPP", "columns/", ("IPP",)),
        Row("product", "columns/", PRODUCTS),
        Row("rows: IPP", "rows/", ("IPP",)),
        Row("product", "rows/", PRODUCTS),
        Row("unequal ends, columns: IPP", "unequal/.*columns", ("IPP",)),
        Row("product", "unequal/.*columns", PRODUCTS),
        Row("unequal ends, rows: IPP", "unequal/.*rows", ("IPP",)),
        Row("product", "unequal/.*rows", PRODUCTS),
    ],
    "signals": [
        Row("floats: ns a sample", "single/|long/.*floats"),
        Row("IPP", "single/|long/.*floats", ("IPP",)),
        Row("FFTW", "single/|long/.*floats", ("FFTW",)),
        Row("doubles: ns a sample", "long/.*doubles [fi]"),
        Row("IPP", "long/.*doubles [fi]", ("IPP",)),
        Row("FFTW", "long/.*doubles [fi]", ("FFTW",)),
        Row("doubles, unequal ends: IPP", "long/.*unequal", ("IPP",)),
    ],
    "blocks": [
        Row("emitted fixed point, SSE2: x265", "fixed/.*sse2", ("x265",)),
        Row("AVX2: x265", "fixed/.*avx2", ("x265",)),
        Row("AVX-512: x265", "fixed/.*avx512", ("x265",), is_optional=True),
        Row("emitted floats, gcc: IPP", "emitted/.*gcc", ("IPP",)),
        Row("clang: IPP", "emitted/.*clang", ("IPP",)),
        Row("the library, floats in cache: IPP", "plane/.*64x64", ("IPP",)),
    ],
    "plans": [
        Row("spectral: ns a sample to plan", "planning/.*spectral"),
        Row("LAPACK", "planning/.*spectral", ("LAPACK",)),
        Row("bytes a sample", "memory/.*spectral"),
        Row("recursive: ns a sample to plan", "planning/.*recursive"),
        Row("bytes a sample", "memory/.*recursive"),
        Row("two threads: one thread", "threads/", ("one thread",)),
    ],
}

# The samples of one call, where they are not N.
SAMPLES = {"columns": 4096}


@dataclass
class Peer:
    name: str
    value: float
    ratio: float  # Its value over ours.


@dataclass
class Case:
    group: str
    label: str
    n: int
    unit: str
    value: float
    peers: dict[str, Peer]


Groups = dict[str, list[Case]]


def read(path: Path) -> tuple[dict[str, str], Groups]:
    results = json.loads(path.read_text())
    groups: Groups = {}
    for c in results["cases"]:
        peers = {p["name"]: Peer(p["name"], p["value"], p["ratio"]) for p in c["peers"]}
        case = Case(c["group"], c["label"], c["n"], c["unit"], c["value"], peers)
        groups.setdefault(case.group, []).append(case)
    return results["machine"], groups


def number(value: float) -> str:
    return f"{value:.{2 if value < 3 else 1 if value < 20 else 0}f}"


def length(n: int) -> str:
    if n < 1 << 16 or n.bit_count() > 1:
        return str(n)
    return "2" + str(n.bit_length() - 1).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


def peer_names(cases: list[Case]) -> list[str]:
    return list(dict.fromkeys(name for case in cases for name in case.peers))


def cell(row: Row, cases: list[Case]) -> str:
    """Forward and then inverse. Of several cases in one direction, xklt's worst counts."""
    figures = []
    for inverse in (False, True):
        way = [case for case in cases if case.label.endswith("inverse") == inverse]
        ratios = [p.ratio for case in way for p in case.peers.values() if p.name in row.peers]
        if ratios:
            figures.append(min(ratios))
        elif way and not row.peers:
            worst = max(way, key=lambda case: case.value)
            scale = 1 if worst.unit == "B" else 1e9
            figures.append(scale * worst.value / SAMPLES.get(worst.group, worst.n))
    return " / ".join(map(number, figures))


def table(rows: list[Row], groups: Groups) -> str:
    """A line for each row, and a column for each length."""
    everything = [case for group in groups.values() for case in group]
    chosen = []
    for row in rows:
        cases = [c for c in everything if re.match(row.cases, f"{c.group}/{c.label}")]
        if cases:
            chosen.append((row, cases))
        elif not row.is_optional:
            sys.exit(f"page.py: the results have no case that matches '{row.cases}'")
    lengths = sorted({case.n for _, cases in chosen for case in cases})
    lines = [["N", *map(length, lengths)], ["---"] * (len(lengths) + 1)]
    for row, cases in chosen:
        lines.append([row.title, *(cell(row, [c for c in cases if c.n == n]) for n in lengths)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def fill(page: str, machine: dict[str, str], groups: Groups) -> str:
    def text(name: str) -> str:
        if name == "machine":
            return "; ".join(f"{fact}: {value}" for fact, value in machine.items()) + ".\n"
        if name not in TABLES:
            sys.exit(f"page.py: the page asks for '{name}', which is no table")
        return table(TABLES[name], groups)

    return SLOT.sub(lambda slot: f"{slot[1]}\n{text(slot[2])}\n{slot[3]}", page)


def log_axes(axes: Axes, lengths: list[int], values: list[float]) -> None:
    axes.set(xscale="log", yscale="log", xlabel="N")
    axes.set_xticks(lengths, [length(n) for n in lengths])
    axes.set_yticks(values, [f"{value:g}" for value in values])
    axes.minorticks_off()
    axes.grid(alpha=0.3)


def scaling_plot(cases: list[Case]) -> Figure:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(
        [c.n for c in cases], [c.value / c.n * 1e9 for c in cases], ".-", label="xklt, spectral"
    )
    others = {"IPP": "IPP's DCT-II", "FFTW": "FFTW's DCT-II", "dgemv": "dense product (dgemv)"}
    for name in sorted(peer_names(cases), key=lambda name: name in others):
        points = [(c.n, c.peers[name].value / c.n * 1e9) for c in cases if name in c.peers]
        style = ".--" if name in others else ".-"
        axes.plot(*zip(*points, strict=True), style, label=others.get(name, f"xklt, {name}"))
    log_axes(axes, [c.n for c in cases], [1, 3, 10, 30, 100, 300, 1000])
    axes.set(ylabel="nanoseconds a sample", title="One signal of doubles, forward")
    axes.legend(loc="upper left")
    return figure


def batch_plot(groups: Groups) -> Figure:
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    for axes, layout in zip(figure.subplots(1, 2, sharey=True), ["columns", "rows"], strict=True):
        cases = groups[layout]
        lengths = sorted({case.n for case in cases})
        for name in (name for name in peer_names(cases) if name not in ("memcpy", "FMA limit")):
            ratios = [min(c.peers[name].ratio for c in cases if c.n == n) for n in lengths]
            axes.plot(lengths, ratios, ".-", label=name)
        axes.axhline(1, color="black", linewidth=1)
        log_axes(axes, lengths, [0.5, 1, 2, 4, 8, 16, 32, 64])
        axes.set_title(f"A batch of floats in {layout}")
    figure.axes[0].set_ylabel("peer's time / xklt's, in the worse direction")
    figure.axes[-1].legend()
    return figure


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    page, results = map(Path, sys.argv[1:])
    machine, groups = read(results)
    text = fill(page.read_text(encoding="utf-8"), machine, groups)
    plots = {"scaling": scaling_plot(groups["scaling"]), "batches": batch_plot(groups)}
    for name, figure in plots.items():
        figure.savefig(page.with_name(f"speed_{name}.png"), dpi=110, metadata={"Software": None})
    page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
