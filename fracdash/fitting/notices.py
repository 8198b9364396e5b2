"""What the user should be told about a fit before believing it."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from fracdash.fitting.intervals import Interval
from fracdash.fitting.noise import SMALLEST_MEAN
from fracdash.fitting.objective import Objective, Point
from fracdash.fitting.scatter import Scatter
from fracdash.fitting.space import Space
from fracdash.text import readable

WIDE = 10  # an interval's upper end over its lower
TIED = 0.98  # the correlation of two estimates
POOR_R_SQUARED = 0.7
OVERDISPERSED = 3
LONG_LEAD = 60  # days


def fit_warnings(
    objective: Objective,
    best: Point,
    scatter: Scatter,
    intervals: Mapping[str, Interval],
    r_squared: float | None,
) -> list[str]:
    return [
        *_unconverged(best),
        *_poor_fit(r_squared),
        *_wrong_start(objective, best),
        *_at_bounds(objective.space, intervals),
        *_undetermined(intervals),
        *_tied(objective.space, scatter),
        *_runs(scatter),
        *_overdispersed(best, scatter),
        *_floored(objective, best),
    ]


def _unconverged(best: Point) -> list[str]:
    if best.converged:
        return []
    return [
        "the search did not converge, so a better fit may exist: "
        "fit again from these values, free fewer numbers or narrow their bounds"
    ]


def _poor_fit(r_squared: float | None) -> list[str]:
    if r_squared is None or r_squared >= POOR_R_SQUARED:
        return []
    return [
        f"the curve follows the data poorly (R² {readable(r_squared, 2)}), so the estimates may "
        "mean little: free other numbers, fit a single wave or add an intervention"
    ]


def _wrong_start(objective: Objective, best: Point) -> list[str]:
    days, observed = objective.target.days, objective.target.values
    if days[0] > max(LONG_LEAD, days[-1] - days[0]):
        return [
            f"the model starts {days[0]:,} days before the first point fitted, with nothing to "
            "guide it until then: to fit a later wave, move day 0 to its start"
        ]
    misfits = np.abs(best.noise.residuals(observed, best.mean))
    if days[0] or misfits[0] <= 4 * np.sqrt(np.mean(misfits[1:] ** 2)):
        return []
    cure = "set the initial values to match, or free them"
    if objective.target.quantity.startswith(("new_", "total_")) and not best.mean[0]:
        cure = "a model's counts begin at 0, so move day 0 earlier or leave that day out"
    found = f"the model has {readable(best.mean[0])} and the data have {readable(observed[0])}"
    return [f"on day 0 {found}: {cure}"]


def _at_bounds(space: Space, intervals: Mapping[str, Interval]) -> list[str]:
    warnings = []
    for axis in space.axes:
        value = intervals[axis.name].value
        if axis.name == "order" and value == 1:
            warnings.append("the best order is 1, its upper bound: the fit uses no memory")
        elif value in (axis.low, axis.high):
            side = "lower" if value == axis.low else "upper"
            cure = "hold it there" if axis.is_natural_end(value) else "widen the bound"
            warnings.append(
                f"the estimate of {axis.name} is at its {side} bound, {readable(value)}: "
                f"{cure}, or fix it at a value known from elsewhere"
            )
    return warnings


def _undetermined(intervals: Mapping[str, Interval]) -> list[str]:
    def is_loose(name: str, interval: Interval) -> bool:
        if interval.low is None or interval.high is None:
            return True
        return name != "order" and interval.low >= 0 and interval.high > WIDE * interval.low

    loose = [name for name, interval in intervals.items() if is_loose(name, interval)]
    if not loose:
        return []
    return [
        f"the data cannot determine {_listed(loose)}, since very different values fit about as "
        "well (an open interval, or one wider than tenfold): fix what is known from elsewhere"
    ]


def _tied(space: Space, scatter: Scatter) -> list[str]:
    spreads = np.sqrt(np.diag(scatter.inverse))
    correlations = np.abs(scatter.inverse / np.outer(spreads, spreads))
    pairs = [pair for pair in combinations(range(len(space)), 2) if correlations[pair] > TIED]
    pairs.sort(key=lambda pair: -correlations[pair])
    if not pairs:
        return []
    named = _listed([f"{space.names[i]} with {space.names[j]}" for i, j in pairs[:4]])
    return [
        f"some estimates are strongly correlated ({named}), so a change in one makes up for a "
        "change in the other: fix one of each pair to sharpen the rest"
    ]


def _runs(scatter: Scatter) -> list[str]:
    if scatter.measured_correlation < max(0.3, 2 / np.sqrt(len(scatter.sizes))):
        return []
    return [
        f"the residuals run in streaks (autocorrelation {scatter.measured_correlation:.2f}), so "
        "the model misses something in the data: the intervals are widened for that, but take "
        "them as rough"
    ]


def _overdispersed(best: Point, scatter: Scatter) -> list[str]:
    excess = float(np.mean(scatter.sizes**2))
    if best.noise.name != "poisson" or excess < OVERDISPERSED:
        return []
    return [
        f"the counts vary {readable(excess, 2)} times as much as Poisson noise allows: the "
        "intervals are widened for that, but the AIC is not, so try negbin noise"
    ]


def _floored(objective: Objective, best: Point) -> list[str]:
    is_floored = (best.mean < 0) | ((best.mean < SMALLEST_MEAN) & (objective.target.values > 0))
    if not best.noise.is_count or not is_floored.any():
        return []
    return [
        f"the model's mean is negative or next to 0 at {is_floored.sum():,} of the points, first "
        f"on day {objective.target.days[is_floored][0]}, and was floored at {SMALLEST_MEAN:g} for "
        "the count likelihood: leave those days out, or use gaussian noise"
    ]


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
