"""From a request to a scenario: start from the preset or the model, then apply the rest."""

from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from fracdash.errors import FracdashError, unknown
from fracdash.model.expression import plain
from fracdash.model.model import Model
from fracdash.model.reader import load_model, read_model
from fracdash.resources import data_files
from fracdash.scenario.observed import chosen_series, quantity_for, whole_series
from fracdash.scenario.request import Data, ScenarioRequest
from fracdash.scenario.scenario import Scenario
from fracdash.validation import Strict, in_file, read_toml, validated

_PLAIN_FIELDS = {"operator", "order", "start", "method", "step", "days", "interventions", "origin"}


def from_dict(fields: object) -> Scenario:
    return _resolve(validated(ScenarioRequest, fields))


def changed(scenario: Scenario, fields: dict[str, Any]) -> Scenario:
    """A copy with some of a request's fields applied, such as {"order": 0.8}."""
    return _apply(scenario, validated(ScenarioRequest, fields | {"model": ""}))


def with_model(scenario: Scenario, text: str) -> Scenario:
    """Another model, with its file's values, and with all else that still applies to it."""
    model, data = read_model(text), scenario.data
    if data and data.quantity not in model.columns:
        data = _complete(data.model_copy(update={"quantity": ""}), None, model)
    kept = tuple(it for it in scenario.interventions if it.parameter in model.parameter_names)
    fresh = Scenario.of(model)
    return replace(
        scenario,
        model=model,
        parameters=fresh.parameters,
        initial=fresh.initial,
        interventions=kept,
        data=data,
        origin=None,
    )


def _resolve(request: ScenarioRequest) -> Scenario:
    if request.preset is not None:
        return _apply(preset(request.preset).scenario, request)
    return _apply(Scenario.of(load_model(request.model or "")), request)


def _apply(base: Scenario, request: ScenarioRequest) -> Scenario:
    model, given = base.model, request.model_fields_set
    values = {plain(name): value for name, value in request.set.items()}
    for name in values:
        if name not in model.quantities:
            raise FracdashError(unknown("parameter or compartment", name, model.quantities))
    for intervention in request.interventions:
        if intervention.parameter not in model.parameter_names:
            raise FracdashError(
                unknown("intervention parameter", intervention.parameter, model.parameter_names)
            )
    changes = {field: getattr(request, field) for field in given & _PLAIN_FIELDS}
    if "data" in given:
        changes["data"] = request.data and _complete(request.data, base.data, model)
    return replace(base.with_values(values), **changes)


def _complete(data: Data, before: Data | None, model: Model) -> Data:
    if before and data.series in ("", before.series):
        given = data.model_fields_set - {"series"}
        data = before.model_copy(update={field: getattr(data, field) for field in given})
    if not data.series:
        raise FracdashError("data.series is missing: name a series, or give its points")
    quantity = data.quantity or quantity_for(chosen_series(data).meaning, model)
    if quantity not in model.columns:
        raise FracdashError(unknown("quantity", quantity, model.columns))
    start = data.start or whole_series(data).first_date
    return data.model_copy(update={"quantity": quantity, "start": start})


class _PresetFile(Strict):
    title: str
    group: str = "This server"
    about: str = ""
    command: str = ""  # of a fitted preset: the command that reproduces it
    scenario: ScenarioRequest


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    group: str
    about: str
    command: str
    scenario: Scenario


@cache
def preset_files() -> dict[str, Path]:
    return data_files("presets")


@cache
def preset(name: str) -> Preset:
    if name not in preset_files():
        raise FracdashError(unknown("preset", name, preset_files()))
    path = preset_files()[name]
    file = read_toml(path, _PresetFile)
    with in_file(path):
        if file.scenario.preset:
            raise FracdashError("a preset names a model, not another preset")
        scenario = replace(_resolve(file.scenario), origin=name)
    about, command = " ".join(file.about.split()), " ".join(file.command.split())
    return Preset(name, file.title, file.group, about, command, scenario)
