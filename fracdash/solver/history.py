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
from fracdash.solver.blocks import BLOCK
from fracdash.solver.methods import Method
from fracdash.solver.operators import IntegralForm
from fracdash.solver.program import Array

# Runs up to this long share one set of tables, so halving the step does not compute them again.
_USUAL_STEPS = 2048

# Entry (i, j): the lag from step j of one block to step i of the next.
_LAGS_TO_NEXT_BLOCK = BLOCK + np.subtract.outer(np.arange(BLOCK), np.arange(BLOCK))


@lru_cache(maxsize=32)
def _lag_weights(g: float, method: Method) -> Array:
    return np.append(0.0, method.lag_weights(weights.power_law(g), np.arange(1.0, 2 * BLOCK + 1)))


@lru_cache(maxsize=32)
def _usual_older(g: float) -> Array:
    return weights.power_law(g).older(np.arange(1.0, _USUAL_STEPS + BLOCK + 3))


@lru_cache(maxsize=32)
def _carry(g: float, method: Method, longest: int) -> Array:
    """Gathers a block into the exponentials, ages them, and spreads both over the next block."""
    if g == 1:
        return np.empty((0, 0))
    rates, ends = weights.exponentials(g, BLOCK - 1, longest)
    near = _lag_weights(g, method)[_LAGS_TO_NEXT_BLOCK]
    spread = method.lag_weights(ends, np.arange(BLOCK + 1.0, 2 * BLOCK + 1))
    gather = np.exp(-np.outer(rates, np.arange(BLOCK)[::-1]))
    return np.vstack(
        [np.hstack([near, spread]), np.hstack([gather, np.diag(np.exp(-BLOCK * rates))])]
    )


class History:
    def __init__(
        self, origin: Array, steps: int, step: float, form: IntegralForm, method: Method
    ) -> None:
        self._form, self._method = form, method
        self._scale = form.b * step**form.g / gamma(form.g + 2)
        self.y = np.tile(origin, (steps + BLOCK + 3, 1))
        self.slopes = np.zeros((steps + 1, len(origin)))
        # y[n] = gathered past + implicit · f(y[n]), and weights[m] is f's weight at lag m.
        self.implicit = form.a + self._scale if method.implicit else 0.0
        self.weights = self._scale * _lag_weights(form.g, method)
        if not method.implicit:
            self.weights[1] += form.a
        longest = max(_USUAL_STEPS, 1 << (steps - 1).bit_length())
        self.carry = _carry(form.g, method, longest).copy()
        self.carry[:BLOCK] *= self._scale
        if form.g < 1:  # the one lag between two blocks at which the published scheme has a
            self.carry[0, BLOCK - 1] = self.weights[1]
        self.stack = np.zeros((len(self.carry), len(origin)))

    def switch(self, n: int, slope: Array) -> None:
        """From step n on, f starts afresh at `slope`. The start itself is a switch from f = 0."""
        ahead, change = self.y[n + 1 :], slope - self.slopes[n]
        if self._method.implicit and len(ahead) <= len(older := _usual_older(self._form.g)):
            ahead += older[: len(ahead), None].dot(self._scale * change[None])
            return
        ends, lags = weights.power_law(self._form.g), np.arange(1.0, len(ahead) + 1)
        if self._method.implicit:
            ahead += np.outer(ends.older(lags), self._scale * change)
            return
        # No line is extrapolated across the switch: the next interval takes f as constant.
        before = self.slopes[n - 1] if n else 0.0
        ahead += np.outer(self._method.lag_weights(ends, lags), self._scale * change)
        ahead -= np.outer(ends.newer(lags - 1), self._scale * (slope - before))
        ahead[0] += self._form.a * change
