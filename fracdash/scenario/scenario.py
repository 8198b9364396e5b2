"""The scenario itself: a model with every value filled in."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from fracdash.errors import FracdashError, unknown
from fracdash.model.model import Model
from fracdash.model.reader import LARGEST_VALUE
from fracdash.scenario.request import FORMAT, Data, Intervention
from fracdash.series.bundled import named_series
from fracdash.solver.methods import MethodName
from fracdash.solver.operators import MIN_ORDER, OPERATORS, IntegralForm, OperatorName
from fracdash.solver.problem import Start
from fracdash.solver.program import Array


@dataclass(frozen=True)
class Scenario:
    """Make one with `fracdash.load`. It never changes; `with_values` gives a changed copy."""

    model: Model
    parameters: tuple[float, ...]  # in the model's order, as are the initial values
    initial: tuple[float, ...]
    operator: OperatorName = "abc"
    order: float = 1.0
    start: Start = "jump"
    method: MethodName = "abm"
    step: float | None = None
    days: int = 200
    interventions: tuple[Intervention, ...] = ()
    data: Data | None = None
    origin: str | None = None

    @classmethod
    def of(cls, model: Model) -> Self:
        return cls(
            model,
            tuple(parameter.value for parameter in model.parameters),
            tuple(compartment.value for compartment in model.compartments),
        )

    @property
    def values(self) -> dict[str, float]:
        """The parameters and the initial values, by name."""
        return dict(zip(self.model.quantities, self.parameters + self.initial, strict=True))

    @property
    def form(self) -> IntegralForm:
        return OPERATORS[self.operator].form(self.order)

    @property
    def run_key(self) -> Hashable:
        """All that the trajectories depend on. At order 1 the three operators share a run."""
        solver = self.form, self.start if self.form.a else None, self.method, self.step
        return self.model, self.parameters, self.initial, self.days, self.interventions, solver

    @property
    def numbers(self) -> dict[str, float]:
        """All that `with_values` can change, as it stands."""
        others = {"order": self.order}
        if self.data and self.data.fraction != "peak":
            others["fraction"] = self.data.fraction
        others |= {f"intervention{i}": it.factor for i, it in enumerate(self.interventions, 1)}
        return self.values | {k: v for k, v in others.items() if k not in self.model.quantities}

    def with_values(self, values: Mapping[str, float]) -> Self:
        """Set parameters, initial values, `order`, `fraction`, or `intervention1`'s factor."""
        own, changes = self.values, dict[str, Any]()
        for name, value in values.items():
            value = float(value)
            _check_value(self.model, name, value)
            number = re.fullmatch(r"intervention([1-9]\d?)", name)
            if name in own:
                own[name] = value
            elif name == "order":
                changes["order"] = value
            elif name == "fraction" and self.data:
                changes["data"] = self.data.model_copy(update={"fraction": value})
            elif number and (i := int(number[1]) - 1) < len(self.interventions):
                listed = list(changes.get("interventions", self.interventions))
                listed[i] = listed[i].model_copy(update={"factor": value})
                changes["interventions"] = tuple(listed)
            else:
                raise FracdashError(unknown("name", name, self.numbers))
        numbers, split = tuple(own.values()), len(self.parameters)
        return replace(self, parameters=numbers[:split], initial=numbers[split:], **changes)

    def parameters_by_day(self) -> Array:
        """Row d holds the parameters in force from day d to day d + 1."""
        rows = np.tile(self.parameters, (self.days, 1))
        for intervention in self.interventions:
            column = self.model.parameter_names.index(intervention.parameter)
            rows[intervention.day : intervention.end, column] *= intervention.factor
        return rows

    def to_dict(self) -> dict[str, Any]:
        """The saved form. It holds the model's text and every value, and so needs no preset."""
        data = self.data
        if data and isinstance(data.series, str):
            named = named_series(data.series)
            data = data if named.is_built_in else data.model_copy(update={"series": named.series})
        return {
            "format": FORMAT,
            "origin": self.origin,
            "operator": self.operator,
            "order": self.order,
            "start": self.start,
            "method": self.method,
            "step": self.step,
            "days": self.days,
            "set": self.values,
            "interventions": [it.model_dump() for it in self.interventions],
            "data": data and data.model_dump(mode="json"),
            "model": self.model.text,
        }


def _check_value(model: Model, name: str, value: float) -> None:
    if not abs(value) <= LARGEST_VALUE:
        raise FracdashError(f"{name} must be a finite number, no larger than {LARGEST_VALUE:g}")
    if name == "order" and not MIN_ORDER <= value <= 1:
        raise FracdashError(f"the order must lie between {MIN_ORDER} and 1, not {value:g}")
    if value < 0 and not (name in model.quantities and model.quantities[name].low < 0):
        raise FracdashError(f"{name} cannot be negative ({value:g}): give 0 or more")
