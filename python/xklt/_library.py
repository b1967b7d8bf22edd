"""Loads the compiled runtime, or names the package that it lacks."""

_PACKAGES = {
    "libhwy": "libhwy1",
    "libfftw3": "libfftw3-double3 libfftw3-single3",
}

try:
    from . import _runtime as runtime
except ImportError as error:
    for library, package in _PACKAGES.items():
        if library in str(error):
            raise ImportError(
                f"xklt needs a system library: {error}. On Debian: apt install {package}"
            ) from error
    raise

__all__ = ["runtime"]
