"""Vary one thing, or two, and keep every run: also those that fail."""

from collections.abc import Sequence
from dataclasses import dataclass

from fracdash.analysis.outcome import Outcome, outcome
from fracdash.analysis.reproduction import basic_number
from fracdash.errors import FracdashError, shorten, unknown
from fracdash.scenario.resolve import changed
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import Result, simulate
from fracdash.solver.methods import METHODS
from fracdash.solver.operators import OPERATORS

MAX_VALUES = 8

Value = float | str

_SOLVER_CHOICES: dict[str, tuple[str, Sequence[Value]]] = {
    "order": ("Order", [1, 0.9, 0.8, 0.7]),
    "operator": ("Operator", list(OPERATORS)),
    "method": ("Method", list(METHODS)),
    "step": ("Step", [1, 0.5, 0.1]),
}


@dataclass(frozen=True)
class Run:
    value: Value
    label: str
    panel_value: Value | None
    panel: str
    result: Result | None = None
    outcome: Outcome | None = None
    r0: float | None = None
    failure: str = ""


def variables(scenario: Scenario) -> dict[str, str]:
    """What can be varied, with its title. "solver.step" is the step where a model has its own."""
    own = {name: quantity.title for name, quantity in scenario.model.quantities.items()}
    solver = {
        f"solver.{name}" if name in own else name: title
        for name, (title, _) in _SOLVER_CHOICES.items()
    }
    return solver | own


def usual_values(scenario: Scenario, variable: str) -> Sequence[Value]:
    if variable not in (known := variables(scenario)):
        raise FracdashError(unknown("variable", variable, known))
    if variable not in scenario.values:
        return _SOLVER_CHOICES[variable.removeprefix("solver.")][1]
    value, high = scenario.values[variable], scenario.model.quantities[variable].high
    if not value:
        return [0, high / 100, high / 10]
    factors = (0.25, 0.5, 0.75) if value <= high < 1.5 * value else (0.5, 0.75, 1.25, 1.5)
    return sorted([value, *(float(f"{factor * value:.3g}") for factor in factors)])


def compare(
    scenario: Scenario,
    variable: str,
    values: Sequence[Value] | None = None,
    by: str | None = None,
    by_values: Sequence[Value] | None = None,
    quantity: str | None = None,
) -> list[Run]:
    """A run for each value of `variable`, repeated for each value of `by`."""
    if by == variable:
        raise FracdashError(f"{variable} cannot be varied twice: choose another second variable")
    if quantity and quantity not in scenario.model.columns:
        raise FracdashError(unknown("quantity", quantity, scenario.model.columns))
    panels = _variants(scenario, by, by_values) if by else [(None, "", scenario)]
    return [
        _run(variant, quantity, value, label, panel_value, panel)
        for panel_value, panel, base in panels
        for value, label, variant in _variants(base, variable, values)
    ]


def _variants(
    scenario: Scenario, variable: str, values: Sequence[Value] | None
) -> Sequence[tuple[Value, str, Scenario]]:
    usual = usual_values(scenario, variable)
    values = list(dict.fromkeys(usual if values is None or not len(values) else values))
    if len(values) > MAX_VALUES:
        raise FracdashError(f"up to {MAX_VALUES} values can be compared, not {len(values)}")
    name, variants = variable.removeprefix("solver."), []
    for value in values:
        if isinstance(value, str) != isinstance(usual[0], str):
            wanted = ", ".join(map(str, usual)) if isinstance(usual[0], str) else "numbers"
            raise FracdashError(f"the values of {name} must be {wanted}, not {shorten(value)!r}")
        plain = value if isinstance(value, str) else float(value)
        fields = {"set": {name: plain}} if variable in scenario.values else {name: plain}
        variant = changed(scenario, fields)
        if isinstance(value, str):
            label = OPERATORS[value].short if name == "operator" else value
        else:
            label = f"{name} {value:.10g}"
        variants.append((plain, label, variant))
    return variants


def _run(
    scenario: Scenario,
    quantity: str | None,
    value: Value,
    label: str,
    panel_value: Value | None,
    panel: str,
) -> Run:
    where, r0 = (value, label, panel_value, panel), basic_number(scenario)
    try:
        return Run(*where, simulate(scenario), outcome(scenario, quantity), r0)
    except FracdashError as error:
        return Run(*where, r0=r0, failure=str(error))
