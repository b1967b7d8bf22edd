"""The integers of format version 1: a checksum of each table and of each kernel's outputs."""

import ctypes
import hashlib
import itertools
import json
import os
import re
import shlex
import struct
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from facts import run

KINDS = ("stationary", "residual", "residual-reversed")
RHOS = ("-1", "-0.9", "-1/3", "0", "1e-8", "0.5", "0.7", "0.95", "0.9999", "1")
SIDES = (4, 8, 16, 32, 64)

QUICK = [
    "fixed --block 4x4,8x8,16x16,32x32,8x4,4x16 --rho 0.95",
    "fixed --block 4x4,8x8,32x16 --rho 1",
    "fixed --block 4x4,16x8 --rho 0 --kind residual --extra-bits 2",
    "fixed --block 8x8,4x8,16x16 --rho-h -0.6 --rho-v 1 --kind-h residual-reversed --outputs 5",
    "fixed --block 64x4 --rho -1 --outputs 32 --extra-bits 3",
    "lifting -n 1-9 --block 8x8,5x16 --rho 0.95",
    "lifting -n 1-9 --block 1x3 --rho 1 --kind residual",
    "lifting --block 7x4,6x6 --rho-h -1/3 --rho-v 0 --kind-v residual-reversed",
]


def wide_sweep():
    shapes = [f"{width}x{height}" for width in SIDES for height in SIDES]
    sources = [f"--rho {rho} --kind {kind}" for kind in KINDS for rho in RHOS]
    for index, source in enumerate(sources):
        # Steps that share no factor with their range spread the shapes and lengths evenly.
        blocks = ",".join(shapes[(index + 7 * k) % len(shapes)] for k in range(3))
        yield f"fixed -n 4,8,16,32,64 --block {blocks} {source}"
        yield f"fixed -n 4,8,16 --block 8x4 {source} --extra-bits {1 + index % 5}"
        longer = ",".join(map(str, sorted((13 + index, 13 + (index + 30) % 52))))
        yield f"lifting -n 1-12,{longer} --block {1 + index % 7}x{2 + index % 9} {source}"
    yield f"fixed --block {','.join(shapes)} --rho 0.8"
    yield "lifting --block 64x32,16x16 --rho 0.95"
    for outputs, source in zip((1, 2, 3, 4, 7, 8, 12, 16, 17, 32), sources[::3], strict=True):
        yield f"fixed --block 4x4,8x8,16x4,8x32,32x16 {source} --outputs {outputs}"
    yield "fixed --block 64x64,16x64 --rho 1 --outputs 32"
    for n, bits in ((4, 7), (8, 6), (16, 5), (32, 4), (64, 3)):
        yield f"fixed --block {n}x{n} --rho 0.9 --extra-bits {bits}"
    yield "fixed --block 4x4 --rho 0.5 --extra-bits 8"
    for across, down in itertools.product(KINDS, KINDS):
        directions = f"--rho-h 0.9 --rho-v -0.4 --kind-h {across} --kind-v {down}"
        yield f"fixed --block 4x4,16x8 {directions}"
        yield f"lifting --block 4x4,5x8 {directions}"


def signals(count, bits):
    """Noise of that many bits, faint noise, the extremes, and an impulse."""
    noise = struct.unpack(f"<{2 * count}i", hashlib.shake_128(b"xklt").digest(8 * count))
    most = 2 ** (bits - 1) - 1
    yield [value >> (32 - bits) for value in noise[:count]]
    yield [value >> (32 - bits) for value in noise[count:]]
    yield [value >> 28 for value in noise[:count]]
    yield [most if value > 0 else -most - 1 for value in noise[count:]]
    yield [most] * count
    yield [0] * (count - 1) + [-most - 1]


