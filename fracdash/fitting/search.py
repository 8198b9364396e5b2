"""Find the best fit: seeded starts, a short descent from each, and a long one from the best."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from scipy.optimize import least_squares

from fracdash.errors import SolverError
from fracdash.fitting.noise import Noise
from fracdash.fitting.objective import Objective, Point, jacobian
from fracdash.fitting.progress import Progress
from fracdash.fitting.space import Space
from fracdash.solver.program import Array

SAMPLES_PER_AXIS = 20
SAME_PLACE = 0.1  # starts closer than this in every coordinate lead to the same optimum
NEAR_BOUND = 0.01


def descend(
    residuals: Callable[[Array], Array], x: Array, space: Space, tolerance: float, steps: int
) -> tuple[Array, bool]:
    """Bounded least squares from x: where it ends, and whether it had stopped improving."""
    if not len(x):
        return x, True
    # SciPy's first trust region is as large as the start is far from 0, so start at 1: a first
    # step then changes a number severalfold at most. It also needs a start inside the bounds.
    margin = 1e-6 * (space.high - space.low)
    origin = np.clip(x, space.low + margin, space.high - margin) - 1 / np.sqrt(len(x))

    def at(z: Array) -> Array:
        return residuals(space.clip(origin + z))

    first = np.full(len(x), 1 / np.sqrt(len(x)))
    with np.errstate(all="ignore"):
        if not np.isfinite(at(first)).all():
            return x, False
        try:
            found = least_squares(
                at,
                first,
                lambda z: jacobian(residuals, space.clip(origin + z), at(z), space),
                (space.low - origin, space.high - origin),
                ftol=tolerance,
                xtol=1e-8,
                gtol=1e-10,
                max_nfev=steps,
            )
        except np.linalg.LinAlgError:
            return x, False
    return space.clip(origin + found.x), bool(found.success)


def improve(objective: Objective, start: Point, tolerance: float, steps: int) -> Point:
    """One descent of the likelihood, with the noise's own parameter held until its end."""
    observed = objective.target.values
    x, converged = descend(
        lambda x: start.noise.residuals(observed, objective.mean(x)),
        start.x,
        objective.space,
        tolerance,
        steps,
    )
    return objective.point(x, converged)


def polish(objective: Objective, x: Array) -> Point:
    """The optimum nearest x, to full precision."""
    point = objective.point(x)
    for _ in range(4):
        before, point = point, improve(objective, point, 1e-8, 40)
        is_still = not before.loss - point.loss > 0.01
        if is_still or (point.converged and objective.noise != "negbin"):
            break
    return _landed(objective, replace(point, converged=point.converged or is_still))


def _landed(objective: Objective, point: Point) -> Point:
    """The optimiser only approaches a bound. Land on it and refit the rest, if that is no worse."""
    space = objective.space
    x = np.where(point.x > space.high - NEAR_BOUND, space.high, point.x)
    x = np.where(x < space.low + NEAR_BOUND, space.low, x)
    inside = (space.low < x) & (x < space.high)
    if inside.all():
        return point
    rest = replace(
        objective,
        scenario=objective.scenario.with_values(space.values(x)),
        space=Space(list(compress(space.axes, inside))),
    )
    landed = improve(rest, rest.point(x[inside]), 1e-8, 20)
    x[inside] = landed.x
    is_as_good = landed.loss <= point.loss + 1e-4
    return replace(landed, x=x, converged=point.converged) if is_as_good else point


def best_of(points: Iterable[Point]) -> Point:
    return min(points, key=lambda point: point.loss)


def search(objective: Objective, progress: Progress, hints: Sequence[Array] = ()) -> Point:
    """`hints` are starts known to be good, such as the optimum of a simpler fit."""
    space, observed = objective.space, objective.target.values
    scale = 1e-3 * objective.target.peak

    # Least squares is flat wherever the model's wave misses the data's. On a log scale growth is
    # a straight line, and a start that is wrong by orders of magnitude still finds its way.
    def log_misfit(mean: Array) -> Array:
        return np.arcsinh(mean / scale) - np.arcsinh(observed / scale)

    tried = _try_starts(objective, progress.part(0, 0.15))
    if not tried:
        raise SolverError(
            "the equations could not be solved from any start: check that the scenario runs, "
            "or try an order nearer 1 or narrower bounds"
        )
    noise = Noise(objective.noise)
    by_logs = sorted(tried, key=lambda start: np.sum(log_misfit(start[1]) ** 2))
    by_noise = sorted(tried, key=lambda start: np.sum(noise.residuals(observed, start[1]) ** 2))

    starts = [*hints, *(x for x, _ in by_noise[:2])]
    rough = _distinct([x for x, _ in [tried[0], *by_logs[: 1 + len(space) // 2]]])
    for i, x in enumerate(rough):
        progress.tell(0.15 + 0.3 * i / len(rough))
        starts.append(descend(lambda x: log_misfit(objective.mean(x)), x, space, 1e-2, 15)[0])
    found, starts = [], _distinct(starts)
    for i, x in enumerate(starts):
        progress.tell(0.45 + 0.45 * i / len(starts))
        found.append(improve(objective, objective.point(x), 1e-4, 20))
    progress.tell(0.9)
    return polish(objective, best_of(found).x)


def _try_starts(objective: Objective, progress: Progress) -> list[tuple[Array, Array]]:
    """The scenario's own values and the seeded ones, each with its means, if it can be solved."""
    space, tried = objective.space, []
    starts = [space.start, *(space.sample(SAMPLES_PER_AXIS * len(space)) if space else [])]
    for i, x in enumerate(starts):
        if i % 10 == 0:
            progress.tell(i / len(starts))
        mean = objective.mean(x)
        if np.isnan(mean).any():
            continue
        if "fraction" in space.names and mean.sum() > 0 < objective.target.values.sum():
            # The fraction only scales the curve, so a good one needs no further run.
            j, moved = space.names.index("fraction"), x.copy()
            moved[j] += np.log(objective.target.values.sum()) - np.log(mean.sum())
            moved = space.clip(moved)
            x, mean = moved, mean * np.exp(moved[j] - x[j])
        tried.append((x, mean))
    return tried


def _distinct(starts: Sequence[Array]) -> list[Array]:
    kept: list[Array] = []
    for x in starts:
        if all(np.abs(x - other).max(initial=0) > SAME_PLACE for other in kept):
            kept.append(x)
    return kept
