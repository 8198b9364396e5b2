"""The model beside the data: the same quantity, in the same unit, over the same period."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fracdash.model.model import Model
from fracdash.scenario.observed import Observations, observations
from fracdash.scenario.request import Data
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import Columns, simulate
from fracdash.solver.program import Array
from fracdash.text import readable


@dataclass(frozen=True)
class Overlay:
    observed: Observations
    inside: NDArray[np.bool_]  # the observations that the run covers
    curve: Array  # what the model says would be reported, from day 0
    fraction: float
    r_squared: float | None
    warnings: list[str]


def reportable(model: Model, columns: Columns, quantity: str, period: int) -> Array:
    """A column as a series would report it in full: in people, and summed over its period.

    Entry d is for the period that begins on day d, so a weekly count ends six days early.
    """
    is_people = quantity not in model.quantities or model.quantities[quantity].is_people
    values = columns[quantity] * (model.people_per_unit if is_people else 1.0)
    if period == 1 or not model.is_daily(quantity):
        return values
    return np.convolve(values, np.ones(period), "valid") if len(values) >= period else values[:0]


def overlay(scenario: Scenario, data: Data, columns: Columns) -> Overlay:
    observed = observations(data)
    full = reportable(scenario.model, columns, data.quantity, observed.series.period)
    inside = (observed.days >= 0) & (observed.days < len(full))
    fraction = _matching_fraction(observed, full) if data.fraction == "peak" else data.fraction
    curve, values = fraction * full, observed.values[inside]
    r_squared = None
    with np.errstate(all="ignore"):
        if len(values) > 1 and (spread := values.var()) > 0:
            score = 1 - np.mean((curve[observed.days[inside]] - values) ** 2) / spread
            r_squared = float(score) if np.isfinite(score) else None
    warnings = _mismatch(scenario.model, data.quantity, observed)
    if not inside.any():
        warnings.append("no data point lies within the run: change the start date or the days")
    if fraction > 1:
        warnings.append(
            f"the reported fraction is {readable(fraction)}, above 1: "
            "the data hold more cases than the model has"
        )
    return Overlay(observed, inside, curve, fraction, r_squared, warnings)


def with_matched_fraction(scenario: Scenario) -> Scenario:
    """The scenario with a fraction of "peak" turned into its number."""
    if not scenario.data or scenario.data.fraction != "peak":
        return scenario
    fraction = overlay(scenario, scenario.data, simulate(scenario).columns).fraction
    return scenario.with_values({"fraction": fraction})


def _matching_fraction(observed: Observations, full: Array) -> float:
    with np.errstate(all="ignore"):
        ratio = observed.values.max() / full.max(initial=0)
    return float(f"{ratio:.4g}") if 1e-30 < ratio < 1e30 else 1.0


def _mismatch(model: Model, quantity: str, observed: Observations) -> list[str]:
    is_total = quantity in [f"total_{count}" for count in model.counts]
    kind = "new" if model.is_daily(quantity) else "cumulative" if is_total else "current"
    meaning = observed.series.meaning
    # A compartment that only fills, such as the dead, is a running total too. And a definition
    # can be anything.
    fills = quantity in model.compartment_names and all(f.source != quantity for f in model.flows)
    is_free_form = quantity in model.definitions and quantity != "active"
    if kind == meaning or (fills and meaning == "cumulative") or is_free_form:
        return []
    return [
        f"the series holds {meaning} counts, but {quantity} is a {kind} count: "
        "they do not measure the same thing"
    ]
