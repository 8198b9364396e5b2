"""What each column of a table is for, guessed from its name and a sample of its cells."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fracdash.errors import shorten
from fracdash.series import words
from fracdash.series.dates import date_form
from fracdash.series.layout import Kind, kind_of
from fracdash.series.numbers import number
from fracdash.series.options import COUNT_ROWS, ChoiceError
from fracdash.series.table import Cells, Table
from fracdash.series.times import SERIALS, calendar_role

TEXTS_JUDGED = 200
MAX_LABELS = 12


@dataclass(frozen=True)
class Profile:
    kind: Kind
    filled: float  # the share of rows with a cell of that kind
    distinct: int
    is_unique: bool  # in nearly every row


def _profile(cells: Cells) -> Profile:
    counts = np.bincount(cells.codes, minlength=len(cells.texts))
    step = 1 + len(counts) // TEXTS_JUDGED
    rows: Counter[Kind] = Counter()
    texts: Counter[Kind] = Counter()
    for text, count in zip(cells.texts[::step], counts[::step], strict=True):
        rows[kind_of(text)] += count
        texts[kind_of(text)] += 1
    blanks, judged = rows.pop("blank", 0), rows.total()
    if not judged:
        return Profile("blank", 0, 0, False)
    # Footnotes, or marks such as "<5", may outnumber the figures of a short column.
    kind = max(rows, key=lambda kind: rows[kind] * (1 if kind == "text" else 2))
    blanks = counts[cells.texts == ""].sum() if step > 1 else blanks
    filled = (1 - blanks / len(cells.codes)) * rows[kind] / judged
    return Profile(kind, filled, texts[kind] * step, len(counts) > 0.9 * len(cells.codes))


class Columns:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.across = _dates_across(table.columns)  # the value columns of a wide table
        beside = set(table.columns) - set(self.across)
        self.profiles = {n: _profile(table.sample[n]) for n in table.columns if n in beside}
        if any(p.kind == "date" and p.distinct > len(self.across) for p in self.profiles.values()):
            self.profiles |= {name: _profile(table.sample[name]) for name in self.across}
            self.across = []

    def of_kind(self, *kinds: Kind) -> list[str]:
        return [name for name, profile in self.profiles.items() if profile.kind in kinds]

    @cached_property
    def times(self) -> list[tuple[str, ...]]:
        """The ways to date a row, the likeliest first."""

        def merit(name: str) -> tuple[bool, bool, float, bool]:
            profile = self.profiles[name]
            is_main = name not in words.SIDE_DATE
            return profile.distinct > 1, is_main, round(profile.filled * 3), name in words.DATE

        numeric = self.of_kind("number")
        dates = self.of_kind("date") + [n for n in numeric if self._holds_coded_dates(n)]
        ways: list[tuple[str, ...]] = [(name,) for name in sorted(dates, key=merit, reverse=True)]
        roles: dict[str | None, str] = {}
        for name in self.of_kind("number", "text"):
            if name not in dates and not _names_a_measure(name):
                roles.setdefault(calendar_role(name), name)
        shapes = [
            ("year", "month", "day"),
            ("year", "week"),
            ("day",),
            ("week",),
            ("year", "month"),
        ]
        ways += [tuple(roles[r] for r in shape) for shape in shapes if set(shape) <= set(roles)]
        ways += [(name,) for name in self.profiles if name in words.DATE]
        if len(numeric) > 1 and self._steps(numeric[0]) == {1} and not self._is_named(numeric[0]):
            ways.append((numeric[0],))
        # A date that is the same in every row says when the file was made.
        constant = [way for way in ways if all(self.profiles[n].distinct <= 1 for n in way)]
        return list(dict.fromkeys([way for way in ways if way not in constant] + constant))

    def _is_named(self, name: str) -> bool:
        return _names_a_measure(name) or name in words.IDENTIFIER or name in words.YEAR

    def _numbers(self, name: str) -> np.ndarray:
        values = np.array([number(text) for text in self.table.sample[name].texts[:TEXTS_JUDGED]])
        return values[~np.isnan(values)]

    def _steps(self, name: str) -> set[float]:
        return set(np.abs(np.diff(self._numbers(name))))

    def _holds_coded_dates(self, name: str) -> bool:
        """Numbers such as 43891, 20200301 or 202012."""
        values = self._numbers(name)
        if not len(values) or values.min() < SERIALS[0] or _names_a_measure(name):
            return False
        if name in words.DATE or calendar_role(name):
            return True
        steps = np.diff(np.sort(values))
        return len(steps) > 1 and np.median(steps) in (1, 7) and name not in words.IDENTIFIER

    def guess_time(self) -> tuple[str, ...]:
        if not self.times:
            names = shorten(", ".join(self.table.columns), 150)
            raise ChoiceError(
                f"none of the columns ({names}) has dates with a year, or day or week numbers",
                "time",
            )
        return self.times[0]

    def values(self, time: tuple[str, ...]) -> list[str]:
        """The columns that could be the value, the likeliest first."""

        def merit(name: str) -> float:
            profile = self.profiles[name]
            return (
                measure_merit(name)
                + 6 * min(profile.filled, 0.8)
                - 10 * (profile.distinct <= 1)
                - 20 * self._is_label(name)
            )

        names = [name for name in self.of_kind("number", "blank") if name not in time]
        return sorted(names, key=merit, reverse=True)

    def _is_label(self, name: str) -> bool:
        """Of numbers that say which row it is, and measure nothing."""
        if any(name in way for way in self.times):
            return True
        is_rank = self.profiles[name].is_unique and self._steps(name) == {1}
        if is_rank and re.fullmatch(r"column 1|case|patient|#", name.lower()):
            return True
        is_calendar = calendar_role(name) and not _names_a_measure(name)
        is_group = re.search(r"\d", name) and "age" in words.folded(name).split()  # "Age 0-4"
        return bool(is_calendar or (name in words.IDENTIFIER and not is_group))

    def guess_value(self, time: tuple[str, ...]) -> str:
        measures = [name for name in self.values(time) if not self._is_label(name)]
        measures = [
            n for n in measures if self.profiles[n].kind == "number" or measure_merit(n) > 0
        ]
        if measures and _names_a_measure(measures[0]) and not self._is_flag(measures[0]):
            return measures[0]
        keys = [self.table.sample[name].codes for name in time]
        times_repeat = pd.DataFrame(np.transpose(keys)).duplicated().any()
        names_people = any(
            profile.is_unique and (name in words.IDENTIFIER or profile.kind == "text")
            for name, profile in self.profiles.items()
        )
        if len(self.profiles) == 1 or (times_repeat and (names_people or not measures)):
            return COUNT_ROWS
        if not measures:
            raise ChoiceError(
                "found no column of counts, and no date with several rows to count",
                "value",
                ["COLUMN", f"'{COUNT_ROWS}'"],
            )
        return measures[0]

    def _is_code(self, name: str) -> bool:
        is_whole = not (self._numbers(name) % 1).any()
        return is_whole and self._is_label(name) and name not in words.PLACE

    def _is_flag(self, name: str) -> bool:
        """Such as a line list's "died", with 0 or 1 for each person."""
        return name not in words.CASES and set(self._numbers(name)) <= {0, 1}

    def labels(self, time: tuple[str, ...], value: str | None) -> list[str]:
        """The columns that tell apart the rows of one time, and so can filter them."""
        names = [
            name
            for name, profile in self.profiles.items()
            if name not in (*time, value)
            and (
                profile.kind in ("text", "date")
                or (profile.kind == "number" and self._is_code(name))
            )
            and (self.across or not profile.is_unique or profile.distinct < TEXTS_JUDGED)
        ]
        return sorted(names, key=lambda name: self.profiles[name].kind != "text")[:MAX_LABELS]


def _names_a_measure(name: str) -> bool:
    return any(name in kind for kind in (words.CASES, words.COUNT, words.OTHER_OUTCOME, words.RATE))


def measure_merit(name: str) -> float:
    """How much a name sounds like a plain count of cases."""
    weights = [
        (words.CASES, 4),
        (words.COUNT, 1),
        (words.NEW, 1),
        (words.OTHER_OUTCOME, -3),
        (words.RATE, -4),
        (words.DERIVED, -2),
    ]
    return sum(weight for kind, weight in weights if name in kind)


def _dates_across(names: list[str]) -> list[str]:
    bare = {name: re.sub(r" \(column \d+\)$", "", name) for name in names}
    dated = [name for name in names if date_form(bare[name])]
    coded = [name for name in names if re.fullmatch(r"\d{5,8}|(?i:day|week|w) ?\d+", bare[name])]
    return dated if len(dated) >= 2 else coded if len(coded) >= 3 else []
