"""Fits the table of transforms to pictures.

x265 dumps the residuals that it codes, and xklt-analyze finds the ends with the highest coding
gain. Those start a search for the ends with the lowest bit rate, by a model. Each later round
encodes with the table so far, and fits each transform to the blocks that took it.
"""

import json
import re
import shlex
import tempfile
from collections import defaultdict
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from encoders import HERE, QPS, Parser, build, call, check, encode, fail, progress
from numpy.typing import NDArray

Array = NDArray[np.float64]
Ends = tuple[int, ...]  # first and last, horizontally and then vertically, in hundredths
Table = dict[tuple[int, str], list[Ends]]

MOST_LEVELS_WITHOUT_INDEX = 3  # as in transforms.hpp


class Blocks(NamedTuple):
    residuals: Array  # in steps of the quantizer
    weights: Array  # 1 over the bits of their stream, so that each picture and QP counts alike
    indices: Array
    levels: Array


def gather(encoder: Path, pictures: list[Path], dump: Path) -> dict[tuple[int, str], Blocks]:
    """The coded blocks by size and group. Transposed, the vertical group joins the horizontal."""
    found = defaultdict(list)
    for picture, qp in product(pictures, QPS):
        weight, step = 1 / encode(encoder, picture, qp, dump).bits, 2 ** ((qp - 4) / 6)
        data, at = np.fromfile(dump, np.int16), 0
        while at < len(data):  # Each block follows a Block of hooks.cpp.
            log2_size, group, index, levels, _ = data[at : at + 5].tolist()
            n = 1 << log2_size
            block = data[at + 5 : at + 5 + n * n].reshape(n, n) / step
            at += 5 + n * n
            key = n, "horizontal" if group else "other"
            found[key].append((block.T if group == 2 else block, weight, index, levels))
    return {key: Blocks(*map(np.array, zip(*rows, strict=True))) for key, rows in found.items()}


def analyzed_ends(blocks: Blocks, path: Path) -> Ends:
    """Blocks are scaled to unit energy, as a few strong ones would otherwise decide."""
    x = blocks.residuals
    np.save(path, x / np.linalg.norm(x, axis=(1, 2), keepdims=True))
    signal = json.loads(call("xklt-analyze", path, "--array", "blocks", "--json"))["signals"][0]
    # Where the analyzer finds no best ends, as in flat blocks, the search starts from the DCT's.
    return tuple(round(100 * end) for pair in signal["best_ends"] for end in pair or (1, 1))


@cache
def klt(n: int, first: int, last: int) -> Array:
    """The basis, up to order and signs: the eigenvectors of a path's matrix with these corners."""
    path = np.eye(n, k=1) + np.eye(n, k=-1)
    path[0, 0], path[-1, -1] = first / 100, last / 100
    return np.asarray(np.linalg.eigh(path)[1], np.float64)


def rates(x: Array, ends: Ends) -> Array:
    """A smooth model of each block's cost. Unlike coding gain, it knows that zeros are cheap."""
    n = x.shape[1]
    steps = klt(n, *ends[2:]).T @ (x.reshape(-1, n) @ klt(n, *ends[:2])).reshape(x.shape)
    return np.asarray(np.log2(1 + 4 * steps**2).sum(axis=(1, 2)))


def improve(ends: Ends, x: Array, weights: Array) -> Ends:
    """Moves one end at a time, by ever shorter strides, while the modelled rate falls."""
    if len(x) < 16:
        return ends
    cost = cache(lambda trial: float(weights @ rates(x, trial)))
    for stride, k in product((16, 8, 4, 2), range(4)):
        for move in (stride, -stride):
            while True:
                trial = (*ends[:k], max(-100, min(100, ends[k] + move)), *ends[k + 1 :])
                if not cost(trial) < cost(ends):
                    break
                ends = trial
    return ends


def refit(candidates: list[Ends], blocks: Blocks, indices: Array) -> list[Ends]:
    return [
        improve(ends, blocks.residuals[indices == k], blocks.weights[indices == k])
        for k, ends in enumerate(candidates)
    ]


def first_candidates(ends: Ends, blocks: Blocks, count: int) -> list[Ends]:
    """The analyzer's ends, and others that expect a block's energy early or late in each direction.
    The model then deals the blocks among them and refits them, as in k-means."""
    n, early, late = blocks.residuals.shape[1], (70, 40), (-50, 100)
    others = [early + early if n == 4 else late + late, early + late, late + early]
    candidates = [ends, *others][:count]
    for _ in range(2):
        best = np.argmin([rates(blocks.residuals, trial) for trial in candidates], axis=0)
        indices = np.where(blocks.levels > MOST_LEVELS_WITHOUT_INDEX, best, 0)
        candidates = refit(candidates, blocks, indices)
    return candidates


def text_of(table: Table) -> str:
    lines = ["# size  modes        horizontal      vertical"]
    for (n, group), candidates in sorted(table.items()):
        groups = {group: candidates}
        if group == "horizontal":
            groups["vertical"] = [ends[2:] + ends[:2] for ends in candidates]
        for name, rows in groups.items():
            lines.append("")
            for ends in rows:
                lines.append(f"{n:6}  {name:10}" + "".join(f"{end / 100:7.2f}" for end in ends))
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = Parser(prog="fit", description=__doc__, allow_abbrev=False)
    parser.add_argument("pictures", nargs="+", type=Path, metavar="PICTURE.pgm")
    parser.add_argument("--rounds", type=int, default=4, choices=range(1, 10), metavar="1..9")
    parser.add_argument("--candidates", default="1,4,2,1", help="for each size; default 1,4,2,1")
    args = parser.parse_args()
    if not re.fullmatch("[124](,[124]){3}", args.candidates):
        fail(f"--candidates {args.candidates} must be four of 1, 2 and 4, as in 1,4,2,1")
    counts = dict(zip((4, 8, 16, 32), map(int, args.candidates.split(",")), strict=True))

    check(build(HERE / "control.txt", "x265-stock"), args.pictures)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        ends, table = HERE / "control.txt", Table()
        for turn in range(args.rounds):
            encoder = build(ends, "x265-xklt")
            progress(f"round {turn + 1} of {args.rounds}")
            for key, blocks in gather(encoder, args.pictures, work / "dump").items():
                if key in table:
                    table[key] = refit(table[key], blocks, blocks.indices)
                else:
                    start = analyzed_ends(blocks, work / "residuals.npy")
                    table[key] = first_candidates(start, blocks, counts[key[0]])
            if not table:
                fail("x265 codes no residual in these pictures; take some with more detail")
            ends = work / "ends.txt"
            ends.write_text(text_of(table))
    progress("")
    flags = f"--rounds {args.rounds} --candidates {args.candidates}"
    print("# examples/x265/fit", flags, shlex.join(ascii(p.name)[1:-1] for p in args.pictures))
    print(text_of(table), end="")


if __name__ == "__main__":
    main()
