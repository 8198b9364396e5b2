"""The series that come with fracdash, or with a deployment's data folder."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fracdash.errors import FracdashError, unknown
from fracdash.resources import data_files, resource
from fracdash.series.series import Meaning, Series
from fracdash.validation import Strict, in_file, read_toml


class _Description(Strict):
    """The optional NAME.toml beside NAME.csv."""

    label: str | None = None
    meaning: Meaning | None = None
    credit: str = ""


@dataclass(frozen=True)
class NamedSeries:
    series: Series
    credit: str
    is_built_in: bool  # and so on every server, where its name alone finds it


@cache
def series_files() -> dict[str, Path]:
    return data_files("series", ".csv")


@cache
def named_series(name: str) -> NamedSeries:
    if name not in series_files():
        raise FracdashError(unknown("series", name, series_files()))
    path = series_files()[name]
    is_built_in = path.is_relative_to(resource("data"))
    beside = path.with_suffix(".toml")
    about = read_toml(beside, _Description) if beside.exists() else _Description()
    with in_file(path):
        fields = _tidy_file(path) if is_built_in else _any_file(path)
        fields |= {"label": about.label or name}
        series = Series.model_validate(
            fields | ({"meaning": about.meaning} if about.meaning else {})
        )
    return NamedSeries(series, " ".join(about.credit.split()), is_built_in)


def _tidy_file(path: Path) -> dict:
    """Our own files need no guessing, which spares every command the import of pandas."""
    return {"points": list(csv.reader(path.read_text().splitlines()))[1:]}


def _any_file(path: Path) -> dict:
    from fracdash.series.reader import read_file

    return read_file(path).series.model_dump()
