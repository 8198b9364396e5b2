"""How a model's flows behave at given parameters: what they join, and what they conserve."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from fracdash.model.model import Model
from fracdash.scenario.scenario import Scenario
from fracdash.solver.program import Array

_SAMPLES = 4


@lru_cache(maxsize=32)
def stoichiometry(model: Model) -> Array:
    """A row for each compartment and a column for each flow: +1 into it, −1 out of it."""
    names = model.compartment_names
    return np.array(
        [[(f.target == name) - (f.source == name) for f in model.flows] for name in names], float
    )


@lru_cache(maxsize=64)
def _shares(size: int) -> Array:
    return np.random.default_rng(0).uniform(0.1, 1.0, (_SAMPLES, size)) / size


def sample_states(scenario: Scenario) -> Array:
    """A few states with someone in every compartment, at which identities are tried."""
    return (sum(scenario.initial) or 1.0) * _shares(len(scenario.initial))


def sample_rates(scenario: Scenario) -> Array:
    return scenario.model.equations.flows.along(scenario.parameters, 0.0, sample_states(scenario))


def depends_on_time(scenario: Scenario) -> bool:
    """Tried, not read off the text, so that a seasonal model with no amplitude is steady."""
    equations = scenario.model.equations
    if not equations.uses_time:
        return False
    times = np.append(0.0, np.geomspace(0.137, 1e4, 200))
    states = np.tile(sample_states(scenario)[0], (len(times), 1))
    rates = equations.flows.along(scenario.parameters, times, states)
    return not np.allclose(rates, rates[0], rtol=1e-12, atol=0)


def _connected(size: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    group_of = list(range(size))
    for one, other in links:
        old, new = group_of[one], group_of[other]
        if old != new:
            group_of = [new if group == old else group for group in group_of]
    return [[i for i in range(size) if group_of[i] == group] for group in dict.fromkeys(group_of)]


@lru_cache(maxsize=32)
def populations(model: Model) -> list[list[int]]:
    """The sets of compartments that flows join: people in one, mosquitoes in another."""
    row = model.compartment_names.index
    links = [(row(f.source), row(f.target)) for f in model.flows if f.source and f.target]
    return _connected(len(model.compartments), links)


def is_conserved(model: Model, rates: Array, group: list[int]) -> bool:
    """Whether what enters these compartments always equals what leaves them."""
    crossing = stoichiometry(model)[group].sum(axis=0)
    return bool((np.abs(rates @ crossing) <= 1e-13 * (np.abs(rates) @ np.abs(crossing))).all())


def conserved_groups(scenario: Scenario, rows: list[int]) -> list[list[int]]:
    """The smallest sets of compartments, among `rows`, whose total never changes."""
    model, rates = scenario.model, sample_rates(scenario)
    row = {model.compartment_names[i]: i for i in rows}
    # Flows of equal rate are one movement, so "I ->" and "-> R" may stand for "I -> R".
    ends: dict[bytes, list[int]] = {}
    for flow, rate in zip(model.flows, rates.T, strict=True):
        if rate.any():
            touched = [row[end] for end in (flow.source, flow.target) if end in row]
            ends.setdefault(rate.tobytes(), []).extend(touched)
    links = [(touched[0], other) for touched in ends.values() for other in touched[1:]]
    groups = _connected(len(model.compartments), links)
    return [group for group in groups if group[0] in rows and is_conserved(model, rates, group)]


def is_at_rest(scenario: Scenario, states: Array, rows: list[int]) -> NDArray[np.bool_]:
    """For each state: does each compartment's inflow equal its outflow, to their own size?"""
    rates = scenario.model.equations.flows.along(scenario.parameters, 0.0, states)
    moves = stoichiometry(scenario.model)[rows].T
    return np.all(np.abs(rates @ moves) <= 1e-9 * (np.abs(rates) @ np.abs(moves)), axis=1)
