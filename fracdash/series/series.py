"""One series of observations, in the form that scenarios, links and fits hold it."""

from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat, StrictInt, model_validator

MAX_POINTS = 20_000

Meaning = Literal["new", "cumulative", "current"]
Time = Annotated[
    Annotated[StrictInt, Field(ge=-1_000_000, le=1_000_000)] | date,
    Field(union_mode="left_to_right"),
]


class Series(BaseModel):
    """Values against dates, or against plain day or week numbers, oldest first."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    points: tuple[tuple[Time, FiniteFloat], ...] = Field(min_length=1, max_length=MAX_POINTS)
    meaning: Meaning = "new"
    label: str = Field("Your data", max_length=200)
    unit: Literal["day", "week"] = Field("day", description="What a plain time number counts.")

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        if len({type(time) for time in self.times}) > 1:
            raise ValueError("a series has either dates or day numbers, not both")
        if any(later <= earlier for earlier, later in pairwise(self.day_numbers)):
            raise ValueError("a series' times must rise, with no time repeated")
        return self

    @property
    def times(self) -> list[date | int]:
        return [time for time, _ in self.points]

    @property
    def values(self) -> list[float]:
        return [value for _, value in self.points]

    @property
    def first_date(self) -> date | None:
        """None when the times are plain numbers."""
        first = self.points[0][0]
        return first if isinstance(first, date) else None

    @cached_property
    def day_numbers(self) -> tuple[int, ...]:
        """Each time in days: a date's ordinal, a day number, or the first day of week n."""
        return tuple(
            time.toordinal()
            if isinstance(time, date)
            else 7 * time - 6
            if self.unit == "week"
            else time
            for time in self.times
        )

    @cached_property
    def period(self) -> int:
        """The days that one value covers: 7 in a weekly series, else 1."""
        gaps = {later - earlier for earlier, later in pairwise(self.day_numbers)}
        weekly = 7 in gaps and all(gap % 7 == 0 for gap in gaps)
        return 7 if weekly or self.unit == "week" else 1
