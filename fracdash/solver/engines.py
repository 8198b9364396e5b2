"""Which step loop runs: the compiled one if Numba is installed, else NumPy's."""

from collections.abc import Callable
from functools import cache
from typing import Protocol

from fracdash.errors import FracdashError
from fracdash.settings import settings
from fracdash.solver.history import History
from fracdash.solver.numpy_engine import NumpyEngine
from fracdash.solver.problem import System
from fracdash.solver.program import Array


class Engine(Protocol):
    def advance(self, first: int, last: int, reach: int, inverse: Array) -> int: ...


EngineClass = Callable[[System, History, float], Engine]


@cache
def _compiled_engine() -> EngineClass | None:
    try:
        from fracdash.solver.compiled_engine import CompiledEngine
    except ImportError:
        return None
    return CompiledEngine


def best_engine() -> EngineClass:
    """The first call may compile, so a server makes it before it accepts a visitor."""
    wanted = settings().engine
    compiled = None if wanted == "numpy" else _compiled_engine()
    if wanted == "compiled" and not compiled:
        raise FracdashError("the compiled engine needs Numba: install the extra named fast")
    return compiled or NumpyEngine


def engine_for(system: System, history: History, step: float) -> Engine:
    return (best_engine() if system.program else NumpyEngine)(system, history, step)
