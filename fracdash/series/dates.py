"""The forms in which one cell can hold a date. What they mean is judged by `times`."""

import re
import unicodedata
from typing import Literal, NamedTuple

from fracdash.series.words import folded

# English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Polish, Turkish,
# Indonesian and Russian. Any beginning of three letters or more that fits one month will do.
_MONTHS = [
    "january januar janner janvier enero gennaio janeiro januari stycznia ocak января январь",
    "february februar fevrier febrero febbraio fevereiro februari lutego subat февраля февраль",
    "march marz maerz mrz mars marzo marco maart mrt marca mart maret марта",
    "april avril abril aprile kwietnia nisan апреля апрель",
    "may mai mayo maggio maio mei maj maja mayis мая маи",
    "june juni juin junio giugno junho czerwca haziran июня июнь",
    "july juli juillet julio luglio julho lipca temmuz июля июль",
    "august aout agosto augustus augusti sierpnia agustos agustus августа",
    "september septembre septiembre settembre setembro wrzesnia eylul сентября сентябрь",
    "october oktober octobre octubre ottobre outubro pazdziernika ekim октября октябрь",
    "november novembre noviembre novembro listopada kasim ноября ноябрь",
    "december dezember decembre diciembre dicembre dezembro grudnia aralik desember "
    "декабря декабрь",
]
_BEGINNINGS = [
    {name[:length] for name in names.split() for length in range(3, len(name) + 1)}
    for names in _MONTHS
]
_MONTH_NUMBER = {
    beginning: month
    for month, beginnings in enumerate(_BEGINNINGS, 1)
    for beginning in beginnings
    if sum(beginning in others for others in _BEGINNINGS) == 1
}

# The time of day and its zone are dropped, so the date stays the one that was written.
_HOUR = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?i:[ap]\.? ?m\.?|uhr|hs?))?"
_ZONE = r"(?: ?[A-Z]{1,5})?(?: ?[-+]\d\d?:?\d{0,2})?(?: [A-Z]{2,5}| ?[(\[][\w/ ]+[)\]])?"
CLOCK = re.compile(rf"(?:(?:[T_:]|,? +(?:at )?){_HOUR}{_ZONE}|T\d{{4,6}}Z?|(?<=\d)Z)\s*$")

_WEEK = r"(?:w|wk|kw|cw|ew|se?|week|woche|semana|semaine|uge|v)"
_YEAR = r"((?:1[6-9]|2[01])\d\d)"


class Form(NamedTuple):
    """`ymd` is certain, `short` is two numbers and a year, `pair` a year and a week or month."""

    kind: Literal["ymd", "short", "week", "pair", "month"]
    parts: tuple[int, ...]


def date_form(cell: str) -> Form | None:
    if len(cell) > 60 or re.search(r"[;|\t]|,\d{1,3}(?!\d)", cell):  # more than one cell
        return None
    text = CLOCK.sub("", unicodedata.normalize("NFKC", cell).strip().lstrip("'")).rstrip("*†. ")
    text = re.sub(r" ?\(\w{1,3}\)$", "", text)  # a weekday, or a footnote's letter
    if not text.isascii():
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)  # such as Arabic ones
    if len(ends := re.split(r" (?:to|bis|au|al?|[-–~]) ", text)) == 2 and date_form(ends[1]):
        return date_form(ends[0])  # a week, from its first day to its last
    if found := re.fullmatch(rf"{_YEAR} ?[-/._年년] ?(\d\d?) ?[-/._月월] ?(\d\d?)[日일]?", text):
        return Form("ymd", _integers(found))
    if found := re.fullmatch(r"(?:令和|R)(\d\d?)[年./](\d\d?)[月./](\d\d?)日?", text):
        year, month, day = _integers(found)
        return Form("ymd", (2018 + year, month, day))
    # R puts an X before a column's name that begins with a digit.
    short = r"(?:X|[^\W\d]{2,10}\.?,? )?(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)"
    if found := re.fullmatch(short, text):
        return Form("short", (int(found[1]), int(found[3]), int(found[4])))
    if found := re.fullmatch(rf"{_YEAR}[-/_ ](\d\d?)", text):
        return Form("pair", _integers(found))
    if found := re.fullmatch(rf"(\d\d?)[-/]{_YEAR}", text):
        return Form("pair", _integers(found)[::-1])
    return _in_words(folded(text)) if re.search(r"\d", text) else None


def _integers(found: re.Match[str]) -> tuple[int, ...]:
    return tuple(int(group) for group in found.groups() if group)


def _in_words(text: str) -> Form | None:
    if found := re.fullmatch(rf"{_YEAR} ?(?:{_WEEK}|年第?) ?(\d\d?)(?:[週周]| ([1-7]))?", text):
        return None if "年" in text and text[-1].isdigit() else Form("week", _integers(found))
    if found := re.fullmatch(rf"{_WEEK} ?(\d\d?) {_YEAR}", text):
        return Form("week", _integers(found)[::-1])
    names = re.findall(r"[^\W\d]+", text)
    months = [_MONTH_NUMBER[name] for name in names if name in _MONTH_NUMBER]
    digits = re.findall(r"\d+", text)
    # Beside the month there may be a weekday, "th" or "de", but no sentence.
    if not months or sum(len(name) > 2 for name in names) > 2 or text.split()[0] in _NOT_DATES:
        return None
    match [len(number) for number in digits]:
        case [4, 1 | 2]:
            return Form("ymd", (int(digits[0]), months[-1], int(digits[1])))
        case [1 | 2, 2 | 4]:
            return Form("ymd", (int(digits[1]), months[-1], int(digits[0])))
        case [4] if len(names) == 1:
            return Form("month", (int(digits[0]), months[-1]))
    return None


_NOT_DATES = {"total", "updated", "source", "note", "since", "until", "before", "after", "as"}
