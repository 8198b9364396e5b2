"""What the figures share: colours, axes and lines."""

import html
import zlib
from datetime import date
from functools import lru_cache
from importlib.resources import files
from itertools import cycle
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fracdash.model.model import Model, people_unit
from fracdash.scenario.scenario import Scenario

Figure = dict[str, Any]
Trace = dict[str, Any]

# From the colour-blind-safe palettes of Okabe and Ito, and of Tol.
ACCENT, VERMILION, GREY = "#1f7fc4", "#D55E00", "#888888"
_INFECTED = (VERMILION, "#E69F00", "#CC79A7", "#56B4E9", "#999933", "#AA4499")
_UNINFECTED = (ACCENT, "#009E73", GREY, "#44AA99")
RUN_COLOURS = (ACCENT, "#E69F00", "#009E73", VERMILION, "#CC79A7", "#56B4E9", "#999933", GREY)

_DAY_MS = 86_400_000


def plotly_script() -> bytes:
    return files("plotly").joinpath("package_data/plotly.min.js").read_bytes()


def as_text(text: object) -> str:
    """Plotly reads its labels as HTML."""
    return html.escape(str(text), quote=False)


@lru_cache(maxsize=32)
def colours(model: Model) -> dict[str, str]:
    """Each compartment's colour, the same in every chart."""
    infected = sorted(model.infected, key=lambda name: name not in (model.headline, "I"))
    others = [name for name in model.compartment_names if name not in infected]
    return dict([*zip(infected, cycle(_INFECTED)), *zip(others, cycle(_UNINFECTED))])


def numbers(values: ArrayLike) -> Any:
    """Seven digits are more than a run is good for, and half as long to send."""
    array = np.asarray(values, dtype=float)
    return np.ascontiguousarray(array, None if np.abs(array).max(initial=0) > 1e38 else np.float32)


def line(name: str, y: ArrayLike, colour: str | None = None, **style: Any) -> Trace:
    """A value a day from day 0, unless `style` has its own x."""
    drawn = {"color": colour, "width": style.pop("width", 2.2), "dash": style.pop("dash", "solid")}
    trace = {"type": "scatter", "mode": "lines", "name": as_text(name), "y": numbers(y)}
    return trace | {"line": drawn, "uid": uid(name)} | style


def uid(name: str) -> str:
    """Plotly keeps a hidden trace hidden by this, and puts it into CSS selectors."""
    return f"u{zlib.crc32(name.encode()):x}"


def daily(start: date | None, first_day: int = 0) -> dict[str, Any]:
    """The x of a value a day: dates from `start`, or else day numbers."""
    if start is None:
        return {"x0": first_day, "dx": 1}
    return {"x0": on_days(start, [first_day])[0], "dx": _DAY_MS}


def on_days(start: date | None, days: ArrayLike) -> list[Any]:
    if start is None:
        return np.asarray(days).tolist()
    return (np.datetime64(start) + np.asarray(days, dtype=int)).astype(str).tolist()


def axis(title: str, **settings: Any) -> dict[str, Any]:
    return {"title": {"text": as_text(title)}, **settings}


def time_axis(start: date | None = None) -> dict[str, Any]:
    return axis("Date", type="date") if start else axis("Day", type="linear")


def count_axis(title: str, log: bool = False, least: float = 0.1) -> dict[str, Any]:
    """A log axis stops at `least`, or a tail that dies away would take up all of it."""
    if log:
        scale = {"type": "log", "autorangeoptions": {"clipmin": least}, "uirevision": "log"}
        return axis(title, **scale)
    return axis(title, type="linear", rangemode="tozero")


def reported_unit(model: Model, column: str) -> str:
    """The unit of a column once it is counted in people."""
    return model.unit_of(column).replace(people_unit(model.people_per_unit), "people")


def figure(scenario: Scenario, traces: list[Trace], *subject: object, **layout: Any) -> Figure:
    """Zoom and hidden traces last until the model, the preset or the `subject` changes."""
    revision = uid(repr((scenario.model.text, scenario.origin, subject)))
    return {"data": traces, "layout": {"uirevision": revision, **layout}}


def level(y: float) -> dict[str, Any]:
    """A dotted line across the chart."""
    style = {"color": GREY, "width": 1, "dash": "dot"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y, "line": style}


def remark(text: str) -> dict[str, Any]:
    """Words in the middle of a chart that has nothing to draw."""
    place = {"xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return {"text": as_text(text), "showarrow": False, **place}


def intervention_shades(
    scenario: Scenario, start: date | None = None, panel: str = ""
) -> list[dict[str, Any]]:
    shades = []
    for it in scenario.interventions:
        if it.day < scenario.days:
            first, last = on_days(start, [it.day, min(it.end or scenario.days, scenario.days)])
            label = {
                "text": as_text(f"{it.parameter} × {it.factor:.3g}"),
                "textposition": "top left",
            }
            shades.append(
                {"type": "rect", "xref": f"x{panel}", "x0": first, "x1": last}
                | {"yref": f"y{panel} domain", "y0": 0, "y1": 1, "layer": "below", "label": label}
                | {"fillcolor": "rgba(31,127,196,0.12)", "line": {"width": 0}}
            )
    return shades
