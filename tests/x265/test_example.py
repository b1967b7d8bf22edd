"""The x265 example, on pictures that are made here. tests/suites/x265.sh runs this."""

import math
import random
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from bd_rate import bd_rate
from encoders import HERE, QPS, TREE, build, call
from table import plain_table

WORK = Path(tempfile.mkdtemp())


def write_picture(name, width, height, pixels, white=255):
    (WORK / name).write_bytes(b"P5 %d %d %d\n" % (width, height, white) + bytes(pixels))
    return WORK / name


def landscape(width, height):
    """Slanted waves, an edge, and an AR(1) texture that grows to the right: x265 uses every block
    size and every group of modes on it."""
    rng, above = random.Random(1), [0.0] * width
    for y in range(height):
        left = 0.0
        for x in range(width):
            left = 0.7 * left + rng.random() - 0.5
            above[x] = 0.7 * above[x] + left
            waves = 25 * math.sin(x * x / 2500 + y / 11) + 20 * math.sin(y * y / 1500 - x / 23)
            value = 110 + waves + 30 * (x + 2 * y > 350) + above[x] * (2 + 40 * (x / width) ** 3)
            yield min(255, max(0, round(value)))


# Neither side is a multiple of 8, so x265 pads it.
PICTURE = write_picture("landscape.pgm", 301, 203, landscape(301, 203))


def encode(encoder, qp):
    """The stream, the reconstruction, and the printed figures."""
    printed = call(encoder, PICTURE, qp, WORK / "stream", WORK / "pixels").split()
    return (WORK / "stream").read_bytes(), (WORK / "pixels").read_bytes(), printed


def run(*command):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True)


class Arithmetic(unittest.TestCase):
    ANCHOR = [(1000, 30.1), (1900, 33.4), (4100, 37.2), (7600, 41.5)]

    def test_a_tenth_fewer_bits_everywhere_is_minus_ten_percent(self):
        cheaper = [(0.9 * rate, psnr) for rate, psnr in self.ANCHOR]
        self.assertAlmostEqual(bd_rate(self.ANCHOR, cheaper), -10, places=9)

    def test_only_the_shared_range_counts(self):
        # The logs of the rates differ by (p - 30)^3 / 1000, whose mean from 32 to 40 is 0.312.
        anchor = [(math.exp(p / 5), p) for p in (30, 33, 37, 40)]
        test = [(math.exp(p / 5 + (p - 30) ** 3 / 1000), p) for p in (44, 39, 35, 32)]
        self.assertAlmostEqual(bd_rate(anchor, test), 100 * math.expm1(0.312), places=9)

    def test_it_agrees_with_the_bjontegaard_package(self):
        # From bjontegaard.bd_rate(..., method="cubic"), release 1.3.0.
        test = [(1020, 30.4), (1850, 33.3), (4000, 37.5), (7700, 41.6)]
        self.assertAlmostEqual(bd_rate(self.ANCHOR, test), -4.11004106, places=6)

    def test_curves_that_fall_or_never_meet_are_refused(self):
        for psnrs in ((30, 34, 33, 40), (30, 34, 38, math.inf), (50, 51, 52, 53), [math.nan] * 4):
            with self.assertRaises(ValueError):
                bd_rate(self.ANCHOR, list(zip((1, 2, 3, 4), psnrs, strict=True)))


class Control(unittest.TestCase):
    def test_our_kernels_at_rho_1_give_the_stock_stream(self):
        stock, ours = (build(HERE / "control.txt", t) for t in ("x265-stock", "x265-xklt"))
        for qp in QPS:
            self.assertEqual(encode(ours, qp)[:2], encode(stock, qp)[:2])

    def test_the_control_sees_a_change_at_either_size(self):
        for row in ("4 all 0.1 1 0 1", "8 all 1 +1 9e-1 2/2"):
            (WORK / "ends.txt").write_text(row)
            stock, ours = (build(WORK / "ends.txt", t) for t in ("x265-stock", "x265-xklt"))
            self.assertNotEqual(encode(ours, 27)[0], encode(stock, 27)[0])


