"""The three derivatives. Each turns D y = f(t, y) into the same integral equation,

    y(t) = y0 + a f(t, y(t)) + b / Γ(g) ∫₀ᵗ (t − s)^(g−1) f(s, y(s)) ds,

so at a given order an operator is three numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import gamma
from typing import Literal, NamedTuple

OperatorName = Literal["caputo", "cf", "abc"]

MIN_ORDER = 0.1


class IntegralForm(NamedTuple):
    a: float  # the part that acts at once
    b: float  # the part that acts through memory
    g: float  # the power of the memory's kernel; 1 is a plain integral


@dataclass(frozen=True)
class Operator:
    title: str
    short: str
    citation: str
    form: Callable[[float], IntegralForm]


def _atangana_baleanu(order: float) -> IntegralForm:
    normalisation = 1 - order + order / gamma(order)
    return IntegralForm((1 - order) / normalisation, order / normalisation, order)


OPERATORS: dict[str, Operator] = {
    "caputo": Operator(
        "Caputo", "Caputo", "Caputo (1967)", lambda order: IntegralForm(0.0, 1.0, order)
    ),
    "cf": Operator(
        "Caputo-Fabrizio",
        "CF",
        "Caputo and Fabrizio (2015)",
        lambda order: IntegralForm(1.0 - order, order, 1.0),
    ),
    "abc": Operator(
        "Atangana-Baleanu-Caputo", "ABC", "Atangana and Baleanu (2016)", _atangana_baleanu
    ),
}
