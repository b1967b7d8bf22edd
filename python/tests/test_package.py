"""What is installed, and what the docs say."""

import doctest
import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xklt

PACKAGE = Path(xklt.__file__).parent


def python(*arguments: str | Path, folder: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)


def test_the_package_has_the_runtimes_version_and_its_types() -> None:
    assert xklt.__version__ == importlib.metadata.version("xklt")
    assert (PACKAGE / "py.typed").exists() and (PACKAGE / "_runtime.pyi").exists()


@pytest.mark.parametrize("name", ["klt", "variances", "basis", "Plan", "Ends"])
def test_the_example_in_a_docstring_holds(name: str) -> None:
    text = getattr(xklt, name).__doc__
    test = doctest.DocTestParser().get_doctest(text, {"xklt": xklt}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 and failed == 0


@pytest.mark.parametrize("name", ["README.md", "docs/python.md"])
def test_the_code_in_the_manual_runs(name: str, checkout: Path, tmp_path: Path) -> None:
    page = (checkout / name).read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
    assert blocks
    (tmp_path / "manual.py").write_text("\n".join(blocks), encoding="utf-8")
    result = python("manual.py", folder=tmp_path)
    assert result.returncode == 0, result.stderr


def test_the_example_draws_paths_with_white_innovations(checkout: Path, tmp_path: Path) -> None:
    result = python(checkout / "python/examples/ornstein_uhlenbeck.py", folder=tmp_path)
    variance = re.search(r"innovations: (\S+)", result.stdout)
    assert variance, result.stderr
    assert float(variance[1]) == pytest.approx(1, abs=0.005)
    assert (tmp_path / "ornstein_uhlenbeck.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_finds_that_the_klt_leaves_no_correlation(
    checkout: Path, tmp_path: Path
) -> None:
    result = python(checkout / "python/examples/decorrelation.py", folder=tmp_path)
    largest = dict(re.findall(r"^(.*): largest correlation (\S+)", result.stdout, re.MULTILINE))
    assert largest, result.stderr
    assert float(largest["Samples"]) == pytest.approx(0.8)
    assert float(largest["After the DCT-II"]) > 0.05
    assert float(largest["After the KLT"]) < 1e-13
    assert (tmp_path / "decorrelation.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_solves_poissons_equation_as_a_sparse_solver_does(
    checkout: Path, tmp_path: Path
) -> None:
    result = python(checkout / "python/examples/robin_poisson.py", folder=tmp_path)
    assert result.returncode == 0, result.stderr
    difference = re.search(r"difference: (\S+)", result.stdout)
    assert difference and float(difference[1]) < 1e-9


def test_a_missing_library_is_named_by_its_package(tmp_path: Path) -> None:
    (module,) = shutil.copytree(PACKAGE, tmp_path / "xklt").glob("_runtime*.so")
    module.write_bytes(module.read_bytes().replace(b"libhwy.so.", b"libhwy.no."))
    last_line = python("-c", "import xklt", folder=tmp_path).stderr.splitlines()[-1]
    assert last_line.startswith("ImportError") and "libhwy1" in last_line
