"""Columns of cells to days. What a cell leaves open is judged on its whole column."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal

import numpy as np
import pandas as pd
from epiweeks import Week
from numpy.typing import NDArray

from fracdash.errors import FracdashError, shorten
from fracdash.series import words
from fracdash.series.dates import CLOCK, Form, date_form
from fracdash.series.numbers import number
from fracdash.series.options import ChoiceError, DateOrder, ReadOptions, Weeks
from fracdash.series.table import Cells

SERIALS = (20_000, 60_000)  # Excel's numbers for the years 1954 to 2064
MAX_DISTINCT = 100_000

Unit = Literal["date", "day", "week"]
Dates = list[date | None]

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_WEEK_NAMES = {"iso": "ISO weeks, from Monday", "mmwr": "MMWR weeks, from Sunday"}
_COUNTED = re.compile(r"(?i)\s*(day|d|week|wk|w|kw|tag|dia|día|jour|semana) ?(\d{1,4})\s*")


@dataclass
class Times:
    """For each row, a date's ordinal or a plain number, and NaN where there is neither."""

    days: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    unit: Unit = "date"
    period: int = 1  # in days
    weeks: Weeks | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_times(columns: dict[str, Cells], options: ReadOptions) -> Times:
    times = Times()
    if len(columns) == 1:
        [(name, cells)] = columns.items()
        cells = cells.rewritten(CLOCK.sub("", text) for text in cells.texts)
        if len(cells.texts) > MAX_DISTINCT:
            raise ChoiceError(f"{shorten(name)} has too many different values for times", "time")
        times.days = _one_column(list(cells.texts), name, options, times)[cells.codes]
    else:
        times.days = _several_columns(columns, options, times)
    return times


def _ordinals(dates: Dates) -> NDArray[np.float64]:
    return np.array([day.toordinal() if day else np.nan for day in dates], dtype=float)


def _date(year: int, month: int, day: int) -> date | None:
    if year < 100:  # the latest such year that is not far in the future
        year += 2000 if 2000 + year <= date.today().year + 10 else 1900
    try:
        return date(year, month, day) if 1000 <= year < 2200 else None
    except (ValueError, OverflowError):
        return None


def _week(year: int, week: int, system: Weeks) -> date | None:
    try:
        first = Week(year, week, "iso" if system == "iso" else "cdc").startdate()
    except (ValueError, OverflowError):
        return None
    return first if 1000 <= year < 2200 else None


def _one_column(
    texts: list[str], name: str, options: ReadOptions, times: Times
) -> NDArray[np.float64]:
    forms = [date_form(text) for text in texts]
    labels = [_COUNTED.fullmatch(text) for text in texts]
    values = np.array(
        [float(found[2]) if found else number(t) for t, found in zip(texts, labels, strict=True)]
    )
    for i, value in enumerate(values):
        forms[i] = forms[i] or _form_of_number(value)
    is_serial = (values >= SERIALS[0]) & (values < SERIALS[1])
    plain = np.abs(values) < SERIALS[0]
    if plain.sum() > sum(map(bool, forms)) + is_serial.sum():
        in_weeks = name in words.WEEK or any(f and f[1] in words.WEEK for f in labels)
        in_weeks = in_weeks or any(f and f[1].lower() == "w" for f in labels)
        return _plain_numbers(np.where(plain, values, np.nan), name, in_weeks, times)
    dates = _dates_of_forms(forms, texts, name, options, times)
    for i in np.flatnonzero(is_serial).tolist():
        dates[i] = date(1899, 12, 30) + timedelta(int(values[i]))
    if is_serial.any():
        first = int(is_serial.argmax())
        times.notes.append(f"read {texts[first]} as a spreadsheet's number for {dates[first]}")
    return _ordinals(dates)


