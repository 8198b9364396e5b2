"""From a table to entries: the chosen rows, each with its day and its number."""

import unicodedata
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fracdash.errors import FracdashError, shorten, unknown
from fracdash.series import words
from fracdash.series.columns import Columns
from fracdash.series.numbers import decimal_mark, is_number, number, numbers
from fracdash.series.options import BLANK, COUNT_ROWS, ChoiceError, ReadOptions, Remarks, counted
from fracdash.series.table import OVERFLOW, Cells, Indices, Table
from fracdash.series.times import Times, read_times

TEXTS_JUDGED = 20_000
MANY_CELLS = 100_000
DATES_JUDGED = 40
WIDE_VALUE = "Cases"


@dataclass(frozen=True)
class Grid:
    """The numbers of a large wide table: a row for each of `rows`, and a column for each day."""

    rows: Indices
    days: NDArray[np.int64]
    values: NDArray[np.float64]

    def entries(self, said: Remarks) -> "Entries":
        """With no blanks a row is kept or dropped whole, and some dates suffice to tell which."""
        count, blanks = len(self.days), int(np.isnan(self.values).sum())
        judged = count if blanks else min(count, DATES_JUDGED + MANY_CELLS // len(self.rows))
        # At random, since even steps could meet only Sundays.
        chosen = np.sort(np.random.default_rng(0).choice(count, judged, replace=False))
        if not self.values[:, chosen].any(axis=0).mean() > 0.5:
            chosen = np.arange(count)  # too sparse for a sample to tell
        if blanks:
            said.notes.append(f"left out {counted(blanks, 'blank or missing value')}")
        values = self.values[:, chosen].ravel("F")
        rows, days = np.tile(self.rows, len(chosen)), np.repeat(self.days[chosen], len(self.rows))
        grid = self if len(chosen) < count else None
        return Entries(rows, days, values, grid).where(~np.isnan(values))

    def sums(self, rows: Indices) -> pd.Series:
        return pd.Series(np.isin(self.rows, rows) @ self.values, self.days).sort_index()


@dataclass(frozen=True)
class Entries:
    rows: Indices  # of the table. A wide table's row gives an entry for each of its dates
    days: NDArray[np.int64]
    values: NDArray[np.float64]
    grid: "Grid | None" = None  # if the entries are only a sample of its dates

    def where(self, keep: NDArray[np.bool_]) -> "Entries":
        if keep.all():
            return self
        return replace(self, rows=self.rows[keep], days=self.days[keep], values=self.values[keep])


def label_cells(table: Table, name: str) -> Cells:
    cells = table.cells(name)
    return cells.rewritten(unicodedata.normalize("NFC", " ".join(t.split())) for t in cells.texts)


def read_entries(columns: Columns, options: ReadOptions, said: Remarks) -> tuple[Entries, Times]:
    """`options` has the time and the value settled, or neither for a wide table."""
    table = columns.table
    rows = _filtered(table, options.where)
    if options.time:
        times = read_times({name: table.cells(name) for name in options.time}, options)
        rows = _dated_rows(table, rows, times, options, said)
    else:
        names = [name.partition(" (column")[0] for name in columns.across]
        times = read_times({"the header": Cells.of(names)}, options)
        _check_header_dates(names, times)
    said.notes += times.notes
    said.warnings += times.warnings
    _check_overflow(table, rows, said)
    if options.value == COUNT_ROWS:
        return Entries(rows, times.days[rows].astype(np.int64), np.ones(len(rows))), times
    if not options.value and len(rows) * len(names) > MANY_CELLS:
        block = table.whole_numbers(rows, columns.across)
        if block is not None and not np.isnan(block).all():
            return Grid(rows, times.days.astype(np.int64), block).entries(said), times
    if options.value:
        column = table.cells(options.value)
        cells, texts, days = column.at(rows), column.texts, times.days[rows]
    else:
        cells = Cells.of(table.block(rows, columns.across).ravel())
        texts, days = cells.texts, np.tile(times.days, len(rows))
        rows = np.repeat(rows, len(names))
    values = _values(columns, cells, texts, rows, options, said)
    return Entries(rows, days.astype(np.int64), values).where(~np.isnan(values)), times


def _filtered(table: Table, where: dict[str, tuple[str, ...]]) -> Indices:
    keep = np.ones(len(table.cells(OVERFLOW).codes), dtype=bool)
    for name, wanted in where.items():
        cells = label_cells(table, name)
        is_wanted = np.any([_matches(cells, text, name) for text in wanted], axis=0)
        keep &= is_wanted[cells.codes]
    if not keep.any():
        both = " and ".join(f"{name} {' or '.join(texts)}" for name, texts in where.items())
        raise ChoiceError(f"no row has {shorten(both, 150)}", "where")
    return np.flatnonzero(keep)


def _matches(cells: Cells, wanted: str, name: str) -> NDArray[np.bool_]:
    """As written if there is such a cell; else in any case, or as the same number."""
    wanted = unicodedata.normalize("NFC", " ".join(wanted.split()))
    found = cells.texts == ("" if wanted == BLANK else wanted)
    if not found.any() and is_number(wanted):
        found = np.array([number(text) == number(wanted) for text in cells.texts])
    elif not found.any() and words.folded(wanted):
        found = np.array([words.folded(text) == words.folded(wanted) for text in cells.texts])
    if not found.any():
        choices = [text for text in cells.texts[:5000] if text]
        raise FracdashError(unknown(f"value of {shorten(name)},", wanted or BLANK, choices))
    return found


def _dated_rows(
    table: Table, rows: Indices, times: Times, options: ReadOptions, said: Remarks
) -> Indices:
    """Rows without a time are left out: quietly if empty, and with a warning if they hold data."""
    is_dated = ~np.isnan(times.days[rows])
    dated, undated = rows[is_dated], rows[~is_dated]
    time = table.cells(options.time[-1])
    value = time if options.value in (None, COUNT_ROWS) else table.cells(options.value or "")
    others = [cells for name, cells in table.fetched.items() if name != OVERFLOW]
    is_filled = np.zeros(len(undated), dtype=bool)
    is_total = np.zeros(len(undated), dtype=bool)
    for cells in (column.at(undated) for column in others):
        is_filled |= np.array([bool(text.strip()) for text in cells.texts], bool)[cells.codes]
    at_time = time.at(undated)
    is_total |= np.array([text in words.EVERYONE for text in at_time.texts], bool)[at_time.codes]
    at_value = value.at(undated)
    if options.value == COUNT_ROWS:
        has_data = is_filled
    else:
        has_data = np.array([is_number(text) for text in at_value.texts], bool)[at_value.codes]
    lost, remarks = undated[has_data & ~is_total], undated[is_filled & (is_total | ~has_data)]
    name = shorten(" and ".join(options.time))
    unreadable = [row for row in lost[:10_000] if not words.is_missing(time.text(row))]
    if not len(dated) or len(unreadable) > len(dated):
        example = next((time.text(row) for row in chain(unreadable, remarks)), "")
        raise ChoiceError(
            f"{name} has {shorten(example)!r}, which is no date with a year, week or day number"
            if example
            else f"{name} is empty in the chosen rows",
            "time",
        )
    if len(remarks):
        said.notes.append(
            f"skipped {counted(len(remarks), 'row')} of totals or remarks, "
            f"from row {table.row_number(remarks[0])}"
        )
    if len(lost):
        first = unreadable[0] if unreadable else lost[0]
        said.warnings.append(
            f"left out {counted(len(lost), 'row')} with no readable time in {name}, such as "
            f"row {table.row_number(first)} ({shorten(time.text(first), 30) or 'empty'})"
        )
    return dated


def _check_header_dates(names: list[str], times: Times) -> None:
    for name, day, is_repeat in zip(
        names, times.days, pd.Series(times.days).duplicated(), strict=True
    ):
        if np.isnan(day):
            raise FracdashError(f"the column {shorten(name)} is no possible date: correct it")
        if is_repeat:
            raise FracdashError(f"two columns have the date {shorten(name)}: keep one of them")


def _check_overflow(table: Table, rows: Indices, said: Remarks) -> None:
    """A separator inside a cell, as in 1,010 without quotes, moves the cells after it along."""
    beyond = table.cells(OVERFLOW)
    longer = rows[np.array([bool(text.strip()) for text in beyond.texts])[beyond.codes[rows]]]
    for row in longer[:1000]:
        if is_number(beyond.text(row)):
            raise FracdashError(
                f"row {table.row_number(row)} has more cells than the header: put quotes around "
                f"any cell that holds {table.separator!r}, or give the last column a name"
            )
    if len(longer):
        said.warnings.append(
            f"found more cells than the header has in {counted(len(longer), 'row')}, "
            f"from row {table.row_number(longer[0])}: check that no value has moved along"
        )


def _values(
    columns: Columns,
    cells: Cells,
    whole_column: NDArray[np.object_],
    rows: Indices,
    options: ReadOptions,
    said: Remarks,
) -> NDArray[np.float64]:
    table, name, decimal = columns.table, options.value or WIDE_VALUE, options.decimal
    if decimal is None:
        judged = [*_spread(cells.texts), *_spread(whole_column)]
        others = [n for n in columns.of_kind("number") if n != name and n not in words.PLACE]
        decimal, doubtful = decimal_mark(
            judged,
            name,
            table.separator,
            lambda: chain.from_iterable(islice(table.sample[n].texts, 500) for n in others),
        )
        if doubtful:
            said.notes.append(f"read {doubtful} as {number(doubtful, decimal):g}")
    parsed = numbers(cells.texts, decimal)
    values = parsed[cells.codes]
    is_odd = np.isnan(parsed)
    is_odd[is_odd] = [not words.is_missing(text) for text in cells.texts[is_odd]]
    odd, blanks = np.flatnonzero(is_odd[cells.codes]), np.isnan(values).sum()
    if len(odd):
        text = cells.text(odd[0])
        example = f"{shorten(text, 30)!r} in row {table.row_number(rows[odd[0]])}"
        if misfit := next((t for t in cells.texts[is_odd] if options.decimal and is_number(t)), ""):
            raise ChoiceError(f"{misfit} does not fit the decimal mark {decimal!r}", "decimal")
        if blanks == len(values):
            raise ChoiceError(f"{shorten(name)} has no numbers, but {example}", "value")
        said.warnings.append(f"left out {counted(len(odd), 'cell')} with no number: {example}")
    if blanks == len(values):
        raise ChoiceError(f"{shorten(name)} is empty in the chosen rows", "value")
    if blanks > len(odd):
        said.notes.append(f"left out {counted(blanks - len(odd), 'blank or missing value')}")
    return values


def _spread(texts: NDArray[np.object_]) -> NDArray[np.object_]:
    return texts[:: 1 + len(texts) // TEXTS_JUDGED]
