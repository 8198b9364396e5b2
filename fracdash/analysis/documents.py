"""The analysis as `fracdash analyze` and its route give it."""

from dataclasses import asdict
from typing import Any

from fracdash.analysis import theorems
from fracdash.analysis.equilibria import Equilibrium, steady, steady_warnings
from fracdash.analysis.outcome import intervention_effect, outcome
from fracdash.analysis.reproduction import effective_number
from fracdash.analysis.stability import critical_orders, routh_hurwitz
from fracdash.errors import SolverError, TimeLimitError
from fracdash.model.checks import model_warnings
from fracdash.scenario.scenario import Scenario

_FROM_THE_RUN = ("r_t", "outcome", "interventions", "lyapunov", "conditions")


def analysis_document(scenario: Scenario) -> dict[str, Any]:
    found = steady(scenario)
    routes = found.generation.routes if found.generation else None
    document: dict[str, Any] = {
        "r0": found.r0,
        "r0_by_route": None
        if routes is None
        else {name: float(r) for name, r in zip(scenario.model.infected, routes, strict=True) if r},
        "equilibria": [_described(scenario, equilibrium) for equilibrium in found.equilibria],
        "feasible_region": asdict(theorems.feasible_region(scenario)),
    }
    # R0 and the equilibria stand even where the run cannot be had.
    try:
        document |= _from_the_run(scenario)
        warnings = steady_warnings(scenario, document["r_t"][0])
    except (SolverError, TimeLimitError) as error:
        document |= dict.fromkeys(_FROM_THE_RUN)
        warnings = [*steady_warnings(scenario), f"all that needs the run is left out: {error}"]
    return document | {"warnings": [*warnings, *model_warnings(scenario.model)]}


def _from_the_run(scenario: Scenario) -> dict[str, Any]:
    parts = (
        effective_number(scenario).tolist(),
        {"quantity": scenario.model.headline, **asdict(outcome(scenario))},
        asdict(intervention_effect(scenario)) if scenario.interventions else None,
        asdict(theorems.lyapunov(scenario)),
        asdict(theorems.conditions(scenario)),
    )
    return dict(zip(_FROM_THE_RUN, parts, strict=True))


def _described(scenario: Scenario, equilibrium: Equilibrium) -> dict[str, Any]:
    verdict = equilibrium.verdict(scenario.form)
    return {
        "kind": equilibrium.kind,
        "state": equilibrium.state,
        "eigenvalues": [[x.real, x.imag] for x in equilibrium.eigenvalues.tolist()],
        "stable": verdict == "stable",
        "verdict": verdict,
        "critical_orders": critical_orders(equilibrium.deciding, scenario.operator),
        "routh_hurwitz": routh_hurwitz(equilibrium.deciding)._asdict(),
    }