def _form_of_number(value: float) -> Form | None:
    """20200301, 202012, or seconds since 1970 if they fall at midnight and so need no zone."""
    if not value.is_integer():
        return None
    whole = int(value)
    if 1600_00_00 < whole < 2200_00_00:
        return Form("ymd", (whole // 10_000, whole // 100 % 100, whole % 100))
    if 1600_00 < whole < 3000_00:
        return Form("pair", divmod(whole, 100))
    for per_day in (86_400, 86_400_000):
        if whole % per_day == 0 and 5_000 < whole // per_day < 40_000:
            return Form("ymd", (date(1970, 1, 1) + timedelta(whole // per_day)).timetuple()[:3])
    return None


def _plain_numbers(
    values: NDArray[np.float64], name: str, in_weeks: bool, times: Times
) -> NDArray[np.float64]:
    known = values[~np.isnan(values)]
    if (known % 1).any():
        broken = known[known % 1 != 0][0]
        raise ChoiceError(f"{shorten(name)} has {broken:g}, which is no whole day or week", "time")
    if not in_weeks and (name in words.YEAR or name in words.MONTH):
        raise ChoiceError(f"{shorten(name)} alone gives no day or week", "time")
    if in_weeks and known.max() <= 53 and (np.diff(known) <= -50).any() and known[0] < 52:
        raise FracdashError(
            f"the weeks in {shorten(name)} start again at 1: "
            "add a column for the year, and choose both as the time"
        )
    times.unit = "week" if in_weeks else "day"
    return values


def _dates_of_forms(
    forms: list[Form | None], texts: list[str], name: str, options: ReadOptions, times: Times
) -> Dates:
    dates: Dates = [None] * len(forms)
    readers: dict[str, Callable[[list[tuple[int, ...]], list[str]], Dates]] = {
        "ymd": lambda parts, _: [_date(*part) for part in parts],
        "short": lambda parts, cells: _short_dates(parts, cells, options.date_order, times),
        "week": lambda parts, _: _weeks(parts, name, "iso", options, times),
        "pair": lambda parts, cells: _pairs(parts, cells, name, options, times),
        "month": lambda parts, _: _months(parts, times),
    }
    places = {kind: [i for i, f in enumerate(forms) if f and f.kind == kind] for kind in readers}
    # A month among days is a subtotal's label, and no date of its own.
    if places["ymd"] or places["short"]:
        places |= {"month": [], "pair": [], "week": []}
    if places["ymd"] and places["short"]:
        one, other = texts[places["ymd"][0]], texts[places["short"][0]]
        times.warnings.append(
            f"the dates come in two forms, as in {shorten(one)} and {shorten(other)}: "
            "check that a spreadsheet has not swapped the day and month of some"
        )
    for kind, rows in places.items():
        if rows:
            parts = [form.parts for i in rows if (form := forms[i])]
            for i, day in zip(rows, readers[kind](parts, [texts[i] for i in rows]), strict=True):
                dates[i] = day
    return dates


def _short_dates(
    parts: list[tuple[int, ...]], cells: list[str], order: DateOrder | None, times: Times
) -> Dates:
    readings = {
        "dmy": [_date(c, b, a) for a, b, c in parts],
        "mdy": [_date(c, a, b) for a, b, c in parts],
        "ymd": [_date(a, b, c) for a, b, c in parts],
    }
    triples = list(zip(cells, readings["dmy"], readings["mdy"], strict=True))
    proofs = {
        "dmy": next((cell for cell, dmy, mdy in triples if dmy and not mdy), None),
        "mdy": next((cell for cell, dmy, mdy in triples if mdy and not dmy), None),
    }
    chosen: str | None = order
    if order and (against := proofs.get({"dmy": "mdy", "mdy": "dmy"}.get(order, ""))):
        raise ChoiceError(f"{against} cannot be read {_ORDER_NAMES[order]}", "date_order")
    if chosen is None:
        if all(proofs.values()):
            raise FracdashError(
                f"the dates are day first in {proofs['dmy']} and month first in {proofs['mdy']}: "
                "write them all one way, best as 2020-03-01"
            )
        possible = [order for order, proof in proofs.items() if proof] or ["dmy", "mdy"]
        if readings["dmy"] == readings["mdy"]:
            possible = ["dmy"]
        # 20-03-01, 20-03-02 are days that follow each other only if the year is first.
        if all(readings["ymd"]) and 4 * _span(readings["ymd"]) < _span(readings[possible[0]]):
            possible.append("ymd")
        if len(possible) > 1:
            ways = " and ".join(_ORDER_NAMES[order] for order in possible)
            raise ChoiceError(
                f"every date, such as {cells[0]}, fits {ways}", "date_order", possible
            )
        chosen = possible[0]
    dates = readings[chosen]
    times.notes.append(f"read the dates {_ORDER_NAMES[chosen]}: {cells[0]} is {dates[0]}")
    return dates


def _span(dates: Dates) -> int:
    known = [day.toordinal() for day in dates if day] or [0]
    return max(known) - min(known)


def _pairs(
    parts: list[tuple[int, ...]], cells: list[str], name: str, options: ReadOptions, times: Times
) -> Dates:
    """2020-12 and 202012 may be a week or a month, and 200301 a day as well."""
    is_compact, is_named = cells[0].strip().isdigit(), name in words.WEEK or bool(options.weeks)
    if is_compact and not is_named and name not in words.MONTH:
        days = [_date(year // 100, year % 100, day) for year, day in parts]
        if options.date_order == "ymd":
            return days
        if all(days):
            raise FracdashError(
                f"{cells[0]} may be a year and week, or a year, month and day: "
                "use --weeks iso or --date-order ymd"
            )
    years, last = {year for year, _ in parts}, max(count for _, count in parts)
    may_be_months = name in words.MONTH or len(years) > 1 or not is_compact
    if last <= 12 and not is_named and may_be_months:
        return _months(parts, times)
    return _weeks(parts, name, "iso", options, times)


def _weeks(
    parts: Sequence[tuple[int, ...]], name: str, usual: Weeks, options: ReadOptions, times: Times
) -> Dates:
    other: Weeks = "mmwr" if usual == "iso" else "iso"
    named: Weeks | None = (
        "iso" if name in words.ISO_WEEK else "mmwr" if name in words.MMWR_WEEK else None
    )
    # The two systems give a week 53 to different years.
    long_years = [part[0] for part in parts if part[1] == 53]
    only_other = any(_week(y, 53, other) and not _week(y, 53, usual) for y in long_years)
    times.weeks = system = options.weeks or named or (other if only_other else usual)
    firsts = [_week(part[0], part[1], system) for part in parts]
    if len(parts[0]) == 2:
        times.period = 7
        times.notes.append(f"took the weeks as {_WEEK_NAMES[system]}, each dated by its first day")
    return [
        first and first + timedelta(sum(part[2:]) - len(part[2:]))  # 2020-W12-3 has a weekday
        for first, part in zip(firsts, parts, strict=True)
    ]


def _months(parts: Sequence[tuple[int, ...]], times: Times) -> Dates:
    times.period = 31
    times.warnings.append(
        "the values are monthly, and each is dated by its month's first day: a model's new cases "
        "are per day, so compare them only as a cumulative count"
    )
    return [_date(year, month, 1) for year, month in parts]


def calendar_role(name: str) -> str | None:
    roles = {"week": words.WEEK, "year": words.YEAR, "month": words.MONTH, "day": words.DAY}
    return next((role for role, kind in roles.items() if name in kind), None)


def _several_columns(
    columns: dict[str, Cells], options: ReadOptions, times: Times
) -> NDArray[np.float64]:
    values = {name: _calendar_numbers(cells) for name, cells in columns.items()}
    roles = {calendar_role(name): name for name in columns}
    if None in roles or len(roles) < len(columns):  # unknown names: the year shows, the rest follow
        by_size = sorted(columns, key=lambda name: not np.nanmax(values[name], initial=0) > 1000)
        usual = ["year", "week"] if len(columns) == 2 else ["year", "month", "day"]
        roles = dict(zip(usual, by_size, strict=False))
    order = [role for role in ("year", "month", "week", "day") if role in roles]
    shapes = (["year", "week"], ["year", "month"], ["year", "month", "day"])
    if order not in shapes or len(order) != len(columns):
        raise ChoiceError(
            "several time columns must be a year and a week, or a year, a month and a day", "time"
        )
    key = np.zeros(len(next(iter(values.values()))))
    for role in order:
        part = values[roles[role]]
        key = 100 * key + np.where(
            (part >= 1) & (part < (2200 if role == "year" else 54)), part, np.nan
        )
    codes, keys = pd.factorize(key)
    powers = [100**place for place in reversed(range(len(order) - 1))]
    parts = [(int(k) // (100 * powers[0]), *(int(k) // p % 100 for p in powers)) for k in keys]
    if not parts:
        return key
    if "week" in order:
        dates = _weeks(parts, " ".join(columns), "mmwr", options, times)
    else:
        dates = [_date(*part) for part in parts] if "day" in order else _months(parts, times)
    return np.append(_ordinals(dates), np.nan)[codes]  # a code of -1 is a row without them all


def _calendar_numbers(cells: Cells) -> NDArray[np.float64]:
    """Whole numbers, also from "W12" and from a month's name."""

    def value(text: str) -> float:
        if found := _COUNTED.fullmatch(text):
            return float(found[2])
        month = date_form(f"{text} 2000") if text.isalpha() else None
        return month.parts[1] if month else number(text)

    values = np.array([value(text) for text in cells.texts[:MAX_DISTINCT]] + [np.nan])
    return np.where(values % 1 == 0, values, np.nan)[np.minimum(cells.codes, len(values) - 1)]
