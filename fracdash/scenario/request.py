"""A scenario as JSON: the body of the routes, and the saved file. OpenAPI is generated from it."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Discriminator,
    Field,
    Tag,
    field_validator,
    model_validator,
)

from fracdash.errors import shorten
from fracdash.model.reader import LARGEST_VALUE
from fracdash.series.series import Series
from fracdash.solver.methods import MethodName
from fracdash.solver.operators import MIN_ORDER, OperatorName
from fracdash.solver.problem import Start
from fracdash.validation import Date, Number, Strict, Whole

FORMAT = 1
MAX_DAYS = 10_000
MAX_INTERVENTIONS = 20


def _text_or_other(value: Any) -> str:
    return "as text" if isinstance(value, str) else "as value"


def _number_or_date(value: Any) -> str:
    return "as number" if isinstance(value, int | float) else "as date"


Bound = Annotated[
    Annotated[Whole, Tag("as number")] | Annotated[Date, Tag("as date")],
    Discriminator(_number_or_date),
]


class Intervention(Strict):
    """Multiplies a parameter by `factor` from `day` to `end`, or else to the horizon."""

    parameter: str
    day: Whole = Field(ge=0, le=MAX_DAYS)
    end: Annotated[Whole, Field(le=MAX_DAYS)] | None = None
    factor: Number = Field(ge=0, le=1e6)

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end is not None and self.end <= self.day:
            raise ValueError(f"the end, day {self.end}, must come after the start, day {self.day}")
        return self


class Data(Strict):
    """Observations to set beside the model. What is left out comes from the preset, or a guess."""

    series: Annotated[
        Annotated[str, Tag("as text")] | Annotated[Series, Tag("as value")],
        Discriminator(_text_or_other),
    ] = Field("", description="The name of a series, or a series with its points.")
    quantity: str = Field("", description="The model's column that the series measures.")
    start: Date | None = Field(None, description="The date of day 0.")
    fraction: Annotated[
        Annotated[Literal["peak"], Tag("as text")]
        | Annotated[Number, Field(gt=0, le=LARGEST_VALUE), Tag("as value")],
        Discriminator(_text_or_other),
    ] = Field(1.0, description='The share reported; "peak" matches the heights of the peaks.')
    first: Bound | None = Field(None, description="Leave out the points before this one.")
    last: Bound | None = Field(None, description="Leave out the points after this one.")
    convert: Literal["new", "cumulative"] | None = None
    mean: bool = Field(False, strict=True, description="Also draw the 7-day mean.")
    style: Literal["points", "bars"] = "points"

    @field_validator("series", mode="before")
    @classmethod
    def _bare_points(cls, series: Any) -> Any:
        return {"points": series} if isinstance(series, list | tuple) else series


class ScenarioRequest(Strict):
    """Give `preset` or `model`. The rest is optional, and changes what that one brings."""

    format: Literal[1] = 1
    preset: str | None = Field(None, examples=["khan2021-pakistan"])
    model: str | None = Field(None, description="A built-in model's name, or a model file's text.")
    origin: str | None = Field(
        None, max_length=200, description="The preset that this began as. It changes no result."
    )
    operator: OperatorName = "abc"
    order: Number = Field(1.0, ge=MIN_ORDER, le=1)
    start: Start = "jump"
    method: MethodName = "abm"
    step: Annotated[Number, Field(gt=0)] | None = Field(None, description="In days, or automatic.")
    days: Whole = Field(200, ge=1, le=MAX_DAYS)
    set: dict[str, Number] = Field({}, description="Parameters and initial values, by name.")
    interventions: tuple[Intervention, ...] = Field((), max_length=MAX_INTERVENTIONS)
    data: Data | None = None

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, fields: Any) -> Any:
        # First of all, since a newer format may have keys that would be reported as mistakes.
        if isinstance(fields, dict) and (version := fields.get("format", FORMAT)) != FORMAT:
            raise ValueError(
                f"this fracdash reads scenario format {FORMAT}, not {shorten(repr(version))}: "
                "a newer scenario needs a newer fracdash"
            )
        return fields

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.preset is None) == (self.model is None):
            raise ValueError('give either a preset or a model, such as "model": "seir"')
        return self
