"""What a fit is asked to do. The page imports this at start-up, so it does without SciPy."""

from typing import Literal

import numpy as np
from pydantic import Field

from fracdash.model.equations import is_infection
from fracdash.scenario.request import MAX_DAYS, Bound, Strict
from fracdash.scenario.scenario import Scenario
from fracdash.validation import Number, Whole

MAX_FREE = 12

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
    """One number each for a wave's rise, fall, height and timing, and every intervention."""
    model = scenario.model
    infections = [is_infection(flow, model.infected) for flow in model.flows]
    exits = [
        flow.source in model.infected and flow.target not in (None, *model.infected)
        for flow in model.flows
    ]
    if not any(exits):
        exits = [flow.source in model.infected and not flow.target for flow in model.flows]
    sources = [flow.source for flow, new in zip(model.flows, infections, strict=True) if new]
    names = [_main_rate(scenario, infections), _main_rate(scenario, exits), *sources[:1]]
    names.append(model.infected[0])
    if scenario.data and scenario.data.fraction != 1:
        names.append("fraction")
    names += [f"intervention{i}" for i in range(1, len(scenario.interventions) + 1)]
    return tuple(dict.fromkeys(filter(None, names)))[:MAX_FREE]


def _main_rate(scenario: Scenario, chosen: list[bool]) -> str | None:
    """The parameter that raises the chosen flows most, for the least effect on the others."""
    model, inside = scenario.model, np.array(chosen)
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
