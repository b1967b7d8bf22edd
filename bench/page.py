"""Writes benchmark results into docs/speed.md, and draws its plots.

usage: page.py PAGE RESULTS.json AVX2_RESULTS.json

The text between `<!-- bench: WHAT -->` and `<!-- end -->` is replaced. WHAT is one of:

machine               the hardware and the peers' versions
table GROUP: PEER,... a group of cases beside these peers, and again where it was held to AVX2
"""

import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

SLOT = re.compile(r"(<!-- bench: (.*?) -->\n).*?(<!-- end -->)", re.S)
DIRECTION = re.compile(r" ?\b(forward|inverse)\b")


@dataclass
class Peer:
    name: str
    value: float
    ratio: float  # Its value over ours.


@dataclass
class Case:
    label: str
    n: int
    unit: str
    value: float
    peers: dict[str, Peer]


Groups = dict[str, list[Case]]


def read(path: Path, prefix: str = "") -> tuple[dict[str, str], Groups]:
    results = json.loads(path.read_text())
    groups: Groups = {}
    for c in results["cases"]:
        peers = {p["name"]: Peer(p["name"], p["value"], p["ratio"]) for p in c["peers"]}
        case = Case(c["label"], c["n"], c["unit"], c["value"], peers)
        groups.setdefault(prefix + c["group"], []).append(case)
    return results["machine"], groups


def number(value: float) -> str:
    return f"{value:.{2 if value < 10 else 1 if value < 100 else 0}f}"


def ours(cases: list[Case]) -> str:
    if cases[0].unit == "B":
        return " / ".join(number(c.value / c.n) for c in cases) + " B a sample"
    scales = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
    scale, unit = next((s for s in scales if cases[0].value >= s[0]), (1e-9, "ns"))
    return " / ".join(number(c.value / scale) for c in cases) + " " + unit


def markdown(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def peer_names(cases: list[Case]) -> list[str]:
    return list(dict.fromkeys(name for case in cases for name in case.peers))


def by_row(cases: list[Case]) -> Groups:
    """Both directions share a row."""
    rows: Groups = {}
    for case in cases:
        rows.setdefault(DIRECTION.sub("", case.label), []).append(case)
    return rows


def table(group: str, names: list[str], groups: Groups) -> str:
    if group not in groups:
        sys.exit(f"page.py: the results lack the group '{group}'")
    rows = by_row(groups[group])
    header = ["Case", "xklt"]
    body = [[label, ours(row)] for label, row in rows.items()]
    for run, note in [(rows, ""), (by_row(groups.get(f"avx2/{group}", [])), ", AVX2")]:
        for name in names if run else []:
            header.append(name + note)
            for cells in body:
                peers = [case.peers[name] for case in run[cells[0]] if name in case.peers]
                cells.append(" / ".join(number(peer.ratio) for peer in peers))
    return markdown(header, body)


def fill(page: str, machine: dict[str, str], groups: Groups) -> str:
    def text(what: str) -> str:
        if what == "machine":
            return "; ".join(f"{name}: {value}" for name, value in machine.items()) + ".\n"
        if found := re.fullmatch(r"table (\w+):(.*)", what):
            names = [name.strip() for name in found[2].split(",") if name]
            return table(found[1], names, groups)
        sys.exit(f"page.py: the page asks for '{what}', which is not a kind of slot")

    return SLOT.sub(lambda slot: f"{slot[1]}\n{text(slot[2])}\n{slot[3]}", page)


def log_axes(axes: Axes, lengths: list[int], values: list[float]) -> None:
    axes.set(xscale="log", yscale="log", xlabel="N")
    axes.set_xticks(
        lengths, [str(n) if n < 10000 else f"$2^{{{n.bit_length() - 1}}}$" for n in lengths]
    )
    axes.set_yticks(values, [f"{value:g}" for value in values])
    axes.minorticks_off()
    axes.grid(alpha=0.3)


def scaling_plot(cases: list[Case]) -> Figure:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot([c.n for c in cases], [c.value / c.n * 1e9 for c in cases], ".-", label="spectral")
    others = {"IPP": "IPP's DCT-II", "FFTW": "FFTW's DCT-II", "dgemv": "dense product (dgemv)"}
    for name in sorted(peer_names(cases), key=lambda name: name in others):
        points = [(c.n, c.peers[name].value / c.n * 1e9) for c in cases if name in c.peers]
        style = ".--" if name in others else ".-"
        axes.plot(*zip(*points, strict=True), style, label=others.get(name, name))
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
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    page, results, avx2_results = map(Path, sys.argv[1:])
    machine, groups = read(results)
    groups |= read(avx2_results, "avx2/")[1]
    text = fill(page.read_text(encoding="utf-8"), machine, groups)
    plots = {"scaling": scaling_plot(groups["scaling"]), "batches": batch_plot(groups)}
    for name, figure in plots.items():
        figure.savefig(page.with_name(f"speed_{name}.png"), dpi=110, metadata={"Software": None})
    page.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
