"""The step loop of `numpy_engine`, compiled by Numba.

It interprets a `Program`, so it is compiled once, when this module is imported, and every model
runs at full speed from its first step.
"""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from fracdash.solver.history import History
from fracdash.solver.newton import TINY, TOLERANCE
from fracdash.solver.problem import System
from fracdash.solver.program import Array, Op

# An iteration costs far less here than a return to Python for a fresh Newton matrix.
ITERATIONS = 12


def _compiled(signature: str) -> Callable[[Callable[..., Any]], Any]:
    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return numba.njit(signature, error_model="numpy", cache=True)(function)
        except (RuntimeError, OSError):  # nowhere to write the cache: a read-only install
            return numba.njit(signature, error_model="numpy")(function)

    return decorate


@_compiled("void(i4[:, ::1], f8[::1])")
def _execute(instructions: Any, registers: Array) -> None:
    first_result = len(registers) - len(instructions)
    for i in range(len(instructions)):
        op = instructions[i, 0]
        # Unsigned, which spares the check for a negative index.
        x = registers[np.uint32(instructions[i, 1])]
        y = registers[np.uint32(instructions[i, 2])]
        if op == Op.MUL:
            result = x * y
        elif op == Op.ADD:
            result = x + y
        elif op == Op.SUB:
            result = x - y
        elif op == Op.DIV:
            result = x / y
        elif op == Op.POW:
            result = x**y
        elif op == Op.EXP:
            result = math.exp(x)
        elif op == Op.LOG:
            result = math.log(x)
        elif op == Op.SQRT:
            result = math.sqrt(x)
        elif op == Op.SIN:
            result = math.sin(x)
        elif op == Op.COS:
            result = math.cos(x)
        elif op == Op.MIN:
            result = min(x, y)
        elif op == Op.MAX:
            result = max(x, y)
        else:
            result = 1.0 if x > y else 0.0
        registers[np.uint32(first_result + i)] = result


@_compiled(
    "i8(i4[:, ::1], i4[::1], f8[::1], f8[:, ::1], f8[:, ::1], f8[::1], f8, f8, i8, i8, i8,"
    " f8[:, ::1])"
)
def _advance(
    instructions: Any,
    outputs: Any,
    registers: Array,
    rows: Array,
    slopes: Array,
    weights: Array,
    implicit: float,
    step: float,
    first: int,
    last: int,
    reach: int,
    inverse: Array,
) -> int:
    count = len(outputs)
    y = registers[1 : 1 + count]  # the program reads the state from here
    scale, residual = np.empty(count), np.empty(count)
    for n in range(first, last + 1):
        registers[0] = n * step
        if implicit:
            for i in range(count):
                y[i] = rows[n, i] + implicit * (2 * slopes[n - 1, i] - slopes[n - 2, i])
                scale[i] = abs(y[i]) + abs(rows[n, i]) + TINY
            size_before = 0.0
            for _ in range(ITERATIONS):
                _execute(instructions, registers)
                for i in range(count):
                    residual[i] = rows[n, i] + implicit * registers[outputs[i]] - y[i]
                size = 0.0
                for i in range(count):
                    change = 0.0
                    for j in range(count):
                        change += inverse[i, j] * residual[j]
                    y[i] += change
                    size += (change / scale[i]) ** 2
                size = math.sqrt(size)
                if size < TOLERANCE or size * size < TOLERANCE * (size_before - size):
                    break
                size_before = size
            else:
                return n
            for i in range(count):
                slopes[n, i] = (y[i] - rows[n, i]) / implicit
                rows[n, i] = y[i]
        else:
            for i in range(count):
                y[i] = rows[n, i]
            _execute(instructions, registers)
            for i in range(count):
                slopes[n, i] = registers[outputs[i]]
        slope = slopes[n]
        for lag in range(1, reach - n + 1):
            row, weight = rows[n + lag], weights[lag]
            for i in range(count):
                row[i] += weight * slope[i]
    return last + 1


class CompiledEngine:
    def __init__(self, system: System, history: History, step: float) -> None:
        program = system.program
        assert program is not None
        self._fixed = (
            program.instructions,
            program.outputs,
            program.registers(system.parameters),
            history.y,
            history.slopes,
            history.weights,
            history.implicit,
            step,
        )

    def advance(self, first: int, last: int, reach: int, inverse: Array) -> int:
        """As `NumpyEngine.advance`."""
        return _advance(*self._fixed, first, last, reach, inverse)
