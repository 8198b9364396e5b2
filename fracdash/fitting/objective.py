"""The model's value at each point, as a function of the free numbers' coordinates."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from cachetools import LRUCache

from fracdash.budget import check_time
from fracdash.errors import SolverError
from fracdash.fitting.noise import Noise
from fracdash.fitting.request import NoiseName
from fracdash.fitting.space import Space
from fracdash.fitting.target import Target
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import run_on_grid
from fracdash.solver.program import Array

NUDGE = 1e-5  # for derivatives: well above the noise that Newton's method leaves in a run
ABSURD = 1e15  # times the data's peak: a run this far off has diverged


@dataclass(frozen=True)
class Point:
    """A place in the space, and how well the model fits there."""

    x: Array
    mean: Array
    noise: Noise
    loss: float  # −2 log-likelihood
    converged: bool = True

    @property
    def aic(self) -> float:
        return self.loss + 2 * (len(self.x) + len(self.noise.estimated))


@dataclass(frozen=True)
class Objective:
    scenario: Scenario
    target: Target
    space: Space
    noise: NoiseName
    steps_per_day: int
    _recent: LRUCache = field(init=False, default_factory=lambda: LRUCache(32))

    def scenario_at(self, x: Array, last_day: int | None = None) -> Scenario:
        """Long enough to give the curve on `last_day`, by default that of the last point fitted."""
        days = int(last_day or self.target.days[-1]) + self.target.overhang
        return replace(self.scenario.with_values(self.space.values(x)), days=days)

    def curve(self, x: Array, last_day: int | None = None) -> Array:
        """Indexed by day. All NaN where the equations have no solution."""
        check_time()
        scenario = self.scenario_at(x, last_day)
        try:
            with np.errstate(all="ignore"):
                curve = self.target.curve(scenario, run_on_grid(scenario, self.steps_per_day))
            if np.abs(curve).max() < ABSURD * self.target.peak:
                return curve
        except (SolverError, np.linalg.LinAlgError):
            pass
        return np.full(scenario.days + 1 - self.target.overhang, np.nan)

    def mean(self, x: Array) -> Array:
        # A descent starts and ends at places that its caller looks at too.
        if (key := x.tobytes()) not in self._recent:
            self._recent[key] = self.curve(x)[self.target.days]
        return self._recent[key]

    def point(self, x: Array, converged: bool = True) -> Point:
        mean, noise, observed = self.mean(x), Noise(self.noise), self.target.values
        if np.isnan(mean).any():
            return Point(x, mean, noise, np.inf, False)
        noise = noise.fitted_to(observed, mean)
        return Point(x, mean, noise, noise.loss(observed, mean), converged)


def jacobian(function: Callable[[Array], Array], x: Array, value: Array, space: Space) -> Array:
    """Forward differences, or backward ones at a bound or where the run ahead fails."""
    columns = np.zeros((len(value), len(x)))
    for i in range(len(x)):
        for nudge in (NUDGE, -NUDGE):
            moved = x.copy()
            moved[i] += nudge
            if space.low[i] <= moved[i] <= space.high[i]:
                column = (function(moved) - value) / nudge
                if np.isfinite(column).all():
                    columns[:, i] = column
                    break
    return columns
