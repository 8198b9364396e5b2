"""The state at which a population with no infection comes to rest."""

from dataclasses import dataclass

import numpy as np

from fracdash.analysis.structure import depends_on_time, is_at_rest, populations
from fracdash.scenario.scenario import Scenario
from fracdash.solver.program import Array


class Undefined(Exception):
    """A quantity that this model does not have. The message says why, and follows "as"."""


@dataclass(frozen=True)
class Rest:
    """An equilibrium. `neutral` counts the directions in which it is not isolated."""

    state: Array
    neutral: int


def uninfected_start(scenario: Scenario) -> Array:
    """Each population, whole, in its first uninfected compartment."""
    model, state = scenario.model, np.zeros(len(scenario.initial))
    for group in populations(model):
        uninfected = [row for row in group if row in model.uninfected_rows]
        if uninfected:
            state[uninfected[0]] = sum(scenario.initial[row] for row in group)
    return state


@np.errstate(all="ignore")
def disease_free_state(scenario: Scenario) -> Rest:
    if depends_on_time(scenario):
        raise Undefined("the rates depend on t, and the model never comes to rest")
    model, start = scenario.model, uninfected_start(scenario)
    if not start.any():
        start[model.uninfected_rows[:1]] = 1.0
    if model.equations.slope.at(scenario.parameters, 0.0, start)[model.infected_rows].any():
        raise Undefined("infection is imported, and no state is free of it")
    # A compartment that only keeps count, such as the dead, need not come to rest.
    everything = model.uninfected_rows
    counters_aside = [row for row in everything if row not in model.equations.inert]
    # From far above, Newton's method finds a carrying capacity and not the empty state.
    for rows, scale in [(everything, 1), (counters_aside, 1), (counters_aside, 1e9)]:
        if rest := _settle(scenario, scale * start, rows):
            return Rest(rest.state, rest.neutral + len(everything) - len(rows))
    raise Undefined(
        "the uninfected population never settles (births with no deaths, or above them)"
    )


def _settle(scenario: Scenario, start: Array, rows: list[int]) -> Rest | None:
    """Newton's method on the uninfected equations, holding whatever they conserve."""
    equations, parameters = scenario.model.equations, scenario.parameters
    state, block = start.copy(), np.ix_(rows, rows)
    if not rows:
        return Rest(state, 0)
    for _ in range(80):
        slope = equations.slope.at(parameters, 0.0, state)[rows]
        jacobian = equations.jacobian.at(parameters, 0.0, state)[block]
        if not np.isfinite(slope.sum() + jacobian.sum()):
            return None
        sizes = np.abs(jacobian).max(axis=1)
        sizes[sizes == 0] = 1
        left, singular, _ = np.linalg.svd(jacobian / sizes[:, None])
        neutral = singular < 1e-13
        matrix, wanted = left.T @ (jacobian / sizes[:, None]), -left.T @ (slope / sizes)
        matrix[neutral], wanted[neutral] = left.T[neutral] / sizes, 0
        try:
            change = np.linalg.solve(matrix, wanted)
        except np.linalg.LinAlgError:
            return None
        before = state.max()
        state[rows] += change
        state[np.abs(state) < 1e-13 * before] = 0
        if not state.any() or np.abs(change).max() <= 1e-9 * before:
            grows = np.linalg.eigvals(jacobian).real.max() > 1e-12 * np.abs(jacobian).max()
            drifts = state.any() and not is_at_rest(scenario, state[None], rows)[0]
            return None if grows or drifts or state.min() < 0 else Rest(state, int(neutral.sum()))
    return None
