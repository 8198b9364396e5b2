"""Arithmetic as a list of instructions, so that one compiled loop can run any model.

The registers hold t, then the state, the parameters and the constants. Each instruction reads
one or two registers and writes the next free one.
"""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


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

_AS_PYTHON: dict[int, str] = {
    Op.ADD: "{} + {}",
    Op.SUB: "{} - {}",
    Op.MUL: "{} * {}",
    Op.DIV: "{} / {}",
    Op.POW: "math.pow({}, {})",
    Op.EXP: "math.exp({})",
    Op.LOG: "math.log({})",
    Op.SQRT: "math.sqrt({})",
    Op.SIN: "math.sin({})",
    Op.COS: "math.cos({})",
    Op.MIN: "min({}, {})",
    Op.MAX: "max({}, {})",
    Op.ABOVE: "1.0 * ({} > {})",
}


@dataclass(frozen=True, eq=False)
class Program:
    state_size: int
    parameter_count: int
    constants: tuple[float, ...]
    instructions: NDArray[np.int32]  # a row each: operation, first register, second register
    outputs: NDArray[np.int32]  # the registers that hold the results, in the results' shape

    def at(self, parameters: Sequence[float], t: float, y: Array) -> Array:
        """The outputs at one state."""
        try:
            values = self._function(t, *y.tolist(), *parameters, *self.constants)
        except (ArithmeticError, ValueError):
            return self.along(parameters, t, y[None])[0]
        result = np.array(values)
        return result if self.outputs.ndim == 1 else result.reshape(self.outputs.shape)

    def along(self, parameters: Sequence[float] | Array, t: float | Array, y: Array) -> Array:
        """The outputs at each row of `y`. The time and the parameters may have rows too."""
        inputs = np.empty((self._first_result, len(y)))
        by_row = inputs.T
        first_constant = self._first_result - len(self.constants)
        by_row[:, 0] = t
        by_row[:, 1 : 1 + self.state_size] = y
        by_row[:, 1 + self.state_size : first_constant] = parameters
        by_row[:, first_constant:] = self.constants
        # Long runs of large programs go in slices, to bound the memory of the registers.
        width = max(1, 2_000_000 // (len(inputs) + len(self.instructions)))
        slices = [self._run(inputs[:, i : i + width]) for i in range(0, len(y), width)]
        return np.hstack(slices).T.reshape(len(y), *self.outputs.shape)

    def _run(self, inputs: Array) -> Array:
        registers = list(inputs)
        with np.errstate(all="ignore"):
            for operation, first, second in self._steps:
                registers.append(operation(registers[first], registers[second]))
        picked = [registers[register] for register in self.outputs.ravel().tolist()]
        return np.array(picked).reshape(self.outputs.size, inputs.shape[1])

    def registers(self, parameters: Sequence[float]) -> Array:
        """A register file with the parameters and constants in place, for the compiled engine."""
        registers = np.zeros(self._first_result + len(self.instructions))
        registers[1 + self.state_size : self._first_result] = (*parameters, *self.constants)
        return registers

    @property
    def _first_result(self) -> int:
        return 1 + self.state_size + self.parameter_count + len(self.constants)

    @cached_property
    def _steps(self) -> list[tuple[Callable[[Any, Any], Any], int, int]]:
        return [(ON_ARRAYS[op], first, second) for op, first, second in self.instructions.tolist()]

    @cached_property
    def _function(self) -> Callable[..., tuple[float, ...]]:
        """The program as straight-line Python, several times faster than interpreting it.

        The source is made of the templates above and register numbers alone. A Program holds
        no text, so nothing that a user wrote can reach it.
        """
        lines = [f"def run({', '.join(f'r{i}' for i in range(self._first_result))}):"]
        for target, (op, first, second) in enumerate(
            self.instructions.tolist(), self._first_result
        ):
            lines.append(f" r{target} = " + _AS_PYTHON[op].format(f"r{first}", f"r{second}"))
        lines.append(f" return ({''.join(f'r{i}, ' for i in self.outputs.ravel().tolist())})")
        scope: dict[str, Any] = {"__builtins__": {"min": min, "max": max}, "math": math}
        exec("\n".join(lines), scope)
        return scope["run"]
