"""What the Data view needs to know of a file: the series, the guesses, and the other choices."""

from typing import Any

from fracdash.errors import FracdashError, shorten
from fracdash.scenario.request import MAX_DAYS
from fracdash.series.columns import Columns
from fracdash.series.files import load_table
from fracdash.series.options import BLANK, COUNT_ROWS, ChoiceError, ReadOptions
from fracdash.series.reader import Reading, read_table, with_columns
from fracdash.series.rows import label_cells
from fracdash.text import readable, sentence
from fracdash.validation import Strict, validated

PREVIEW_ROWS, PREVIEW_COLUMNS = 6, 30
MENU_COLUMNS = 300
MENU_CHARACTERS = 40_000  # past this, a filter is typed
JOIN = "\n"  # between the columns of one time, as no name holds a line break

_ADVICE = {
    "time": "choose another time column",
    "value": "choose another value",
    "where": "choose the rows to keep",
}


class Choices(Strict):
    """The reader's options as the page's menus hold them. An empty one is guessed."""

    sheet: str = ""
    time: str = ""
    value: str = ""
    where: dict[str, str] = {}
    date_order: str = ""
    decimal: str = ""
    weeks: str = ""
    meaning: str = ""

    def options(self) -> ReadOptions:
        given = {name: value for name, value in self if value and name != "sheet"}
        given["time"] = self.time.split(JOIN) if self.time else []
        given["where"] = {column: text for column, text in self.where.items() if text}
        return validated(ReadOptions, given)


def describe(raw: bytes, name: str, choices: Choices) -> dict[str, Any]:
    """A file that is no table is refused. For one that is, a refusal comes with the menus."""
    given = choices.options()
    columns = Columns(load_table(raw, choices.sheet or None, given.texts))
    table, options = columns.table, given
    try:
        options = with_columns(columns, given)
        reading = read_table(columns, given)
        options, outcome = reading.options, _success(reading)
    except FracdashError as error:
        outcome = _refusal(error)
    time = options.time or (() if columns.across else next(iter(columns.times), ()))
    shown = table.head(PREVIEW_ROWS).iloc[:, :PREVIEW_COLUMNS]
    return outcome | {
        "table": {
            "name": shorten(name),
            "sheets": table.sheets,
            "columns": [shorten(column) for column in shown.columns],
            "preview": [[shorten(cell, 30) for cell in row] for row in shown.to_numpy()],
        },
        "options": options.model_dump() | {"sheet": table.sheet, "time": JOIN.join(time)},
        "times": _time_menu(columns),
        "values": _value_menu(columns, time),
        "filters": _filter_menus(columns, time, options.value),
    }


def _success(reading: Reading) -> dict[str, Any]:
    series = reading.series
    rows = [[str(time), readable(value, 10)] for time, value in series.points]
    if len(rows) > PREVIEW_ROWS:
        rows[PREVIEW_ROWS - 3 : -2] = [["…", f"{len(rows):,} points in all"]]
    day_zero = series.day_numbers[0] if series.first_date else 0
    return {
        "series": series.model_dump(mode="json"),
        "days": min(MAX_DAYS, series.day_numbers[-1] - day_zero + series.period),
        "points": rows,
        "notes": reading.notes,
        "warnings": reading.warnings,
    }


def _refusal(error: FracdashError) -> dict[str, Any]:
    refusal: dict[str, Any] = {"error": sentence(error), "notes": [], "warnings": []}
    if not isinstance(error, ChoiceError):
        return refusal
    advice = _ADVICE.get(error.option, "say how to read it")
    answers = [] if error.option in _ADVICE else list(error.answers)
    cause = sentence(f"{error.cause}: {advice}")
    return refusal | {"error": cause, "asks": error.option, "answers": answers}


def _time_menu(columns: Columns) -> list[tuple[str, str]]:
    ways = [*columns.times, *((name,) for name in list(columns.profiles)[:MENU_COLUMNS])]
    menu = {JOIN.join(way): shorten(" and ".join(way)) for way in ways}
    return [("", "Across the header")] * bool(columns.across) + list(menu.items())


def _value_menu(columns: Columns, time: tuple[str, ...]) -> list[tuple[str, str]]:
    if columns.across and not time:
        return []
    names = dict.fromkeys([*columns.values(time), *columns.profiles])
    menu = [(name, shorten(name)) for name in names if name not in time][:MENU_COLUMNS]
    return [*menu, (COUNT_ROWS, "Count the rows")]


def _filter_menus(columns: Columns, time: tuple[str, ...], value: str | None) -> dict[str, Any]:
    names = [name for name in columns.labels(time, value) if columns.profiles[name].kind != "date"]
    columns.table.fetch(names)
    menus = {}
    for name in names:
        texts = label_cells(columns.table, name).texts
        if len(texts) > 1:
            fits = sum(len(text) + 1 for text in texts) <= MENU_CHARACTERS
            menus[name] = (
                [text or BLANK for text in sorted(texts, key=str.casefold)] if fits else []
            )
    return menus
