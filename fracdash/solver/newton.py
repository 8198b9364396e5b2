"""The careful solution of y = base + weight · f(t, y): for jumps, and for the steps that an
engine's quick iteration hands back.

The equation can have several roots. The right one is joined to y = base as the weight grows from
0, and along that branch the determinant of I − weight · J never changes sign.
"""

from typing import NamedTuple

import numpy as np

from fracdash.solver.problem import System
from fracdash.solver.program import Array

TOLERANCE = 1e-9  # of each component's own size
TINY = 1e-290  # keeps 0/0 out of that ratio


class Root(NamedTuple):
    y: Array
    inverse: Array  # of I − weight · J, for the engine to reuse
    sign: float  # of that matrix's determinant


def newton_matrix(system: System, t: float, y: Array, weight: float, residual: Array) -> Array:
    jacobian = system.jacobian(t, y)
    jacobian[~np.isfinite(jacobian)] = 0
    # An empty component that nothing feeds must stay exactly 0. Round-off in the inverse would
    # seed it, and an unstable one would grow from that seed.
    if not y.all():
        dormant = (y == 0) & (residual == 0)
        while (fed := dormant & jacobian[:, ~dormant].any(axis=1)).any():
            dormant &= ~fed
        jacobian[:, dormant] = 0
    return np.eye(len(y)) - weight * jacobian


def newton(system: System, t: float, base: Array, weight: float, guess: Array) -> Root | None:
    y = guess
    for _ in range(20):
        residual = base + weight * system.f(t, y) - y
        matrix = newton_matrix(system, t, y, weight, residual)
        try:
            inverse = np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            return None
        change = inverse @ residual
        y = y + change
        size = (np.abs(change) / (np.abs(y) + np.abs(base) + TINY)).max()
        if size < TOLERANCE:
            return Root(y, inverse, np.sign(np.linalg.det(matrix)))
        if not np.isfinite(size):
            break
    return None


def follow(
    system: System, t: float, base: Array, weight: float, non_negative: bool = False
) -> Root | None:
    """Follow the root from y = base, raising the weight in strides that shrink at a sharp turn."""
    y, reached, stride = base, 0.0, 1.0
    for _ in range(200):
        target = min(1.0, reached + stride)
        root = newton(system, t, base, target * weight, y)
        if root and root.sign > 0 and not (non_negative and (root.y < 0).any()):
            if target == 1:
                return root
            y, reached, stride = root.y, target, 2 * stride
        elif (stride := stride / 4) < 1e-13:
            break
    return None


def jump(system: System, t: float, base: Array, weight: float) -> Root | None:
    """The state just after a jump: the non-negative root, if there is one."""
    return (
        (follow(system, t, base, weight, non_negative=True) if (base >= 0).all() else None)
        or follow(system, t, base, weight)
        # A linear equation has one root, even where the branch to it passes through infinity.
        or newton(system, t, base, weight, base)
    )


def step(
    system: System, t: float, base: Array, weight: float, previous: Array, sign: float
) -> Root | None:
    """The root on the branch, of determinant `sign`, that the run has kept to so far."""
    root = newton(system, t, base, weight, previous)
    if root and root.sign == sign:
        return root
    return follow(system, t, base, weight) if sign > 0 else None