def wrapper(direction, tag, bits):
    """Calls a kernel as 1.0.0 declared it, on values without gaps. `last` is its shift or depth."""
    width, is_block, _ = tag.partition("x")
    if bits == 32:
        arguments = f"x, {width}, y, {width}" if is_block else "x, 1, y, 1"
    elif is_block:
        arguments = f"x, {width}, y, last" if direction == "forward" else f"x, y, {width}, last"
    else:
        arguments = "x, 1, y, 1, last"
    return (
        f"void {direction}{tag}(const int{bits}_t* x, int{bits}_t* y, int last) "
        f"{{ klt_{direction}{tag}_i{bits}({arguments}); }}\n"
    )


def outputs(kernel, tag, bits):
    sides = [int(side) for side in re.findall(r"\d+", tag)]
    count = sides[0] * sides[-1] if len(sides) == 2 else sides[0]
    if bits == 32:
        # An odd weight times the extreme of 24 bits is a tie, which pins the way that ties round.
        trials = [(9, 0), (16, 0), (24, 0), (25, 0), (32, 0)]
    elif len(sides) == 2:
        trials = [(depth + 1, depth) for depth in range(8, 13)] + [(16, 7), (16, 13)]
    else:
        trials = [(4, 1), (9, 2), (12, 7), (16, 11), (16, 12)]
    values = (ctypes.c_int16 if bits == 16 else ctypes.c_int32) * count
    for signal_bits, last in trials:
        for signal in signals(count, signal_bits):
            result = values(*[-7] * count)  # What a kernel leaves unwritten counts too.
            kernel(values(*signal), result, last)
            yield list(result)


def checksum(numbers):
    return hashlib.sha256(json.dumps(numbers).encode()).hexdigest()[:10]


def observe(prefix, folder, case, compiler_flags):
    flags = ["--format-version", "1", "--arithmetic", *case.split()]
    run(prefix / "bin/xklt", "generate", *flags, "-o", folder)
    bits = 16 if case.startswith("fixed") else 32
    pattern = rf"\bklt_forward(\d+(?:x\d+|_h|_v)?)_i{bits}\b"
    tags = list(dict.fromkeys(re.findall(pattern, (folder / "klt.h").read_text())))
    tables = [tag for tag in tags if bits == 16 and "x" not in tag]
    kernels = list(itertools.product(("forward", "inverse"), tags))
    (folder / "calls.c").write_text(
        '#include "klt.h"\n'
        + "".join(wrapper(direction, tag, bits) for direction, tag in kernels)
        + "".join(f"const int16_t* const matrix{tag} = klt_matrix{tag}[0];\n" for tag in tables)
    )
    compiler = [*shlex.split(os.environ.get("CC", "cc")), "-std=c99", *compiler_flags]
    run(*compiler, "-shared", "-fPIC", folder / "calls.c", "-o", folder / "calls.so")
    library = ctypes.CDLL(str(folder / "calls.so"))

    found = {}
    for tag in tags:
        both = (library[f"forward{tag}"], library[f"inverse{tag}"])
        found[tag] = checksum([list(outputs(kernel, tag, bits)) for kernel in both])
    if tables:
        listed = json.loads((folder / "klt.json").read_text())["tables"]
        matrices = {table["name"]: table["matrix"] for table in listed}
        for tag in tables:
            matrix = matrices[f"klt_matrix{tag}"]
            entries = ctypes.POINTER(ctypes.c_int16).in_dll(library, f"matrix{tag}")
            found[f"matrix{tag}"] = checksum([matrix, entries[: len(matrix) ** 2]])
    return found


def sweep(prefix, cases, threads):
    """Every other case is compiled for this processor, and so takes its vector code."""

    def observe_one(index):
        flags = ["-march=native"] if index % 2 and os.uname().machine == "x86_64" else []
        return observe(prefix, Path(str(index)).resolve(), cases[index], flags)

    with ThreadPoolExecutor(threads) as pool:
        return dict(zip(cases, pool.map(observe_one, range(len(cases))), strict=True))


def quick(prefix):
    return sweep(prefix, QUICK, 1)


def wide(prefix):
    threads = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count())
    return sweep(prefix, list(wide_sweep()), threads)
