"""Which engine runs: the compiled one if Numba is installed, else NumPy's."""

from functools import cache
from importlib import import_module
from types import ModuleType

from fracdash.errors import FracdashError
from fracdash.settings import settings


@cache
def _import_compiled() -> ModuleType | None:
    try:
        return import_module("fracdash.solver.compiled_engine")
    except ImportError:
        return None


def compiled_kernels() -> ModuleType | None:
    """The first call may compile, so a server makes it before it accepts a visitor."""
    wanted = settings().engine
    kernels = None if wanted == "numpy" else _import_compiled()
    if wanted == "compiled" and not kernels:
        raise FracdashError("the compiled engine needs Numba: install the extra named fast")
    return kernels
