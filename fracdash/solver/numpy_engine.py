"""The step loop in NumPy. It runs any Python function, and needs nothing else installed."""

import numpy as np

from fracdash.solver.history import History
from fracdash.solver.newton import TINY, TOLERANCE
from fracdash.solver.problem import System
from fracdash.solver.program import Array

# Past this many iterations a step, a fresh Newton matrix is the cheaper way.
ITERATIONS = 4


class NumpyEngine:
    def __init__(self, system: System, history: History, step: float) -> None:
        self._f, self._history, self._step = system.f, history, step

    def advance(self, first: int, last: int, reach: int, inverse: Array) -> int:
        """Solve steps `first` to `last`, adding each one's f to the rows ahead, up to `reach`.

        Returns the first step left unsolved: `last` + 1, or one that did not converge.
        """
        f, step, history = self._f, self._step, self._history
        rows, slopes, implicit = history.y, history.slopes, history.implicit
        weights = history.weights[:, None]
        predictor = np.array([-implicit, 2 * implicit])
        for n in range(first, last + 1):
            t, base = n * step, rows[n]
            if implicit:
                y = base + predictor.dot(slopes[n - 2 : n])  # Adams-Bashforth
                scale = abs(y) + abs(base) + TINY
                size_before = 0.0
                for _ in range(ITERATIONS):  # Adams-Moulton
                    change = inverse.dot(base + implicit * f(t, y) - y)
                    y += change
                    change /= scale
                    size = change.dot(change) ** 0.5
                    # The error that is left is about size · (size / size_before).
                    if size < TOLERANCE or size * size < TOLERANCE * (size_before - size):
                        break
                    size_before = size
                else:
                    return n
                slope = (y - base) / implicit
                rows[n] = y
            else:
                slope = f(t, base)
            slopes[n] = slope
            rows[n + 1 : reach + 1] += weights[1 : reach - n + 1] * slope
        return last + 1
