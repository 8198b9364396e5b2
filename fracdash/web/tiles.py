"""The headline figures, in words that a student follows."""

from datetime import timedelta

from dash.development.base_component import Component

from fracdash.analysis.equilibria import Steady, steady
from fracdash.analysis.outcome import intervention_effect, outcome
from fracdash.scenario.scenario import Scenario
from fracdash.solver.operators import IntegralForm
from fracdash.text import long_date, percent, readable
from fracdash.web.widgets import div, explained

Tile = dict[str, str]  # its label, value and meaning

# Each tile's id, and the glossary's term for it.
TERMS = {
    "r0": "R0",
    "peak": "peak",
    "disease-free": "disease-free state",
    "endemic": "endemic state",
    "averted": "cases averted",
}

_MEANINGS = {
    ("disease-free", "stable"): "A few cases die out",
    ("disease-free", "unstable"): "A few cases start an outbreak",
    ("endemic", "stable"): "The disease can stay for good",
    ("endemic", "unstable"): "Cases do not settle at this level",
}


def placeholder(name: str, tile: Tile | None = None) -> Component:
    texts = tile or {}
    return div(
        "tile",
        div(
            "heading",
            div("tile-label", texts.get("label"), id=f"{name}-label"),
            explained(TERMS[name]),
        ),
        div("tile-value", texts.get("value"), id=name),
        div("tile-meaning", texts.get("meaning"), id=f"{name}-meaning"),
        id=f"{name}-tile",
    )


def _tile(label: str, value: str, meaning: str) -> Tile:
    return {"label": label, "value": value, "meaning": meaning}


def steady_tiles(scenario: Scenario) -> dict[str, Tile]:
    found = steady(scenario)
    return {
        "r0": _r0(found.r0),
        "disease-free": _disease_free(found, scenario.form),
        "endemic": _endemic(found, scenario.form),
    }


def _r0(r0: float | None) -> Tile:
    if r0 is None:
        return _tile("R0", "Undefined", "The notes below say why")
    # Near the threshold, two decimals would show 1.00 on both sides of it.
    shown = f"{r0:.4f}" if abs(r0 - 1) < 0.005 else f"{r0:.2f}" if 0.1 <= r0 < 100 else readable(r0)
    if abs(r0 - 1) < 1e-12:
        return _tile("R0", shown, "Each case infects just one other")
    return _tile(
        "R0",
        shown,
        "Above 1: each case leads to more" if r0 > 1 else "Below 1: each case leads to fewer",
    )


def _disease_free(found: Steady, form: IntegralForm) -> Tile:
    label, states = "Disease-free state", found.of_kind("disease-free")
    if not states:
        return _tile(label, "Undefined", "The notes below say why")
    verdict = states[0].verdict(form)
    meaning = _MEANINGS.get(("disease-free", verdict), "Right on the threshold")
    return _tile(label, verdict.capitalize(), meaning)


def _endemic(found: Steady, form: IntegralForm) -> Tile:
    verdicts = [state.verdict(form) for state in found.of_kind("endemic")]
    if not verdicts:
        meaning = "None was found" if found.r0 is None else "No steady level of disease"
        return _tile("Endemic state", "None", meaning)
    if len(verdicts) > 1:
        return _tile(
            f"{len(verdicts)} endemic states", ", ".join(verdicts).capitalize(), "The start decides"
        )
    meaning = _MEANINGS.get(("endemic", verdicts[0]), "Right on the threshold")
    return _tile("Endemic state", verdicts[0].capitalize(), meaning)


def run_tiles(scenario: Scenario, with_effect: bool) -> dict[str, Tile]:
    model, found = scenario.model, outcome(scenario)
    when = f"day {found.peak_day}"
    if scenario.data and scenario.data.start:
        when = f"{long_date(scenario.data.start + timedelta(found.peak_day))}, {when}"
    name = "active cases" if model.headline == "active" else model.headline
    height = readable(found.peak * model.people_per_unit)
    tiles = {
        "peak": _tile(
            f"Peak {name}",
            height,
            f"Still rising on day {found.peak_day}" if found.still_rising else f"On {when}",
        )
    }
    if with_effect:
        tiles["averted"] = _effect(scenario)
    return tiles


def _effect(scenario: Scenario) -> Tile:
    effect = intervention_effect(scenario)
    share = effect.peak_change / effect.without.peak if effect.without.peak else 0
    peak = (
        f"Peak {percent(abs(share))} {'higher' if share > 0 else 'lower'}"
        if abs(share) > 1e-3
        else "Same peak"
    )
    if effect.peak_delay:
        peak += f", {abs(effect.peak_delay)} days {'later' if effect.peak_delay > 0 else 'earlier'}"
    if not effect.averted:
        return _tile("Interventions", "No count of cases", peak)
    count = "cases" if "cases" in effect.averted else next(iter(effect.averted))
    averted = effect.averted[count] * scenario.model.people_per_unit
    label = f"{count.capitalize()} {'averted' if averted >= 0 else 'added'} by day {scenario.days}"
    return _tile(label, readable(abs(averted)), peak)
