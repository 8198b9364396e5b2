"""The free numbers: their ranges, and the coordinates in which the search moves them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fracdash.analysis.reproduction import basic_number
from fracdash.errors import FracdashError, shorten, unknown
from fracdash.fitting.request import MAX_FREE
from fracdash.fitting.target import fraction_of
from fracdash.model.reader import LARGEST_VALUE
from fracdash.scenario.scenario import Scenario
from fracdash.solver.operators import MIN_ORDER
from fracdash.solver.program import Array

SMALLEST_FRACTION = 1e-12
NEARLY_ZERO = 1e-6  # of a starting value
LARGEST_FACTOR = 5.0  # of an intervention


@dataclass(frozen=True)
class Axis:
    """One free number. Its coordinate is log(value + shift).

    A small shift keeps 0 within reach of a log scale. A large one makes the scale nearly linear,
    for a number that may be negative.
    """

    name: str
    start: float
    low: float
    high: float
    shift: float
    likely: tuple[float, float]  # where the seeded starts are drawn

    def coordinate(self, value: float) -> float:
        return math.log(min(max(value, self.low), self.high) + self.shift)

    def value(self, coordinate: float) -> float:
        # Exact at the ends: an order of 1 − 1e-16 is not the ordinary equation.
        if coordinate <= self.coordinate(self.low):
            return self.low
        if coordinate >= self.coordinate(self.high):
            return self.high
        return min(max(math.exp(coordinate) - self.shift, self.low), self.high)

    def is_natural_end(self, value: float) -> bool:
        """Whether the number could not pass this value whatever its bounds."""
        return value == 1 if self.name == "order" else value == self.low == 0


class Space:
    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = tuple(axes)
        self.names = [axis.name for axis in axes]
        self.start = np.array([axis.coordinate(axis.start) for axis in axes])
        self.low = np.array([axis.coordinate(axis.low) for axis in axes])
        self.high = np.array([axis.coordinate(axis.high) for axis in axes])

    def __len__(self) -> int:
        return len(self.axes)

    def values(self, x: Array) -> dict[str, float]:
        return {axis.name: axis.value(c) for axis, c in zip(self.axes, x.tolist(), strict=True)}

    def coordinates(self, values: Mapping[str, float]) -> Array:
        return np.array([axis.coordinate(values[axis.name]) for axis in self.axes])

    def clip(self, x: Array) -> Array:
        return np.clip(x, self.low, self.high)

    def sample(self, count: int) -> Array:
        """A Latin hypercube over the likely values, the same every time."""
        random = np.random.default_rng(0)
        strata = random.permuted(np.tile(np.arange(count), (len(self), 1)), axis=1).T
        low, high = np.array([[a.coordinate(end) for end in a.likely] for a in self.axes]).T
        return low + (high - low) * (strata + 0.5) / count


def check_names(scenario: Scenario, free: Sequence[str], bounded: Sequence[str]) -> None:
    for name in [*free, *bounded]:
        if name not in scenario.numbers:
            raise FracdashError(unknown("name", name, scenario.numbers))
    if len(free) > MAX_FREE:
        raise FracdashError(
            f"{len(free)} numbers are free, and one series cannot determine so many: "
            f"free at most {MAX_FREE}"
        )


def axis_of(scenario: Scenario, name: str, bounds: tuple[float, float] | None, peak: float) -> Axis:
    """`peak` is the data's largest value, which hints at the size of the compartments."""
    model, value = scenario.model, scenario.numbers[name]
    low, high = _checked(scenario, name, *bounds) if bounds else _usual_range(scenario, name)
    size = min(abs(value), high) or 0.01 * high
    shift, likely = 1e-4 * size, (size / 5, size * 10)
    if name in model.compartment_names:
        person = 1 / model.people_per_unit
        cases = peak * person / fraction_of(scenario)
        shift = min(0.01 * person, 1e-6 * cases, 1e-4 * high)
        likely = (1e-5 * cases, 0.3 * cases) if name in model.infected else (cases, 300 * cases)
    elif name == "order":
        shift, likely = 0.0, (0.6, 1.0)
    elif name == "fraction":
        shift, likely = 0.0, (size / 30, size * 30)
    elif name not in model.quantities:
        shift, likely = 0.01, (0.1, 1.5)
    if low < 0:
        shift, likely = high - 2 * low, (low, high)
    if likely[0] >= high or likely[1] <= low:
        likely = (max(low, high / 1000), high)
    return Axis(name, value, low, high, shift, likely)


def _usual_range(scenario: Scenario, name: str) -> tuple[float, float]:
    """The slider's range, with room around a value that was set outside it."""
    value = scenario.numbers[name]
    if quantity := scenario.model.quantities.get(name):
        low, high = quantity.low, quantity.high
        if low == 0 and _loses_r0_at_zero(scenario, name):
            low = NEARLY_ZERO * value
    elif name == "order":
        low, high = MIN_ORDER, 1.0
    elif name == "fraction":
        low, high = SMALLEST_FRACTION, 1.0
    else:
        low, high = 0.0, LARGEST_FACTOR
    if value < low:
        low = max(value - abs(value) * 0.9, -LARGEST_VALUE)
    return low, high if value <= high else min(value + 9 * abs(value), LARGEST_VALUE)


def _loses_r0_at_zero(scenario: Scenario, name: str) -> bool:
    """As with births: without any, deaths empty the population, yet with a few R0 is as it was."""
    if name not in scenario.model.parameter_names or not (value := scenario.values[name]):
        return False
    at_zero, near, nearer = (
        basic_number(scenario.with_values({name: share * value}))
        for share in (0, 10 * NEARLY_ZERO, NEARLY_ZERO)
    )
    return at_zero is None and bool(near and nearer and math.isclose(near, nearer, rel_tol=0.01))


def _checked(scenario: Scenario, name: str, low: float, high: float) -> tuple[float, float]:
    if name == "fraction" and low == 0:
        low = SMALLEST_FRACTION
    if name == "order" and low == 0:
        low = MIN_ORDER
    if not high - low > 1e-6 * max(abs(low), abs(high), 1 / LARGEST_VALUE):
        raise FracdashError(
            f"the bounds of {shorten(name)} leave no room, from {low:g} to {high:g}: "
            "give the lower one first, or set the value and do not free it"
        )
    try:
        scenario.with_values({name: low}).with_values({name: high})
    except FracdashError as error:
        raise FracdashError(f"a bound is out of range, since {error}") from None
    return low, high
