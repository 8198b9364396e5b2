"""What the solver is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, Self

import numpy as np

from fracdash.solver.operators import IntegralForm
from fracdash.solver.program import Array, Program

Start = Literal["jump", "continuous"]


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


@dataclass(frozen=True)
class Problem:
    """D y = f(t, y) from t = 0 to `horizon`, where f may switch at points of the grid."""

    systems: dict[float, System]  # each holds from its time, the first from 0, until the next
    y0: Array
    horizon: float
    form: IntegralForm
    start: Start = "jump"


@dataclass(frozen=True)
class Solution:
    """`y` has a row for each time in `t`. The first row is the state as entered.

    `error_estimate` is the largest estimated error, as a share of each component's peak.
    `message` is empty unless that is above the tolerance.
    """

    t: Array
    y: Array
    error_estimate: float
    message: str = ""

    @property
    def step(self) -> float:
        return float(self.t[1])


def peaks(y: Array) -> Array:
    """Each column's largest size, fit to divide by. Components may differ by many orders."""
    return np.maximum(np.abs(y).max(axis=0), 1e-300)
