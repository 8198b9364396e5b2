"""What a fit is asked to do. The page imports this at start-up, so it does without SciPy."""

from typing import Literal

import numpy as np
from pydantic import Field

from fracdash.model.equations import is_infection
from fracdash.model.parts import Flow
from fracdash.scenario.request import MAX_DAYS, Bound, Strict
from fracdash.scenario.scenario import Scenario
from fracdash.validation import Number, Whole

MAX_FREE = 12
FAST_TURNOVER = 1e-3  # deaths a day, as a share of the healthy: a life of under three years

NoiseName = Literal["gaussian", "poisson", "negbin"]


class FitRequest(Strict):
    """The series, the observed quantity and the date of day 0 are the scenario's own."""

    free: tuple[str, ...] = Field((), description="What to estimate. Empty: the defaults.")
    noise: NoiseName = "gaussian"
    bounds: dict[str, tuple[Number, Number]] = Field({}, description="In place of slider ranges.")
    first: Bound | None = Field(None, description="The first date or day to fit.")
    last: Bound | None = Field(None, description="The last date or day to fit.")
    holdout: Whole = Field(0, ge=0, le=MAX_DAYS, description="Last days kept to score a forecast.")
    forecast: Whole = Field(0, ge=0, le=MAX_DAYS, description="Days to continue past the data.")
    memory: bool = Field(False, description="Also test whether an order below 1 fits better.")


def default_free(scenario: Scenario) -> tuple[str, ...]:
    """One number each for a wave's rise, fall, timing and height, and what else shapes it."""
    model, flows = scenario.model, scenario.model.flows
    infections = [flow for flow in flows if is_infection(flow, model.infected)]
    exits = [flow for flow in flows if flow.source in model.infected]
    recoveries = [flow for flow in exits if flow.target not in (None, *model.infected)]
    deaths = [flow for flow in exits if flow.target is None]
    names = [
        _main_rate(scenario, infections),
        _main_rate(scenario, (recoveries or deaths)[:1]),
        model.infected[0],
    ]
    # The fraction and the population both set the height, so the data can tell only one.
    if scenario.data and scenario.data.fraction != 1:
        names.append("fraction")
    elif infections:
        names.append(infections[0].source)
    if scenario.order < 1:
        names.append("order")
    names += _fast_turnover(scenario)
    names += [f"intervention{i}" for i in range(1, len(scenario.interventions) + 1)]
    return tuple(dict.fromkeys(filter(None, names)))[:MAX_FREE]


def _fast_turnover(scenario: Scenario) -> list[str | None]:
    """Births and deaths, where they replace people fast enough to change a wave."""
    model = scenario.model
    healthy = [c.name for c in model.compartments if c.is_people and c.name not in model.infected]
    births = [flow for flow in model.flows if not flow.source and flow.target in healthy]
    deaths = [flow for flow in model.flows if not flow.target and flow.source in healthy]
    rates = model.equations.flows.at(scenario.parameters, 0.0, np.array(scenario.initial))
    dying = sum(rate for flow, rate in zip(model.flows, rates, strict=True) if flow in deaths)
    if not dying > FAST_TURNOVER * sum(scenario.values[name] for name in healthy):
        return []
    return [_main_rate(scenario, deaths), _main_rate(scenario, births)]


def _main_rate(scenario: Scenario, chosen: list[Flow]) -> str | None:
    """The parameter that raises the chosen flows most, for the least effect on the others."""
    model = scenario.model
    inside = np.array([flow in chosen for flow in model.flows])
    if not scenario.parameters:
        return None
    # Nobody may be infected yet, and an empty compartment would hide its flows.
    state = np.array(scenario.initial)
    state[model.infected_rows] = 1e-3 * (state.sum() or 1.0)
    parameters = np.array(scenario.parameters)
    rows = np.vstack([parameters, parameters * (1 + 0.01 * np.eye(len(parameters)))])
    rates = model.equations.flows.along(rows, 0.0, np.tile(state, (len(rows), 1)))
    with np.errstate(all="ignore"):
        changes = np.nan_to_num(rates[1:] - rates[0], posinf=0, neginf=0)
    gains = changes[:, inside].sum(axis=1)
    is_specific = ~changes[:, ~inside].any(axis=1) & (gains > 0)
    if is_specific.any():
        gains = gains * is_specific
    # Factors of one product tie, but for rounding: the first in the file wins.
    best = int((gains >= gains.max() * (1 - 1e-9)).argmax())
    return model.parameter_names[best] if gains[best] > 0 else None