class Input(unittest.TestCase):
    def assert_refused(self, words, *arguments):
        done = run(HERE / "run", *arguments)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertRegex(done.stderr, rf"\Ax265: .*{words}.*\n\Z")

    def test_a_bad_table_gets_one_line_before_any_work(self):
        for text, words in (
            ("# none", "lists no transform"),
            ("\n4 all 0 1 0", "line 2: '4 all 0 1 0' is not a size"),
            ("64 all 0 1 0 1", "the size '64'"),
            ("4 diagonal 0 1 0 1", "the group 'diagonal'"),
            ("4 all 0,5 1 0 1", "the end '0,5' is not a number"),
            ("4 all 0 1 0 -1.01", "the end -1.01 must lie"),
            ("4 all 0/0 1 0 1", "the end 0/0 must lie"),
            ("8 all 1 1 1 1\n" * 2 + "8 other 0 1 0 1", "3 transforms for size 8 and group other"),
        ):
            (WORK / "bad.txt").write_text(text)
            self.assert_refused(f"bad.txt.*{words}", "--ends", WORK / "bad.txt", PICTURE)

    def test_a_table_reads_the_same_however_an_editor_saved_it(self):
        text = "# \u00e9; [\n 4\tall 0 1  0 1  # DST-VII\n\n8 other -1/2 1 .5 1e-1"
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "latin-1"):
            for newline in ("\n", "\r\n", "\r"):
                (WORK / "saved.txt").write_text(text, encoding, newline=newline)
                table = plain_table(WORK / "saved.txt")
                self.assertEqual(table, "4 all 0 1 0 1\n8 other -1/2 1 .5 1e-1\n")

    def test_a_bad_plot_or_flag_gets_one_line_before_any_work(self):
        self.assert_refused("cannot write .*No such", "--plot", WORK / "absent" / "a.png", PICTURE)
        self.assert_refused("unrecognized arguments: --qp", "--qp", PICTURE)

    def test_a_run_that_fails_leaves_the_plot_as_it_was(self):
        (WORK / "old.png").write_text("old")
        for name in ("old.png", "new.png"):
            self.assert_refused("not a file", "--plot", WORK / name, "--ends", WORK, PICTURE)
        self.assertEqual((WORK / "old.png").read_text(), "old")
        self.assertFalse((WORK / "new.png").exists())


class Fit(unittest.TestCase):
    def test_a_fitted_table_saves_bits_on_its_own_picture(self):
        table = call(HERE / "fit", "--rounds", 1, shutil.copy(PICTURE, WORK / "my picture.pgm"))
        self.assertEqual(shlex.split(table.splitlines()[0])[-1], "my picture.pgm")
        (WORK / "fitted.txt").write_text(table)
        mean = call(HERE / "run", "--ends", WORK / "fitted.txt", PICTURE).splitlines()[-1].split()
        self.assertLess(float(mean[1].rstrip("%")), -0.5)

    def test_flat_residuals_get_the_ends_of_the_dct(self):
        table = call(HERE / "fit", "--rounds", 1, write_picture("grey.pgm", 96, 80, [77] * 7680))
        rows = [line.split() for line in table.splitlines() if line and line[0] != "#"]
        self.assertEqual(rows[0][2:], ["1.00"] * 4)


class Table(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.ours, cls.decoder = (build(HERE / "ends.txt", t) for t in ("x265-xklt", "x265-decode"))

    def test_the_stream_alone_gives_the_pixels_that_are_measured(self):
        source = PICTURE.read_bytes()[-301 * 203 :]
        for qp in QPS:
            stream, pixels, (size, psnr, _) = encode(self.ours, qp)
            decoded = subprocess.run([self.decoder], input=stream, capture_output=True, check=True)
            self.assertTrue(decoded.stdout == pixels, f"the pixels differ at QP {qp}")
            error = sum((a - b) ** 2 for a, b in zip(source, decoded.stdout, strict=True))
            self.assertAlmostEqual(float(psnr), 10 * math.log10(255**2 * len(source) / error), 5)
            self.assertEqual(int(size), len(stream))

    def test_a_processor_without_avx2_is_refused(self):
        done = run("qemu-x86_64", "-cpu", "Nehalem", self.ours, PICTURE, 37)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("has no AVX2", done.stderr)

    def test_run_prints_each_picture_and_then_the_mean_and_plots(self):
        other = write_picture("small $1$.pgm", 96, 64, landscape(96, 64))
        lines = call(HERE / "run", "--plot", WORK / "plot.svg", PICTURE, other).splitlines()
        names, changes = zip(*(line.rsplit(maxsplit=4)[:2] for line in lines[1:]), strict=True)
        self.assertEqual(names, ("landscape", "small $1$", "mean"))
        first, second, mean = (float(change.rstrip("%")) for change in changes)
        self.assertAlmostEqual(mean, (first + second) / 2, delta=0.011)
        curves = (
            [(int(p[0]), float(p[1])) for p in (encode(encoder, qp)[2] for qp in QPS)]
            for encoder in (TREE / "bin" / "x265-stock", self.ours)
        )
        self.assertAlmostEqual(first, bd_rate(*curves), delta=0.006)
        self.assertIn("small $1$", (WORK / "plot.svg").read_text())

    def test_a_bad_picture_gets_one_line_before_any_work(self):
        for path, words in (
            (WORK / "absent.pgm", "No such file"),
            (write_picture("short.pgm", 64, 64, [0] * 100), "ends before"),
            (write_picture("tiny.pgm", 64, 63, [0] * 64 * 63), "it is 64x63"),
            (write_picture("deep.pgm", 64, 64, [0] * 8192, 1023), "white is 1023"),
        ):
            done = run(HERE / "run", PICTURE, path)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertRegex(done.stderr, rf"\Ax265: .*{path.name}: .*{words}.*\n\Z")

    def test_a_flat_picture_has_no_bd_rate(self):
        done = run(HERE / "run", write_picture("flat.pgm", 64, 64, [128] * 4096))
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("flat.pgm has no BD-rate", done.stderr)


if __name__ == "__main__":
    try:
        unittest.main()
    finally:
        shutil.rmtree(WORK)
