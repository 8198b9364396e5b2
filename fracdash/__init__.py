"""Epidemic models with memory. These names are the public interface; docs/python.md shows each."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fracdash.errors import FracdashError

if TYPE_CHECKING:
    from fracdash.api import (
        analyze,
        bifurcation,
        claims,
        compare,
        fit,
        load,
        portrait,
        read,
        sensitivity,
        sensitivity_map,
        simulate,
    )
    from fracdash.solver.solve import solve

__all__ = [
    "FracdashError",
    "analyze",
    "bifurcation",
    "claims",
    "compare",
    "fit",
    "load",
    "portrait",
    "read",
    "sensitivity",
    "sensitivity_map",
    "simulate",
    "solve",
]


def __getattr__(name: str) -> Any:
    """Imported at first use, so that the commands start without pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'fracdash' has no attribute {name!r}")
    return getattr(
        import_module("fracdash.solver.solve" if name == "solve" else "fracdash.api"), name
    )


def __dir__() -> list[str]:
    return __all__
