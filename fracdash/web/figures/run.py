"""The charts of one run: beside the data, by compartment, and R(t)."""

from collections.abc import Mapping
from datetime import date

from fracdash.model.model import people_unit
from fracdash.scenario.observed import Observations
from fracdash.scenario.request import Data
from fracdash.scenario.scenario import Scenario
from fracdash.series.transform import weekly_mean
from fracdash.simulation.overlay import Overlay, reportable
from fracdash.simulation.run import Result, simulate
from fracdash.solver.program import Array
from fracdash.text import readable
from fracdash.web.figures import base
from fracdash.web.figures.base import Figure, Trace, line

WITHOUT = "Without interventions"


def data_traces(data: Data, observed: Observations) -> list[Trace]:
    x, name = base.on_days(data.start, observed.days), base.as_text(observed.series.label)
    trace = {"name": name, "x": x, "y": observed.values, "uid": "data"}
    if data.style == "bars":
        traces = [trace | {"type": "bar", "marker": {"color": base.GREY, "opacity": 0.6}}]
    else:
        traces = [trace | {"type": "scatter", "mode": "markers", "marker": {"size": 4}}]
    if data.mean:
        traces.append(line("7-day mean", weekly_mean(observed.series).values, x=x, width=1.5))
    return traces


def beside_data(
    scenario: Scenario, beside: Overlay | None, others: Mapping[str, Scenario]
) -> Figure:
    """The observed quantity, or with no data the model's headline. `others` are drawn with it."""
    model, data = scenario.model, scenario.data
    quantity, start = (data.quantity, data.start) if data else (model.headline, None)
    period, fraction = (beside.observed.series.period, beside.fraction) if beside else (1, 1.0)

    def curve(name: str, run: Scenario, colour: str, **style: object) -> Trace:
        values = reportable(run.model, simulate(run).columns, quantity, period)
        return line(name, fraction * values, colour, **base.daily(start), **style)

    traces = data_traces(data, beside.observed) if data and beside else []
    name = "Model" if fraction == 1 else f"Model × {readable(fraction)}"
    traces.append(curve(name, scenario, base.VERMILION, width=2.6, uid="model"))
    traces += [
        curve(name, run, colour, **style)
        for name, run, colour, style in _styled(others)
        if quantity in run.model.columns
    ]
    title = model.columns[quantity]
    if period == 7 and model.is_daily(quantity):
        title = title.replace("a day", "a week")
    elif not model.is_daily(quantity):
        title += f" ({base.reported_unit(model, quantity)})"
    return base.figure(
        scenario,
        traces,
        quantity,
        start,
        xaxis=base.time_axis(start),
        yaxis=base.count_axis(title),
        shapes=base.intervention_shades(scenario, start),
        showlegend=True,
    )


def _styled(others: Mapping[str, Scenario]) -> list[tuple[str, Scenario, str, dict]]:
    pinned = iter([colour for colour in base.RUN_COLOURS if colour != base.VERMILION])
    return [
        (name, run, base.GREY if name == WITHOUT else next(pinned), {"dash": "dot", "width": 2})
        for name, run in others.items()
    ]


def compartments(
    scenario: Scenario, ordinary: Result | None, others: Mapping[str, Scenario], log: bool
) -> Figure:
    """On a linear scale the uninfected get an axis of their own, so that S flattens nothing."""
    model, columns, traces = scenario.model, simulate(scenario).columns, []
    for name, colour in sorted(
        base.colours(model).items(), key=lambda item: model.compartment_names.index(item[0])
    ):
        is_aside = name not in model.infected
        style = {
            "yaxis": "y2" if is_aside and not log else "y",
            "dash": "dash" if is_aside else "solid",
            "legendgroup": name,
        }
        traces.append(line(model.columns[name], columns[name], colour, **style))
        if ordinary:
            faint = {"width": 1.2, "opacity": 0.35, "showlegend": False, "hoverinfo": "skip"}
            traces.append(
                line(f"{name} at order 1", ordinary.columns[name], colour, **style, **faint)
            )
    for name, run, colour, pinned in _styled(others):
        if name != WITHOUT:
            headline = run.model.headline
            scale = run.model.people_per_unit / model.people_per_unit
            values = scale * simulate(run).columns[headline]
            traces.append(line(f"{name}: {run.model.columns[headline]}", values, colour, **pinned))

    unit = people_unit(model.people_per_unit).removesuffix(" of people")
    if not all(compartment.is_people for compartment in model.compartments):
        unit += ", or own unit"
    axes = {"yaxis": base.count_axis(unit.capitalize(), True, 0.1 / model.people_per_unit)}
    if not log:
        aside = {"overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
        axes = {
            "yaxis": base.count_axis(f"Infected ({unit})"),
            "yaxis2": base.count_axis(f"Dashed ({unit})") | aside,
        }
    shades = base.intervention_shades(scenario)
    meta = {"longLegend": len(model.compartments) + len(others) > 4}
    return base.figure(scenario, traces, xaxis=base.time_axis(), shapes=shades, meta=meta, **axes)


def reproduction(scenario: Scenario, effective: Array) -> Figure:
    is_undefined = not (effective >= 0).any()
    return base.figure(
        scenario,
        [line("R(t)", effective, base.ACCENT)],
        xaxis=base.time_axis(),
        yaxis=base.axis("Infections per case", rangemode="tozero"),
        shapes=[base.level(1), *base.intervention_shades(scenario)],
        annotations=[base.remark("R(t) is undefined, as R0 is")] if is_undefined else [],
        showlegend=False,
    )


def data_start(scenario: Scenario) -> date | None:
    return scenario.data.start if scenario.data else None
