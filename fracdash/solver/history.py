"""The memory term, summed in time proportional to the number of steps. Nothing is truncated.

Until its step is solved, row n of `y` gathers all that the past contributes to it:
- within a block of steps, the engine adds each new f to the rows ahead;
- the block before is added with its exact weights, as one matrix product;
- all older blocks live on in a few dozen decaying exponentials.
"""

from functools import lru_cache
from math import gamma

import numpy as np

from fracdash.solver import weights
from fracdash.solver.methods import Method
from fracdash.solver.operators import IntegralForm
from fracdash.solver.program import Array

BLOCK = 64

# Entry (i, j): the lag from step j of one block to step i of the next.
_LAGS_TO_NEXT_BLOCK = BLOCK + np.subtract.outer(np.arange(BLOCK), np.arange(BLOCK))


@lru_cache(maxsize=32)
def _far_memory(g: float, method: Method, longest: int) -> tuple[Array, Array, Array]:
    """The matrices that gather a block into the exponentials, age them, and spread them out."""
    rates, ends = weights.exponentials(g, BLOCK - 1, longest)
    gather = np.exp(-np.outer(rates, np.arange(BLOCK)[::-1]))
    spread = method.lag_weights(ends, np.arange(BLOCK + 1.0, 2 * BLOCK + 1))
    return gather, np.exp(-BLOCK * rates)[:, None], spread


class History:
    def __init__(
        self, origin: Array, steps: int, step: float, form: IntegralForm, method: Method
    ) -> None:
        self._form, self._method, self._steps = form, method, steps
        self._scale = form.b * step**form.g / gamma(form.g + 2)
        self._ends = weights.power_law(form.g)
        self.y = np.tile(origin, (steps + BLOCK + 3, 1))
        self.slopes = np.zeros((steps + 1, len(origin)))
        # y[n] = gathered past + implicit · f(y[n]), and weights[m] is f's weight at lag m.
        self.implicit = form.a + self._scale if method.implicit else 0.0
        self.weights = np.append(0.0, self._lag_weights(2 * BLOCK))
        # With g = 1 the past is a running sum, which two rows past a block carry into the next.
        # Summing in that order keeps a compartment exact however far it falls below its peak.
        self.overhang = 2 if form.g == 1 else 0
        if not self.overhang:
            longest = 1 << max(steps, 2 * BLOCK).bit_length()
            self._gather, self._age, self._spread = _far_memory(form.g, method, longest)
            self._near = self.weights[_LAGS_TO_NEXT_BLOCK]
            self._modes = np.zeros((len(self._age), len(origin)))

    def _lag_weights(self, count: int) -> Array:
        lag_weights = self._scale * self._method.lag_weights(self._ends, np.arange(1.0, count + 1))
        if not self._method.implicit:
            lag_weights[0] += self._form.a
        return lag_weights

    def switch(self, n: int, slope: Array) -> None:
        """From step n on, f starts afresh at `slope`. The start itself is a switch from f = 0."""
        ahead = self.y[n + 1 :]
        lags = np.arange(1.0, len(ahead) + 1)
        change = slope - self.slopes[n]
        if self._method.implicit:
            ahead += np.outer(self._scale * self._ends.older(lags), change)
        else:
            # No line is extrapolated across the switch: the next interval takes f as constant.
            before = self.slopes[n - 1] if n else 0.0
            ahead += np.outer(self._lag_weights(len(ahead)), change)
            ahead -= np.outer(self._scale * self._ends.newer(lags - 1), slope - before)

    def record(self, n: int, y: Array, slope: Array, reach: int) -> None:
        """Enter a step that was solved outside the engine."""
        self.y[n], self.slopes[n] = y, slope
        self.y[n + 1 : reach + 1] += np.outer(self.weights[1 : reach - n + 1], slope)

    def close_block(self, end: int) -> None:
        """Carry the past up to step `end` into the rows of the next block."""
        if self.overhang:
            self.y[end + 3 : end + BLOCK + 3] = self.y[end + 2]
            return
        slopes = self.slopes[end - BLOCK + 1 : end + 1]
        self.y[end + 1 : end + BLOCK + 1] += self._near @ slopes + self._spread @ self._modes
        self._modes = self._age * self._modes + self._scale * (self._gather @ slopes)
