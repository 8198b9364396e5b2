"""The points that a fit aims at, and the model's curve in the same terms."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fracdash.errors import FracdashError
from fracdash.fitting.request import FitRequest
from fracdash.model.model import Model
from fracdash.model.reader import LARGEST_VALUE
from fracdash.scenario.observed import observations
from fracdash.scenario.request import MAX_DAYS, Data
from fracdash.scenario.scenario import Scenario
from fracdash.series import transform
from fracdash.series.series import Meaning, Series
from fracdash.simulation.overlay import reportable
from fracdash.simulation.run import Columns
from fracdash.solver.program import Array

SPARE_POINTS = 3  # beyond one for each free number, so that the noise can be measured


@dataclass(frozen=True)
class Target:
    all_days: NDArray[np.int64]  # counted from the model's day 0
    all_values: Array
    count: int  # the first `count` points are fitted, and the rest held out
    quantity: str
    meaning: Meaning
    period: int
    is_differenced: bool
    overhang: int  # a weekly count needs the model to run six days past its date
    notes: tuple[str, ...] = ()

    @property
    def days(self) -> NDArray[np.int64]:
        return self.all_days[: self.count]

    @property
    def values(self) -> Array:
        return self.all_values[: self.count]

    @property
    def peak(self) -> float:
        return float(np.abs(self.values).max())

    @property
    def first_day(self) -> int:
        """The first day on which the curve has a value."""
        return self.period if self.is_differenced else 0

    def holding_out(self, days: int) -> Self:
        return replace(self, count=int((self.all_days <= self.all_days[-1] - days).sum()))

    def curve(self, scenario: Scenario, columns: Columns) -> Array:
        """What the model says would be reported, indexed by day."""
        curve = reportable(scenario.model, columns, self.quantity, self.period)
        if self.is_differenced:
            curve = np.append(np.zeros(self.period), curve[self.period :] - curve[: -self.period])
        return fraction_of(scenario) * curve


def fraction_of(scenario: Scenario) -> float:
    fraction = scenario.data.fraction if scenario.data else 1.0
    return 1.0 if fraction == "peak" else fraction


def target_of(model: Model, data: Data, request: FitRequest, free: int) -> Target:
    observed = observations(data)
    series, quantity, period = observed.series, data.quantity, observed.series.period
    day_zero = series.day_numbers[0] - int(observed.days[0])
    is_count, notes = request.noise != "gaussian", []

    total = _running_total(model, quantity)
    is_differenced = bool(is_count and series.meaning == "cumulative" and total)
    if is_differenced and total:
        series, quantity = transform.to_new(series), total
        notes.append(
            "a count likelihood needs independent counts, so the rises of the cumulative series "
            "were fitted, and not its totals"
        )
    ends = (_as_time(end, series, day_zero) for end in (request.first, request.last))
    series = transform.crop(series, *ends)
    days, values = np.array(series.day_numbers) - day_zero, np.array(series.values)

    if early := int((days < 0).sum()):
        notes.append(
            f"{early:,} of the points lie before day 0 and are left out: "
            "an earlier start date brings them in"
        )
    # New counts are 0 on day 0 by definition, and no count can be drawn from a mean of 0.
    is_blank_at_first = is_count and period == 1 and quantity in [f"new_{c}" for c in model.counts]
    kept = days >= (period if is_differenced else int(is_blank_at_first))
    if not kept.any():
        raise FracdashError("no data point lies after day 0: choose an earlier start date")
    if is_count:
        notes += _check_counts(series, kept, is_differenced)
    overhang = period - 1 if model.is_daily(quantity) else 0
    days, values = days[kept], values[kept]
    target = Target(
        days, values, 0, quantity, series.meaning, period, is_differenced, overhang, tuple(notes)
    ).holding_out(request.holdout)
    _check_enough(target, request, free)
    return target


def _running_total(model: Model, quantity: str) -> str | None:
    """The column whose rises match those of a cumulative series, if the quantity has one."""
    for count in model.counts:
        if quantity in (f"new_{count}", f"total_{count}", f"rate_{count}"):
            return f"total_{count}"
    is_drained = any(flow.source == quantity and flow.target for flow in model.flows)
    return None if is_drained or quantity == "active" else quantity


def _as_time(end: date | int | None, series: Series, day_zero: int) -> date | int | None:
    """A number given for a dated series counts from the model's day 0."""
    if not isinstance(end, int) or series.first_date is None:
        return end
    try:
        return date.fromordinal(day_zero) + timedelta(days=end)
    except (OverflowError, ValueError):
        raise FracdashError(f"day {end:,} is too far from day 0: give a date") from None


def _check_counts(series: Series, kept: NDArray[np.bool_], is_differenced: bool) -> list[str]:
    points = [point for point, keep in zip(series.points, kept, strict=True) if keep]
    for time, value in points:
        if value < 0:
            when = f"on {time}" if series.first_date else f"at {series.unit} {time}"
            fault = f"total falls by {-value:g}" if is_differenced else f"series is {value:g}"
            raise FracdashError(
                f"a count likelihood cannot take negative counts, and the {fault} {when}: "
                "use gaussian noise, or choose dates that leave this out"
            )
    if all(value.is_integer() for _, value in points):
        return []
    return [
        "the values are not all whole numbers, though a count likelihood takes them as people: "
        "use gaussian noise for rates, shares or averages"
    ]


def _check_enough(target: Target, request: FitRequest, free: int) -> None:
    needed, points = free + SPARE_POINTS, len(target.all_days)
    if points < needed:
        raise FracdashError(
            f"too few points: estimating {free} of the model's numbers takes at least {needed} "
            f"points, and there are {points}; free fewer, or fit more dates"
        )
    if target.count < needed:
        raise FracdashError(
            f"a {request.holdout:,}-day hold-out leaves {target.count} of the {needed} points "
            "that this fit needs: hold out fewer days"
        )
    if not (target.values > 0).any():
        kind = "zero or negative" if target.values.any() else "zero"
        raise FracdashError(
            f"the values to fit are all {kind}, so there is no outbreak to fit: "
            "choose another column or other dates"
        )
    if not 1 / LARGEST_VALUE < target.peak <= np.abs(target.all_values).max() <= LARGEST_VALUE:
        raise FracdashError("the values are too large or too small to be cases: check the column")
    if (last := int(target.all_days[-1]) + target.overhang + request.forecast) > MAX_DAYS:
        what = "the data and the forecast run" if request.forecast else "the data run"
        raise FracdashError(
            f"{what} to day {last:,}, past the limit of {MAX_DAYS:,} days: "
            "choose an earlier last date, a later start date or a shorter forecast"
        )
