"""The papers' theorems as numbers, each with a sentence on what it does and does not prove."""

from dataclasses import dataclass
from math import gamma, inf

import numpy as np

from fracdash.analysis.equilibria import steady
from fracdash.analysis.structure import is_conserved, sample_rates, sample_states, stoichiometry
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import parameters_by_row, simulate
from fracdash.solver.program import Array
from fracdash.text import readable


@dataclass(frozen=True)
class FeasibleRegion:
    bound: float | None  # on the number of people
    start: float
    inside: bool | None
    meaning: str


def feasible_region(scenario: Scenario) -> FeasibleRegion:
    model, rates = scenario.model, sample_rates(scenario)
    people = [i for i, compartment in enumerate(model.compartments) if compartment.is_people]
    start, moves = sum(scenario.initial[i] for i in people), stoichiometry(model)[people]
    crossing = moves.sum(axis=0)
    births = rates @ (crossing > 0)
    caveat = "It bounds the population, and says nothing of the outbreak's size."
    if is_conserved(model, rates, people) or not births.any():
        meaning = f"The population never rises above its start, {readable(start)}. {caveat}"
        return FeasibleRegion(start, start, True, meaning)
    deaths = rates @ ((moves < 0) & (crossing < 0)).T
    death_rate = float((deaths / sample_states(scenario)[:, people]).min())
    if model.equations.uses_time or np.ptp(births) > 1e-12 * births.max() or not death_rate > 0:
        meaning = "No bound follows: it needs constant births, and deaths from every compartment."
        return FeasibleRegion(None, start, None, meaning)
    bound = float(births[0] / death_rate)
    inside = start <= bound * (1 + 1e-9)
    meaning = (
        f"A population that starts at or below births / death rate = {readable(bound, 6)} stays "
        f"there. This one starts at {readable(start, 6)}, "
        + ("inside. " if inside else "outside, where theorems about the region do not apply. ")
    )
    return FeasibleRegion(bound, start, inside, meaning + caveat)


@dataclass(frozen=True)
class Lyapunov:
    weights: dict[str, float] | None  # scaled so that the largest is 1
    below_linearisation: bool | None  # along this run
    meaning: str


def lyapunov(scenario: Scenario) -> Lyapunov:
    """The weights wᵀV⁻¹, with w the left Perron vector of V⁻¹F."""
    model, found = scenario.model, steady(scenario)
    if not found.generation or not found.r0:
        return Lyapunov(None, None, "There are no weights, as they need an R0 above 0.")
    generation = found.generation
    values, vectors = np.linalg.eig((generation.dwelling @ generation.new).T)
    weights = np.abs(vectors[:, values.real.argmax()]) @ generation.dwelling
    states = simulate(scenario).states
    infected = np.abs(states[:, model.infected_rows])
    slopes = model.equations.slope.along(scenario.parameters, 0.0, states)[:, model.infected_rows]
    excess = slopes - infected @ (generation.new - generation.transitions).T
    below = bool((excess <= 1e-9 * infected @ np.abs(generation.transitions).T).all())
    if found.r0 >= 1:
        here = "Here R0 is not below 1, so they prove nothing."
    elif below:
        here = "Both hold along this run, which is a check and not a proof."
    else:
        here = "Along this run they do exceed it, so the proof does not cover this start."
    return Lyapunov(
        dict(zip(model.infected, (weights / weights.max()).tolist(), strict=True)),
        below,
        "This weighted sum of the infected proves that the infection dies out from any start, but "
        f"only if R0 is below 1 and new infections never exceed their linearisation. {here}",
    )


@dataclass(frozen=True)
class Conditions:
    """With K(T) = a + b T^g / Γ(g + 1): existence needs a L < 1, and uniqueness K L < 1."""

    lipschitz: float  # L
    a_times_lipschitz: float
    existence: bool
    horizon: float | None  # the T at which K L reaches 1; None if it never was below
    covers_run: bool
    ulam_hyers_days: float | None  # the run, or else half the horizon
    ulam_hyers_constant: float | None  # K / (1 − K L) over those days
    meaning: dict[str, str]


def conditions(scenario: Scenario) -> Conditions:
    a, b, g = scenario.form
    lipschitz = _largest_norm(scenario)
    horizon = days = constant = None
    if a * lipschitz < 1 and lipschitz < inf:
        with np.errstate(all="ignore"):
            horizon = float(((1 / np.float64(lipschitz) - a) * gamma(g + 1) / b) ** (1 / g))
        days = scenario.days if scenario.days < horizon else horizon / 2
        gain = a + b * days**g / gamma(g + 1)
        constant = gain / (1 - gain * lipschitz) if gain * lipschitz < 1 else None
    meaning = {
        "existence": f"a·L = {readable(a * lipschitz)} is "
        + ("below 1, so a solution exists." if horizon is not None else "not below 1: no proof."),
        "uniqueness": "No horizon meets K·L < 1, so this theorem gives nothing."
        if horizon is None
        else f"K·L < 1 proves the solution unique for {_span(horizon)}, "
        + ("which covers the run." if days == scenario.days else "and says nothing after that."),
        "ulam_hyers": "It needs the same K·L < 1, so it is not proved either."
        if constant is None or days is None
        else f"Over {_span(days)}, an error of ε in the equations moves the solution by at most "
        f"{readable(constant)} ε. That is no claim about the equilibria.",
        "caveat": "These conditions are sufficient, not necessary: where they fail, the solution "
        f"may well exist and be unique. L = {readable(lipschitz)} is an estimate, the largest "
        "1-norm of the Jacobian along this run.",
    }
    exists, covers = horizon is not None, days == scenario.days
    return Conditions(lipschitz, a * lipschitz, exists, horizon, covers, days, constant, meaning)


def _largest_norm(scenario: Scenario) -> float:
    result = simulate(scenario)
    parameters = np.broadcast_to(
        parameters_by_row(scenario), (len(result.states), len(scenario.parameters))
    )

    def norm(rows: slice, states: Array) -> float:
        jacobian = scenario.model.equations.jacobian
        entries = jacobian.along(parameters[rows], result.days[rows], states)
        return float(np.nan_to_num(np.abs(entries).sum(axis=1).max(), nan=inf, posinf=inf))

    # In slices, as 10,000 Jacobians of a large model would take 128 MB.
    slices = [slice(first, first + 500) for first in range(0, len(parameters), 500)]
    return max(norm(slice(1), result.jumped[None]), *(norm(s, result.states[s]) for s in slices))


def _span(days: float) -> str:
    if days == inf:
        return "all time"
    hours = f" ({readable(24 * days, 2)} hours)" if 1e-3 < days < 1 else ""
    return f"{readable(days)} days{hours}"
