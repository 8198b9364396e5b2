"""The front door: a scenario and a request go in, and a `Fit` comes out."""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fracdash.errors import FracdashError
from fracdash.fitting import forecast, resolution
from fracdash.fitting.intervals import Interval, Profiler
from fracdash.fitting.memory import compare_orders
from fracdash.fitting.noise import rmse
from fracdash.fitting.notices import fit_warnings
from fracdash.fitting.objective import Objective, Point
from fracdash.fitting.progress import Listener, Progress
from fracdash.fitting.request import FitRequest, default_free
from fracdash.fitting.scatter import measure
from fracdash.fitting.search import best_of, polish, search
from fracdash.fitting.space import Space, axis_of, check_names
from fracdash.fitting.target import target_of
from fracdash.model.expression import plain
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.overlay import with_matched_fraction
from fracdash.solver.program import Array

BETTER = 0.1  # a fall in −2 log-likelihood that is worth starting again for


@dataclass(frozen=True)
class Fit:
    scenario: Scenario  # with the estimates applied
    _document: dict[str, Any] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON. docs/fitting.md describes each key."""
        return deepcopy(self._document)


def fit(scenario: Scenario, request: FitRequest, progress: Listener | None = None) -> Fit:
    """Fit the scenario to its own data. `progress` is given the share done and a few words."""
    if scenario.data is None:
        raise FracdashError("there are no data to fit: choose a series, or read one from a file")
    data = scenario.data
    free = list(dict.fromkeys(map(plain, request.free))) or list(default_free(scenario))
    bounds = {plain(name): ends for name, ends in request.bounds.items()}
    scenario = with_matched_fraction(scenario)
    check_names(scenario, free, list(bounds))
    estimated = {*free, "order"} if request.memory else set(free)
    target = target_of(scenario.model, data, request, len(estimated))
    notes = [*target.notes]
    notes += [
        f"the bounds of {name} have no effect, since it is not free: free it too"
        for name in bounds
        if name not in estimated
    ]
    axes = {
        name: axis_of(scenario, name, bounds.get(name), target.peak)
        for name in [*free, "order", *bounds]
    }
    last_day = int(target.all_days[-1]) + request.forecast
    steps = resolution.first_steps(scenario, last_day + target.overhang)
    objective = Objective(scenario, target, Space([axes[n] for n in free]), request.noise, steps)

    whole, share, memory = Progress(progress), 0.25 if request.memory else 0.85, None
    best = search(objective, whole.part(0, 0.4 * share, "Searching for the best fit"))
    profiler, intervals = _profile(objective, best, whole.part(0.4 * share, share))
    if request.memory:
        # The fit and the test each start from the other's optima, so that they cannot disagree.
        others = replace(objective, space=Space([axes[n] for n in free if n != "order"]))
        hint = others.space.coordinates(objective.space.values(profiler.best.x))
        memory = compare_orders(others, axes["order"], hint, whole.part(share, 0.95))
        settled, rows = profiler.objective, memory["candidates"]
        rival = best_of(settled.point(settled.space.coordinates(row["values"])) for row in rows)
        if rival.loss < profiler.best.loss - BETTER:
            profiler, intervals = _profile(
                settled, polish(settled, rival.x), whole.part(0.95, 0.95)
            )
        share = 0.95
    document = _describe(profiler, intervals, request, last_day, whole.part(share, 1))
    document["warnings"] = notes + document["warnings"]
    whole.part(1, 1, "Done").tell(1)
    fitted = scenario.with_values(objective.space.values(profiler.best.x))
    return Fit(fitted, document | {"memory": memory})


def _profile(
    objective: Objective, best: Point, progress: Progress, restarts: int = 2
) -> tuple[Profiler, dict[str, Interval]]:
    """Each estimate's interval. Profiles range widely, and may come upon a better optimum."""
    progress.part(0, 0, "Checking the solver's step").tell(0)
    objective, best = resolution.settle(objective, best)
    profiler, intervals = Profiler(objective, best, measure(objective, best)), {}
    for i, name in enumerate(objective.space.names):
        progress.part(0, 1, f"Finding the interval of {name}").tell(i / len(best.x))
        intervals[name] = profiler.of_axis(i)
        rival, deviance = min([(best.x, 0.0), *profiler.visited], key=lambda place: place[1])
        if deviance < -BETTER:
            if restarts:
                return _profile(objective, polish(objective, rival), progress, restarts - 1)
            profiler = replace(profiler, best=replace(best, converged=False))
    for i, name in enumerate(objective.space.names):
        if profiler.is_outgrown(i, intervals[name]):
            intervals[name] = profiler.of_axis(i)
    return profiler, intervals


def _describe(
    profiler: Profiler,
    intervals: dict[str, Interval],
    request: FitRequest,
    last_day: int,
    progress: Progress,
) -> dict[str, Any]:
    objective, best, scatter = profiler.objective, profiler.best, profiler.scatter
    target = objective.target
    progress.part(0, 1, "Finding the interval of R0").tell(0)
    r0 = profiler.of_r0()
    progress.part(0, 1, "Drawing the bands").tell(0.7)
    visited = [x for x, _ in profiler.visited]
    band = forecast.bands(objective, best, scatter, visited, last_day)

    error, spread = rmse(target.values, best.mean), float(target.values.std())
    r_squared = 1 - (error / spread) ** 2 if spread > 1e-12 * target.peak else None
    warnings = fit_warnings(objective, best, scatter, intervals, r_squared)
    if r0 is None:
        warnings.append("the fitted model has no R0: its analysis gives the reason")
    holdout = forecast.holdout_score(target, band, request.holdout) if request.holdout else None
    if holdout and holdout["rmse"] > holdout["naive_rmse"]:
        warnings.append(
            "the model forecasts the held-out days worse than a naive forecast does: "
            "do not rely on its forecast"
        )
    warnings += resolution.verify(objective, best.x, band["value"])

    fitted = band["value"][target.all_days]
    points: dict[str, Array] = {
        "day": target.all_days.astype(int),
        "observed": target.all_values,
        "fitted": fitted,
        "residual": target.all_values - fitted,
        "held_out": np.arange(len(fitted)) >= target.count,
    }
    curve = {"day": np.arange(last_day + 1)} | band
    return {
        "estimates": {name: interval.to_dict() for name, interval in intervals.items()},
        "r0": r0 and r0.to_dict(),
        "rmse": error,
        "aic": best.aic,
        "r_squared": r_squared,
        "converged": best.converged,
        "warnings": warnings,
        "noise": request.noise,
        "noise_estimates": best.noise.estimated,
        "autocorrelation": scatter.measured_correlation,
        "quantity": objective.scenario.data and objective.scenario.data.quantity,
        "meaning": target.meaning,
        "period": target.period,
        "step": 1 / objective.steps_per_day,
        "holdout": holdout,
        "points": {key: column.tolist() for key, column in points.items()},
        "curve": {key: column[target.first_day :].tolist() for key, column in curve.items()},
    }
