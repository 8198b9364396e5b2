"""The fitted curve and its continuation, with bands, and its score on days that it never saw."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.special import nbdtrik

from fracdash.errors import SolverError
from fracdash.fitting.noise import SMALLEST_MEAN, Noise, rmse
from fracdash.fitting.objective import Objective, Point, jacobian
from fracdash.fitting.scatter import Scatter
from fracdash.fitting.target import Target
from fracdash.solver.program import Array


def bands(
    objective: Objective, best: Point, scatter: Scatter, visited: Iterable[Array], last_day: int
) -> dict[str, Array]:
    """Indexed by day: the curve, its 95% band, and the wider one for single observations."""
    value = objective.curve(best.x, last_day)
    if np.isnan(value).any():
        raise SolverError(
            f"the fitted model breaks down before day {last_day:,}: "
            "shorten the forecast or the hold-out"
        )
    slopes = jacobian(lambda x: objective.curve(x, last_day), best.x, value, objective.space)
    quantile = scatter.quantile(0.975)
    reach = quantile * np.sqrt(np.abs(np.sum(slopes @ scatter.covariance * slopes, axis=1)))
    # The linear band misses what lies round a bend, such as a peak that the data have not
    # reached. The curves along the profiles, which all fit the data, bring that in.
    others = [objective.curve(x, last_day) for x in visited]
    low = np.nanmin([value - reach, *others], axis=0)
    high = np.nanmax([value + reach, *others], axis=0)

    below, above = _noise_reach(best.noise, value, scatter, quantile)
    observed_low = value - np.hypot(value - low, below)
    observed_high = value + np.hypot(high - value, above)
    if objective.target.values.min() >= 0:
        # No lower than 0, unless the model itself goes there.
        floor = np.minimum(np.nanmin([value, *others], axis=0), 0)
        low, observed_low = np.maximum(low, floor), np.maximum(observed_low, floor)
    return {
        "value": value,
        "low": low,
        "high": high,
        "observed_low": observed_low,
        "observed_high": observed_high,
    }


def _noise_reach(
    noise: Noise, mean: Array, scatter: Scatter, quantile: float
) -> tuple[Array, Array]:
    """How far below and above a known mean 95% of observations fall."""
    # Beyond the largest value seen, the residuals' growth is a guess: hold it there.
    seen = np.minimum(mean, scatter.peak) if noise.is_count else mean
    variance = noise.variance(mean) * scatter.excess(seen)
    normal = quantile * np.sqrt(variance)
    if not noise.is_count:
        return normal, normal
    # Counts are skewed: take the negative binomial with this mean and variance.
    mean = np.maximum(mean, SMALLEST_MEAN)
    chance = np.minimum(mean / variance, 1 - 1e-6)
    size = mean * chance / (1 - chance)
    low, high = (np.ceil(nbdtrik(share, size, chance)) for share in (0.025, 0.975))
    is_found = np.isfinite(low + high) & (high < 1e99)
    below, above = np.where(is_found, [mean - low, high - mean], normal)
    return np.maximum(below, 0), np.maximum(above, 0)


def holdout_rmse(target: Target, curve: Array) -> float:
    return rmse(target.all_values[target.count :], curve[target.all_days[target.count :]])


def holdout_score(target: Target, band: dict[str, Array], days: int) -> dict[str, Any]:
    """Beside the naive forecast: the last value stays, or a total keeps its last rate of rise."""
    later, observed = target.all_days[target.count :], target.all_values[target.count :]
    rise = 0.0
    if target.meaning == "cumulative":
        rise = (target.values[-1] - target.values[-2]) / (target.days[-1] - target.days[-2])
    naive = target.values[-1] + rise * (later - target.days[-1])
    is_inside = (band["observed_low"][later] <= observed) & (
        observed <= band["observed_high"][later]
    )
    return {
        "days": days,
        "rmse": holdout_rmse(target, band["value"]),
        "naive_rmse": rmse(observed, naive),
        "inside_band": float(is_inside.mean()),
    }
