"""What the solver is given, and what it gives back."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from fracdash.solver.newton import Opening, opening
from fracdash.solver.operators import IntegralForm
from fracdash.solver.program import Array
from fracdash.solver.system import System

Start = Literal["jump", "continuous"]


@dataclass(frozen=True)
class Problem:
    """D y = f(t, y) from t = 0 to `horizon`, where f may switch at points of the grid."""

    systems: dict[float, System]  # each holds from its time, the first from 0, until the next
    y0: Array
    horizon: float
    form: IntegralForm
    start: Start = "jump"

    @cached_property
    def opening(self) -> Opening:
        """The state just after the start, which runs at every step size share."""
        slope_before = np.zeros_like(self.y0) if self.start == "jump" else None
        return opening(self.systems[0], self.form.a, 0.0, self.y0, slope_before)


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
