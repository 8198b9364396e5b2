"""The operations that a `Program` is made of."""

import operator
from collections.abc import Callable
from enum import IntEnum
from typing import Any

import numpy as np


class Op(IntEnum):
    ADD = 0
    SUB = 1
    MUL = 2
    DIV = 3
    POW = 4
    EXP = 5
    LOG = 6
    SQRT = 7
    SIN = 8
    COS = 9
    MIN = 10
    MAX = 11
    ABOVE = 12  # 1 if the first exceeds the second, else 0: the derivative of min and max


# Each operation on arrays, with IEEE results (inf, nan) in place of exceptions.
ON_ARRAYS: dict[int, Callable[[Any, Any], Any]] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.MUL: operator.mul,
    Op.DIV: np.divide,
    Op.POW: np.power,
    Op.EXP: lambda x, _: np.exp(x),
    Op.LOG: lambda x, _: np.log(x),
    Op.SQRT: lambda x, _: np.sqrt(x),
    Op.SIN: lambda x, _: np.sin(x),
    Op.COS: lambda x, _: np.cos(x),
    Op.MIN: np.minimum,
    Op.MAX: np.maximum,
    Op.ABOVE: lambda x, y: 1.0 * (x > y),
}
