"""A right-hand side, from a program or from any Python function."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from fracdash.solver.program import Array, Program


@dataclass(frozen=True)
class System:
    """A right-hand side and its Jacobian. The compiled engine needs it as a `program`."""

    f: Callable[[float, Array], Array]
    jacobian: Callable[[float, Array], Array]
    program: Program | None = None
    parameters: tuple[float, ...] = ()

    @classmethod
    def from_programs(cls, f: Program, jacobian: Program, parameters: tuple[float, ...]) -> Self:
        return cls(partial(f.at, parameters), partial(jacobian.at, parameters), f, parameters)

    @classmethod
    def from_function(cls, f: Callable[[float, Array], Array]) -> Self:
        def jacobian(t: float, y: Array) -> Array:
            # Forward differences are accurate enough to steer Newton's method.
            nudges = 1e-7 * np.maximum(np.abs(y), 1e-6 * np.abs(y).max() or 1.0)
            nudged = np.array([f(t, row) for row in y + np.diag(nudges)])
            return (nudged - f(t, y)).T / nudges

        return cls(f, jacobian)
