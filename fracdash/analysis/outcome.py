"""The few numbers that sum up a run, and what its interventions changed."""

from dataclasses import dataclass, replace

import numpy as np

from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import simulate


@dataclass(frozen=True)
class Outcome:
    peak: float
    peak_day: int
    still_rising: bool  # the highest value is the last, so the true peak lies past the horizon
    totals: dict[str, float]  # each count at the horizon


def outcome(scenario: Scenario, quantity: str | None = None) -> Outcome:
    columns = simulate(scenario).columns
    values = columns[quantity or scenario.model.headline]
    day = int(np.nan_to_num(values, nan=-np.inf).argmax())
    totals = {count: float(columns[f"total_{count}"][-1]) for count in scenario.model.counts}
    return Outcome(float(values[day]), day, day == scenario.days, totals)


@dataclass(frozen=True)
class Effect:
    """Against the same scenario with no interventions, up to the horizon."""

    without: Outcome
    averted: dict[str, float]
    peak_change: float
    peak_delay: int


def without_interventions(scenario: Scenario) -> Scenario:
    return replace(scenario, interventions=())


def intervention_effect(scenario: Scenario) -> Effect:
    now, before = outcome(scenario), outcome(without_interventions(scenario))
    averted = {count: total - now.totals[count] for count, total in before.totals.items()}
    return Effect(before, averted, now.peak - before.peak, now.peak_day - before.peak_day)
