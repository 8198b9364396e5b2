"""The Python interface: the core's answers as pandas objects.

Each function takes a scenario, or anything that `load` takes. A table's warnings are in its
`attrs`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fracdash.analysis import bifurcation as branching
from fracdash.analysis import comparison, papers
from fracdash.analysis import portrait as phase
from fracdash.analysis import sensitivity as sensitive
from fracdash.analysis.documents import analysis_document
from fracdash.analysis.reproduction import thresholds
from fracdash.errors import FracdashError
from fracdash.fitting.request import FitRequest
from fracdash.scenario.files import load_source
from fracdash.scenario.resolve import changed, from_dict
from fracdash.scenario.scenario import Scenario
from fracdash.series.options import ReadOptions
from fracdash.simulation.documents import run_document
from fracdash.simulation.run import Result
from fracdash.validation import validated

Source = Scenario | str | Path | Mapping[str, Any]


def load(source: Source, **changes: Any) -> Scenario:
    """A scenario from a preset's or model's name, a file, or the JSON form as a dict.

    `changes` are keys of that form: `load("sir", order=0.9, set={"beta": 0.5})`. The series in
    `data` may be a pandas Series.
    """
    if isinstance(source, Mapping):
        source = from_dict(_plain(source))
    scenario = source if isinstance(source, Scenario) else load_source(source)
    return changed(scenario, _plain(changes)) if changes else scenario


def _plain(value: Any) -> Any:
    """NumPy's and pandas' values as those of JSON."""
    if isinstance(value, pd.Series):
        points = [(_plain(time), number) for time, number in value.dropna().sort_index().items()]
        about = {key: value.attrs[key] for key in ("meaning", "unit") if key in value.attrs}
        return {"points": points, "label": str(value.name or "Your data"), **about}
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain(entry) for entry in value]
    if isinstance(value, pd.Timestamp):
        return value.date()
    return value.item() if isinstance(value, np.generic) else value


def _table(result: Result) -> pd.DataFrame:
    return pd.DataFrame(result.columns, copy=True).rename_axis("day")


def simulate(source: Source, **changes: Any) -> pd.DataFrame:
    """A row a day. `attrs` has `error_estimate`, `step` and `warnings`."""
    document = run_document(load(source, **changes))
    table = pd.DataFrame(document.pop("series"), pd.Index(document.pop("day"), name="day"))
    table.attrs.update(document)
    return table


def analyze(source: Source, **changes: Any) -> pd.Series:
    """The keys of `fracdash analyze`, with `equilibria` as a table, and `r0_formula` in LaTeX."""
    from fracdash.analysis.formula import r0_formula

    scenario = load(source, **changes)
    document, terms = analysis_document(scenario), r0_formula(scenario)
    document["equilibria"] = pd.DataFrame(document["equilibria"])
    return pd.Series(document | {"r0_formula": terms and " + ".join(terms)}, dtype=object)


def compare(
    source: Source,
    vary: str,
    values: Sequence[float | str] | None = None,
    *,
    by: str | None = None,
    by_values: Sequence[float | str] | None = None,
    quantity: str | None = None,
) -> pd.DataFrame:
    """A row for each run: its peak, totals, R0 and own table as `run`, or else its `failure`."""
    rows = []
    for run in comparison.compare(load(source), vary, values, by, by_values, quantity):
        row: dict[str, Any] = {"r0": run.r0, "failure": run.failure or None, "run": None}
        if run.outcome and run.result:
            totals = {f"total_{count}": total for count, total in run.outcome.totals.items()}
            peak = {"peak": run.outcome.peak, "peak_day": run.outcome.peak_day}
            row = peak | totals | row | {"run": _table(run.result)}
        rows.append(row | {"by": run.panel_value, "value": run.value})
    table = pd.DataFrame(rows).set_index(["by", "value"]).rename_axis([by, vary])
    return table if by else table.droplevel(0)


def sensitivity(source: Source) -> pd.DataFrame:
    """The elasticities of `r0`, `peak` and `peak_day`, with a row for each input."""
    return pd.DataFrame.from_dict(sensitive.elasticities(load(source)), orient="index")


def sensitivity_map(
    source: Source, x: str, y: str, measure: sensitive.Measure = "r0"
) -> pd.DataFrame:
    """`r0`, `peak` or `peak_day`, with a column for each value of `x` and a row for each of `y`."""
    found = sensitive.sensitivity_map(load(source), x, y, measure)
    return pd.DataFrame(found.values, pd.Index(found.y, name=y), pd.Index(found.x, name=x))


def bifurcation(
    source: Source, parameter: str, low: float | None = None, high: float | None = None
) -> pd.DataFrame:
    """The equilibria along a parameter. `attrs["thresholds"]` has the values at which R0 = 1."""
    scenario = load(source)
    crossings = thresholds(scenario, parameter)
    usual = branching.usual_range(scenario, parameter, crossings)
    ends = usual[0] if low is None else low, usual[1] if high is None else high
    found = branching.branches(scenario, parameter, *ends)
    rows = [asdict(point) | {"branch": i} for i, branch in enumerate(found) for point in branch]
    table = pd.DataFrame(rows, columns=["branch", "kind", "value", "infected", "stable"])
    table.attrs["thresholds"] = crossings
    return table


def portrait(source: Source) -> pd.DataFrame:
    """The runs of the phase portrait, indexed by start and day. Start 0 is the one entered."""
    runs = phase.portrait(load(source))
    if not (tables := {run.value: _table(run.result) for run in runs if run.result}):
        raise FracdashError(runs[0].failure)
    table = pd.concat(tables, names=["start"])
    table.attrs["warnings"] = [f"{run.label}: {run.failure}" for run in runs if run.failure]
    return table


def claims() -> pd.DataFrame:
    """What each paper says, beside what is computed."""
    rows = [
        (paper.title, kind, claim.says, papers.finding(claim))
        for paper in papers.papers().values()
        for kind, listed in [("claim", paper.claims), ("misprint", paper.misprints)]
        for claim in listed
    ]
    return pd.DataFrame(rows, columns=["paper", "kind", "says", "finds"])


def read(path: str | Path, *, sheet: str | None = None, **options: Any) -> pd.Series:
    """One series from a data file, with the options of `fracdash read`.

    `attrs` has its `meaning`, and the `notes` and `warnings` of the reading.
    """
    from fracdash.series.reader import read_file

    reading = read_file(Path(path), sheet=sheet, options=validated(ReadOptions, options))
    series = reading.series
    is_dated = isinstance(series.times[0], date)
    index = (
        pd.DatetimeIndex(series.times, name="date")
        if is_dated
        else pd.Index(series.times, name=series.unit)
    )
    values = pd.Series(series.values, index, name=series.label)
    values.attrs.update(
        meaning=series.meaning, unit=series.unit, notes=reading.notes, warnings=reading.warnings
    )
    return values


def fit(source: Source, free: Sequence[str] = (), **options: Any) -> pd.Series:
    """Fit a scenario to its own `data`, with the keys of `fracdash fit` in the result.

    `estimates`, `points` and `curve` are tables, and `scenario` has the estimates applied. The
    options are `noise`, `bounds`, `first`, `last`, `holdout`, `forecast` and `memory`.
    """
    from fracdash.fitting import fit as fitting

    names = free.split(",") if isinstance(free, str) else free
    found = fitting.fit(load(source), validated(FitRequest, _plain(options | {"free": names})))
    document = found.to_dict()
    document["estimates"] = pd.DataFrame.from_dict(
        document["estimates"], orient="index", dtype=float
    )
    document |= {key: pd.DataFrame(document[key]).set_index("day") for key in ("points", "curve")}
    return pd.Series(document | {"scenario": found.scenario}, dtype=object)
