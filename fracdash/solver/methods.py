"""The two Adams methods, each as the weight that it gives to f at a lag of m steps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fracdash.solver.operators import IntegralForm
from fracdash.solver.program import Array
from fracdash.solver.weights import Ends

MethodName = Literal["abm", "ab"]


@dataclass(frozen=True)
class Method:
    title: str
    implicit: bool
    lag_weights: Callable[[Ends, Array], Array]
    order: Callable[[IntegralForm], float]  # the least order of convergence, at a fixed t > 0


def _interpolated(ends: Ends, m: Array) -> Array:
    """The product trapezoid rule: each interval takes the line through its own two ends."""
    return ends.older(m) + ends.newer(m)


def _extrapolated(ends: Ends, m: Array) -> Array:
    """Toufik and Atangana (2017): each interval takes the line through the two points before."""
    two_back = ends.newer(np.maximum(m - 2, 0))
    two_back[m < 2] = 0
    return ends.older(m) + 2 * ends.newer(m - 1) - two_back


METHODS: dict[str, Method] = {
    "abm": Method("Adams-Bashforth-Moulton", True, _interpolated, lambda form: 1 + form.g),
    # It takes the term a f from the step before, which costs it an order.
    "ab": Method(
        "Adams-Bashforth, as published",
        False,
        _extrapolated,
        lambda form: 1 if form.a else 1 + form.g,
    ),
}
