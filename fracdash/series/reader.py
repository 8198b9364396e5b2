"""The front door: a file or a table goes in, and one series comes out with an account of it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from fracdash.errors import FracdashError, shorten
from fracdash.series import words
from fracdash.series.checks import guess_meaning, series_warnings
from fracdash.series.columns import Columns
from fracdash.series.files import check_size, load_table
from fracdash.series.options import COUNT_ROWS, ChoiceError, ReadOptions, Remarks
from fracdash.series.rows import WIDE_VALUE, read_entries
from fracdash.series.series import MAX_POINTS, Meaning, Series
from fracdash.series.table import OVERFLOW
from fracdash.series.times import Times
from fracdash.series.totals import one_per_day
from fracdash.settings import MEGABYTE, settings


@dataclass(frozen=True)
class Reading:
    series: Series
    options: ReadOptions  # with the guesses filled in
    notes: list[str]
    warnings: list[str]


def read_file(
    path: Path, *, sheet: str | None = None, options: ReadOptions | None = None
) -> Reading:
    options = options or ReadOptions()
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:  # bounded, since a pipe tells no size
            raw = file.read(int(settings().max_upload_mb * MEGABYTE) + 1)
    except OSError as error:
        raise FracdashError(f"{path} cannot be read: {error.strerror}") from None
    return read_table(Columns(load_table(raw, sheet, options.texts)), options)


def with_columns(columns: Columns, options: ReadOptions) -> ReadOptions:
    """The options with the table's own spelling of each column, and a time and value chosen."""
    table = columns.table
    where = {table.column(name): wanted for name, wanted in options.where.items()}
    if columns.across and not options.time:
        if options.value:
            raise FracdashError(
                "this table has a column for each date, so there is no value column to choose: "
                "choose its rows with --where"
            )
        return options.model_copy(update={"where": where})
    time = tuple(dict.fromkeys(map(table.column, options.time))) or columns.guess_time()
    value = options.value
    if value != COUNT_ROWS:
        value = table.column(value) if value else columns.guess_value(time)
    if value in time:
        raise ChoiceError(f"{shorten(value)} cannot be both the time and the value", "value")
    return options.model_copy(update={"where": where, "time": time, "value": value})


def read_table(columns: Columns, given: ReadOptions) -> Reading:
    table, options = columns.table, with_columns(columns, given)
    said = Remarks(list(table.notes))
    value = [options.value] if options.value and options.value != COUNT_ROWS else []
    labels = columns.labels(options.time, options.value)
    table.fetch([*options.time, *value, *options.where, *labels, OVERFLOW])
    entries, times = read_entries(columns, options, said)
    if options.value == COUNT_ROWS:
        values = _rows_per_day(entries.days, times, said)
    else:
        values = one_per_day(columns, entries, options, said)
    if len(values) > MAX_POINTS:
        raise FracdashError(
            f"the series has {len(values):,} points, past the limit of {MAX_POINTS:,}: "
            "keep fewer rows"
        )
    wanted = [text for texts in options.where.values() for text in texts]
    name = value[0] if value else WIDE_VALUE
    usual: Meaning | None = "new" if options.value == COUNT_ROWS else None
    meaning = (
        options.meaning or usual or guess_meaning(" ".join([name, *wanted]), values.to_numpy())
    )
    series = Series(
        points=tuple(zip(_time_values(values.index, times), values.tolist(), strict=True)),
        meaning=meaning,
        label=shorten(", ".join([name, *filter(None, wanted)]), 200),
        unit="week" if times.unit == "week" else "day",
    )
    options = options.model_copy(update={"meaning": meaning, "weeks": times.weeks})
    said.warnings += _doubt_of_decimals(name, values, given) + series_warnings(series, times.period)
    return Reading(series, options, _guesses(options, given) + said.notes, said.warnings)


def _time_values(days: pd.Index, times: Times) -> list[date | int]:
    return [date.fromordinal(day) if times.unit == "date" else day for day in days.tolist()]


def _rows_per_day(days: np.ndarray, times: Times, said: Remarks) -> pd.Series:
    counts = pd.Series(days).value_counts().sort_index().astype(float)
    first, last = counts.index[0], counts.index[-1]
    said.notes.append(f"counted {len(days):,} rows, each as one case")
    if times.period > 7 or last - first >= MAX_POINTS:
        return counts
    every = range(first, last + 1, times.period)
    if len(every) > len(counts):
        said.notes.append(f"gave 0 to the times without a row, {len(every) - len(counts):,} in all")
    return counts.reindex(every, fill_value=0.0)


def _doubt_of_decimals(name: str, values: pd.Series, given: ReadOptions) -> list[str]:
    """A spreadsheet turns 1.010 into 1.01, and the count then seems to collapse at a thousand."""
    is_broken, is_count = values % 1 != 0, name in words.CASES and name not in words.RATE
    if given.decimal or not is_count or not is_broken.any() or is_broken.all():
        return []
    if values.max() >= 1000 or values[is_broken].median() >= values[~is_broken].max() / 50:
        return []
    return [
        f"{values[is_broken].iloc[0]:g} is no whole count: if its point marks thousands, "
        "write the numbers without such marks"
    ]


def _guesses(options: ReadOptions, given: ReadOptions) -> list[str]:
    guesses = []
    if not given.time:
        guesses.append(f"the time is {shorten(' and '.join(options.time)) or 'across the header'}")
    if not given.value and options.value:
        is_list = options.value == COUNT_ROWS
        guesses.append(
            "each row is a case" if is_list else f"the value is {shorten(options.value)}"
        )
    if not given.meaning:
        guesses.append(f"the counts are {options.meaning}")
    return [f"guessed that {'; '.join(guesses)}"] if guesses else []
