"""Shows that a repaired wheel stands alone, in a root that has only this Python and its NumPy.

Usage: bare_root.py PLAIN_WHEEL REPAIRED_WHEEL. The plain wheel must fail there, for want of
Highway, or the root proves nothing.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import numpy

PYTHON = Path(sys.executable).resolve()

PROGRAM = """
import numpy as np, xklt
assert abs(xklt.variances(8, 0.95)[0] - 7.03031031) < 1e-8
for n in 8, 50, 5000:
    rows = np.tile(xklt.basis(n, xklt.Ends(-0.5, 1), rows=[7]), (300000 // n, 1))
    assert np.all(abs(xklt.klt(rows, xklt.Ends(-0.5, 1), workers=2) - np.eye(1, n, 7)) < 1e-13)
"""

LICENCES = {
    "LICENSE": "MIT License",
    "highway/Apache-2.0": "TERMS AND CONDITIONS FOR USE",
    "highway/copyright": "Google",
    "nanobind/LICENSE": "Redistribution and use",
    "robin-map/LICENSE": "Permission is hereby granted",
}


def furnish(root: Path) -> None:
    """The interpreter, its standard library, NumPy, and the shared libraries that these load."""
    library, package = Path(sysconfig.get_path("stdlib")), Path(numpy.__file__).parent
    needless = shutil.ignore_patterns("site-packages", "test", "tests", "__pycache__", "config-*")
    shutil.copytree(library, root / library.relative_to("/"), ignore=needless)
    for folder in package, package.with_name("numpy.libs"):
        shutil.copytree(folder, root / "numpy" / folder.name, ignore=needless)
    binaries = [PYTHON, *library.glob("lib-dynload/*.so"), *package.rglob("*.so")]
    listing = subprocess.run(["ldd", *binaries], capture_output=True, text=True, check=True).stdout
    for name in {str(PYTHON), *re.findall(r"(/\S+) \(0x", listing)}:
        if "numpy.libs" not in name:
            copy = root / os.path.normpath(name).lstrip("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(name, copy)


def run(root: Path, wheel: str, folder: str) -> subprocess.CompletedProcess[str]:
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(root / folder)
    as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
    environment = {
        "PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
        "PYTHONPATH": f"/numpy:/{folder}",
        # The root has no /proc or cache by which the loader could find a shared libpython.
        "LD_LIBRARY_PATH": sysconfig.get_config_var("LIBDIR"),
    }
    command = [*as_root, "chroot", str(root), str(PYTHON), "-B", "-c", PROGRAM]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def main() -> None:
    plain, repaired = sys.argv[1:]
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        furnish(root)
        result = run(root, plain, "plain")
        assert "apt install libhwy1" in result.stderr, result.stderr
        result = run(root, repaired, "repaired")
        assert result.returncode == 0, result.stderr

        bundled = [path.name.split("-")[0] for path in (root / "repaired/xklt.libs").iterdir()]
        assert bundled == ["libhwy"], bundled
        (folder,) = root.glob("repaired/xklt-*.dist-info/licenses")
        for file, words in LICENCES.items():
            assert words in (folder / file).read_text(encoding="utf-8"), file
    print(f"python: {Path(repaired).name} stands alone")


if __name__ == "__main__":
    main()
