"""Loads the compiled runtime, or names the package that it lacks."""

try:
    from . import _runtime as runtime
except ImportError as error:
    if "libhwy" not in str(error):
        raise
    raise ImportError(
        f"xklt needs a system library: {error}. On Debian: apt install libhwy1"
    ) from error

__all__ = ["runtime"]
