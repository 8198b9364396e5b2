"""Expressions as a shared list of operations, with their exact derivatives.

A value on the tape is known by its index, and equal operations are stored once. So definitions
that build on each other, and their derivatives, grow in proportion to the text. A computer algebra
system gives no such bound, and here the text comes from anyone who can reach the page.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from fracdash.errors import FracdashError
from fracdash.model.expression import Call, Expression, Name, Number, Power, Product, Sum
from fracdash.solver.operations import ON_ARRAYS, Op
from fracdash.solver.program import Program

MAX_OPERATIONS = 30_000

_SIGNS = {"+": Op.ADD, "-": Op.SUB, "*": Op.MUL, "/": Op.DIV}

Gradient = dict[int, int]  # from a variable's index to the derivative's; a missing one is 0


class Tape:
    """Index 0 is t. The state and then the parameters follow, as in a Program's registers."""

    def __init__(self, state_size: int, parameter_count: int) -> None:
        self._sizes = state_size, parameter_count
        self._length = 1 + state_size + parameter_count
        self._index: dict[float | tuple[Op, int, int], int] = {}
        self.constants: dict[int, float] = {}
        self.operations: dict[int, tuple[Op, int, int]] = {}
        self._work = 0
        self.zero, self.one = self.constant(0.0), self.constant(1.0)

    def _store(self, entry: Any, table: dict[int, Any]) -> int:
        if entry not in self._index:
            table[self._length] = entry
            self._index[entry] = self._length
            self._length += 1
        return self._index[entry]

    def constant(self, value: float) -> int:
        if not math.isfinite(value):
            raise FracdashError(
                "a part of this expression is too large or has no value, as 9^9^9 or 1/0: "
                "check its numbers"
            )
        return self._store(value, self.constants)

    def apply(self, op: Op, x: int, y: int | None = None) -> int:
        y = x if y is None else y
        self._work += 1
        if len(self.operations) > MAX_OPERATIONS or self._work > 10 * MAX_OPERATIONS:
            raise FracdashError(
                f"the model and its derivatives need more than {MAX_OPERATIONS:,} operations: "
                "simplify the flows"
            )
        if x in self.constants and y in self.constants:
            with np.errstate(all="ignore"):
                return self.constant(float(ON_ARRAYS[op](self.constants[x], self.constants[y])))
        if op in (Op.ADD, Op.MUL):
            x, y = (y, x) if x in (self.zero, self.one) else (x, y)
        if (op in (Op.ADD, Op.SUB) and y == self.zero) or (
            op in (Op.MUL, Op.DIV, Op.POW) and y == self.one
        ):
            return x
        if (op == Op.MUL and self.zero in (x, y)) or (op == Op.DIV and x == self.zero):
            return self.zero
        return self._store((op, x, y), self.operations)

    def add(self, expression: Expression, names: Mapping[str, int]) -> int:
        match expression:
            case Number(value):
                return self.constant(value)
            case Name(name):
                return names[name]
            case Power(base, exponent):
                return self.apply(Op.POW, self.add(base, names), self.add(exponent, names))
            case Call(function, arguments):
                op, values = Op[function.upper()], [self.add(part, names) for part in arguments]
                if len(values) == 1:
                    return self.apply(op, values[0])
                return reduce(lambda x, y: self.apply(op, x, y), values)
            case Sum(parts) | Product(parts):
                result = self.zero if isinstance(expression, Sum) else self.one
                for sign, part in parts:
                    result = self.apply(_SIGNS[sign], result, self.add(part, names))
                return result

    def needed(self, outputs: Collection[int]) -> set[int]:
        """The outputs, and all that they are computed from."""
        needed = set(outputs)
        for index in reversed(self.operations):
            if index in needed:
                needed.update(self.operations[index][1:])
        return needed

    def steps_to(self, outputs: Collection[int]) -> list[tuple[int, tuple[Op, int, int]]]:
        needed = self.needed(outputs)
        return [(index, step) for index, step in self.operations.items() if index in needed]

    def jacobian(
        self, outputs: Sequence[int], variables: Sequence[int], held: Collection[int] = ()
    ) -> list[list[int]]:
        """Forward differentiation. The values in `held` count as constants."""
        gradients: dict[int, Gradient] = {index: {index: self.one} for index in variables}
        for index, (op, x, y) in self.steps_to(outputs):
            if index not in held:
                dx, dy = gradients.get(x, {}), gradients.get(y, {})
                gradients[index] = {
                    variable: self._chain(
                        index, op, x, y, dx.get(variable, self.zero), dy.get(variable, self.zero)
                    )
                    for variable in dx | dy
                }
        return [[gradients.get(out, {}).get(v, self.zero) for v in variables] for out in outputs]

    def _chain(self, value: int, op: Op, x: int, y: int, dx: int, dy: int) -> int:
        """The derivative of value = op(x, y), given those of x and y."""
        apply = self.apply
        match op:
            case Op.ADD | Op.SUB:
                return apply(op, dx, dy)
            case Op.MUL:
                return apply(Op.ADD, apply(Op.MUL, dx, y), apply(Op.MUL, x, dy))
            case Op.DIV:
                return apply(Op.DIV, apply(Op.SUB, dx, apply(Op.MUL, value, dy)), y)
            case Op.POW:
                result = self.zero
                if dx != self.zero:
                    slope = apply(Op.MUL, y, apply(Op.POW, x, apply(Op.SUB, y, self.one)))
                    result = apply(Op.MUL, slope, dx)
                if dy != self.zero:
                    slope = apply(Op.MUL, value, apply(Op.LOG, x))
                    result = apply(Op.ADD, result, apply(Op.MUL, slope, dy))
                return result
            case Op.EXP:
                return apply(Op.MUL, value, dx)
            case Op.LOG:
                return apply(Op.DIV, dx, x)
            case Op.SQRT:
                return apply(Op.DIV, dx, apply(Op.ADD, value, value))
            case Op.SIN:
                return apply(Op.MUL, apply(Op.COS, x), dx)
            case Op.COS:
                return apply(Op.SUB, self.zero, apply(Op.MUL, apply(Op.SIN, x), dx))
            case _:  # min and max follow whichever side they choose
                takes_x = apply(Op.ABOVE, x, y) if op == Op.MAX else apply(Op.ABOVE, y, x)
                return apply(Op.ADD, dy, apply(Op.MUL, takes_x, apply(Op.SUB, dx, dy)))

    def with_zeros(
        self, outputs: Sequence[int], variables: Collection[int], held: Collection[int]
    ) -> list[int]:
        """The outputs with `variables` set to 0, except inside the values in `held`."""
        new = dict.fromkeys(variables, self.zero)
        for index, (op, x, y) in self.steps_to(outputs):
            if index not in held:
                x, y = new.get(x, x), new.get(y, y)
                # Stored unsimplified, so that a 1/0 shows as inf when it is evaluated.
                new[index] = self._store((op, x, y), self.operations)
        return [new.get(out, out) for out in outputs]

    def program(
        self, outputs: Sequence[int] | Sequence[Sequence[int]], state_size: int | None = None
    ) -> Program:
        """A Program of just what the outputs need. It may take only the start of the state."""
        whole_state, parameter_count = self._sizes
        state_size = state_size or whole_state
        inputs = [*range(1 + state_size), *range(1 + whole_state, 1 + sum(self._sizes))]
        wanted = np.array(outputs, dtype=np.int32)
        needed = self.needed(wanted.ravel().tolist())
        constants = [index for index in self.constants if index in needed]
        operations = [index for index in self.operations if index in needed]
        register = np.zeros(self._length, dtype=np.int32)
        kept = [*inputs, *constants, *operations]
        register[kept] = np.arange(len(kept))
        instructions = np.array([self.operations[i] for i in operations], np.int32).reshape(-1, 3)
        instructions[:, 1:] = register[instructions[:, 1:]]
        values = tuple(self.constants[index] for index in constants)
        return Program(state_size, parameter_count, values, instructions, register[wanted])
