"""The papers' claims beside what fracdash computes.

A paper is a file in data/papers. Its findings are sentences with gaps, and each gap names a
measure and a scenario, so no computed figure is ever typed in.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from fracdash.analysis.equilibria import steady
from fracdash.analysis.outcome import outcome
from fracdash.analysis.reproduction import effective_number
from fracdash.analysis.theorems import conditions, feasible_region
from fracdash.errors import FracdashError, SolverError, unknown
from fracdash.resources import data_files
from fracdash.scenario.observed import observations
from fracdash.scenario.resolve import from_dict
from fracdash.scenario.scenario import Scenario
from fracdash.scenario.scene import Experiment
from fracdash.simulation.overlay import overlay
from fracdash.simulation.run import simulate
from fracdash.solver.program import Array
from fracdash.text import readable
from fracdash.validation import Strict, read_toml


class Figure(Strict):
    measure: str
    of: str = ""  # the column that is measured; the model's headline if left out
    digits: int = 3
    scenario: dict[str, Any] = {}  # changes to the claim's scenario


class Claim(Strict):
    says: str
    finds: str
    scenario: dict[str, Any] = {}
    figures: dict[str, Figure] = {}


class Paper(Strict):
    title: str
    citation: str
    experiments: list[Experiment] = []
    claims: list[Claim] = []
    misprints: list[Claim] = []


@cache
def papers() -> dict[str, Paper]:
    return {key: read_toml(path, Paper) for key, path in data_files("papers").items()}


def finding(claim: Claim) -> str:
    """The claim's `finds`, with each {gap} computed."""
    text = " ".join(claim.finds.split())
    for gap, figure in claim.figures.items():
        if figure.measure not in _MEASURES:
            raise FracdashError(unknown("measure", figure.measure, _MEASURES))
        scenario = from_dict(claim.scenario | figure.scenario)
        value = _MEASURES[figure.measure](scenario, figure.of or scenario.model.headline)
        shown = str(value) if isinstance(value, int | str) else readable(value, figure.digits)
        text = text.replace(f"{{{gap}}}", shown)
    return text


def _column(scenario: Scenario, name: str) -> Array:
    return simulate(scenario).columns[name]


def _correlation(scenario: Scenario, name: str) -> float:
    assert scenario.data
    data = scenario.data.model_copy(update={"quantity": name})
    beside = overlay(scenario, data, simulate(scenario).columns)
    days, values = beside.observed.days[beside.inside], beside.observed.values[beside.inside]
    return float(np.corrcoef(beside.curve[days], values)[0, 1])


def _data_peak_day(scenario: Scenario, _: str) -> int:
    assert scenario.data
    observed = observations(scenario.data)
    return int(observed.days[observed.values.argmax()])


def _diverges(scenario: Scenario, _: str) -> str:
    try:
        simulate(scenario)
    except SolverError:
        return "diverges"
    return "converges"


_MEASURES: dict[str, Callable[[Scenario, str], float | int | str | None]] = {
    "r0": lambda scenario, _: steady(scenario).r0,
    "r_at_start": lambda scenario, _: float(effective_number(scenario)[0]),
    "peak": lambda scenario, name: outcome(scenario, name).peak,
    "peak_day": lambda scenario, name: outcome(scenario, name).peak_day,
    "first_low_day": lambda scenario, name: int((np.diff(_column(scenario, name)) > 0).argmax()),
    "last": lambda scenario, name: float(_column(scenario, name)[-1]),
    "disease_free": lambda scenario, name: steady(scenario).of_kind("disease-free")[0].state[name],
    "endemic": lambda scenario, name: steady(scenario).of_kind("endemic")[0].state[name],
    "population": lambda scenario, _: feasible_region(scenario).start,
    "feasible_bound": lambda scenario, _: feasible_region(scenario).bound,
    "uniqueness_days": lambda scenario, _: conditions(scenario).horizon,
    "correlation": _correlation,
    "data_peak_day": _data_peak_day,
    "diverges": _diverges,
}
