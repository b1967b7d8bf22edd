"""Prints each picture's BD-rate against stock x265, and the encoding time of both."""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from bd_rate import bd_rate, log_rate
from encoders import HERE, QPS, Parser, build, check, encode, fail, progress


class Result(NamedTuple):
    name: str
    stock: list[tuple[float, float]]
    ours: list[tuple[float, float]]
    bd_rate: float
    stock_seconds: float
    our_seconds: float


def measure(encoders: list[Path], picture: Path, label: str) -> Result:
    pairs = []
    for qp in QPS:
        progress(f"{label} {picture.name} at QP {qp}")
        with ThreadPoolExecutor(2) as pool:
            pairs.append(list(pool.map(partial(encode, picture=picture, qp=qp), encoders)))
    stock, ours = ([(pair[k].bits, pair[k].psnr) for pair in pairs] for k in (0, 1))
    try:
        change = bd_rate(stock, ours)
    except ValueError as error:
        fail(f"{picture} has no BD-rate, as {error}; take a picture with more detail")
    seconds = (sum(pair[k].seconds for pair in pairs) for k in (0, 1))
    return Result(picture.stem, stock, ours, change, *seconds)


def check_plot(path: Path) -> None:
    """The plot is drawn last, so its file is tried first, and left as it was."""
    if path.suffix not in (".png", ".svg", ".pdf"):
        fail(f"--plot {path} must end in .png, .svg or .pdf")
    is_new = not os.path.lexists(path)
    try:
        path.open("ab").close()
    except OSError as error:
        fail(f"cannot write {path}: {error.strerror}")
    if is_new:
        path.unlink()


def plot(results: list[Result], path: Path) -> None:
    from matplotlib import colormaps
    from matplotlib.figure import Figure

    figure = Figure(figsize=(11, 4.6), layout="constrained")
    curves, gaps = figure.subplots(1, 2)
    for k, result in enumerate(results):
        colour = colormaps["tab20"]((2 * k + k // 10) % 20)
        for curve, style in ((result.stock, "o-"), (result.ours, "x--")):
            kilobytes, psnrs = [bits / 8000 for bits, _ in curve], [psnr for _, psnr in curve]
            curves.semilogx(kilobytes, psnrs, style, color=colour, linewidth=0.8, markersize=4)
        changes = [
            100 * (bits / math.exp(log_rate(result.stock, p)) - 1) for bits, p in result.ours
        ]
        gaps.plot(QPS, changes, "o-", color=colour, markersize=4)
    curves.set(xlabel="Stream, kB", ylabel="PSNR, dB", title="Stock x265 (o) and with xklt (x)")
    gaps.set(xlabel="QP", ylabel="%", title="Change in bit rate at equal PSNR", xticks=QPS)
    labels = [f"{result.name} {result.bd_rate:+.2f}%".replace("$", r"\$") for result in results]
    figure.legend(list(gaps.lines), labels, loc="outside right upper", frameon=False)
    gaps.axhline(0, color="black", linewidth=0.8)
    try:
        figure.savefig(path)
    except OSError as error:
        fail(f"cannot write {path}: {error.strerror}")


def main() -> None:
    parser = Parser(prog="run", description=__doc__, allow_abbrev=False)
    parser.add_argument("pictures", nargs="+", type=Path, metavar="PICTURE.pgm")
    parser.add_argument("--ends", type=Path, default=HERE / "ends.txt", help="another table")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the curves as well")
    args = parser.parse_args()
    if args.plot:
        check_plot(args.plot)
    if not args.ends.is_file():
        fail(f"--ends {args.ends} is not a file; examples/x265/ends.txt shows the form")

    stock = build(args.ends, "x265-stock")
    check(stock, args.pictures)
    progress("building the kernels")
    encoders = [stock, build(args.ends, "x265-xklt")]
    # The two encoders run at once on one core, so that a change in its speed slows both alike.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    width = max(len(name) for name in ["picture", *(p.stem for p in args.pictures)])

    def show(name: str, change: float, before: float, after: float) -> None:
        times = f"{before:8.2f}  {after:7.2f}  {after / before - 1:+6.1%}"
        print(f"{name:{width}}  {change:+6.2f}%  {times}", flush=True)

    results: list[Result] = []
    for k, picture in enumerate(args.pictures):
        result = measure(encoders, picture, f"[{k + 1}/{len(args.pictures)}]")
        progress("")
        if not results:
            print(f"{'picture':{width}}  BD-rate  stock, s  xklt, s    time")
        show(result.name, result.bd_rate, result.stock_seconds, result.our_seconds)
        results.append(result)
    rows = [(r.bd_rate, r.stock_seconds, r.our_seconds) for r in results]
    show("mean", *map(fmean, zip(*rows, strict=True)))
    if args.plot:
        plot(results, args.plot)


if __name__ == "__main__":
    main()
