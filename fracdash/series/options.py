"""What a user can tell the reader, and what the reader tells or asks in return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import field_validator

from fracdash.errors import FracdashError
from fracdash.series.series import Meaning
from fracdash.validation import Strict

COUNT_ROWS = "(rows)"  # as the value: the table is a line list
BLANK = "(blank)"  # in a filter: the empty cells

DateOrder = Literal["dmy", "mdy", "ymd"]
Decimal = Literal[".", ","]
Weeks = Literal["iso", "mmwr"]


class ReadOptions(Strict):
    """Whatever is left out is guessed."""

    time: tuple[str, ...] = ()
    value: str | None = None
    where: dict[str, tuple[str, ...]] = {}
    date_order: DateOrder | None = None
    decimal: Decimal | None = None
    weeks: Weeks | None = None
    meaning: Meaning | None = None

    @field_validator("time", mode="before")
    @classmethod
    def _one_or_more_columns(cls, time: Any) -> Any:
        return (time,) if isinstance(time, str) else time

    @field_validator("where", mode="before")
    @classmethod
    def _one_or_more_values(cls, where: Any) -> Any:
        if not isinstance(where, dict):
            return where
        return {
            column: tuple(map(str, wanted if isinstance(wanted, list | tuple) else [wanted]))
            for column, wanted in where.items()
        }

    @property
    def texts(self) -> list[str]:
        """What the user expects to find in the file."""
        wanted = [text for texts in self.where.values() for text in texts]
        return [*self.time, self.value or "", *self.where, *wanted]


class ChoiceError(FracdashError):
    """A refusal that one option settles. The page offers a control, and a command its flag."""

    def __init__(self, cause: str, option: str, answers: Sequence[str] = ()) -> None:
        flag = "--" + option.replace("_", "-")
        ways = " or ".join(f"{flag} {answer}" for answer in answers) or flag
        super().__init__(f"{cause}: use {ways}")
        self.cause, self.option, self.answers = cause, option, answers


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)  # what was guessed, skipped or added up
    warnings: list[str] = field(default_factory=list)  # what may be wrong


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
