"""One run on a fixed grid."""

import numpy as np

from fracdash.budget import check_time
from fracdash.errors import SolverError
from fracdash.solver import newton
from fracdash.solver.engines import engine_for
from fracdash.solver.history import BLOCK, History
from fracdash.solver.methods import Method
from fracdash.solver.problem import Problem, System
from fracdash.solver.program import Array

LARGEST = 1e100  # a value beyond this has diverged, and its products would soon overflow


class StepError(SolverError):
    """The run broke down at `time`. A smaller step may get through."""

    def __init__(self, time: float) -> None:
        super().__init__(
            f"the solution blows up or stops existing near day {time:.4g}: "
            "try fewer days, slower rates or an order nearer 1"
        )
        self.time = time


def after_jump(system: System, a: float, t: float, y: Array, slope: Array) -> Array:
    """The state once f has switched from `slope` to that of `system`: y − a f cannot jump."""
    if not a:
        return y
    with np.errstate(all="ignore"):
        root = newton.jump(system, t, y - a * slope, a)
    if root is None:
        raise SolverError(
            f"the equations have no solution just after day {t:g} at this order: "
            "try an order nearer 1, slower rates or the Caputo operator"
        )
    return root.y


def _branch(system: System, a: float, t: float, y: Array, slope: Array) -> float:
    """The sign of the determinant that a solution through y keeps for as long as it exists."""
    if not a:
        return 1.0
    return float(np.sign(np.linalg.det(newton.newton_matrix(system, t, y, a, slope))))


@np.errstate(all="ignore")  # a run that overflows is caught by its values, not by warnings
def march(problem: Problem, steps: int, method: Method) -> Array:
    """The state at each of `steps` + 1 times. At a switch, the state before its jump."""
    a, step = problem.form.a, problem.horizon / steps
    switches = {round(time / step): system for time, system in problem.systems.items()}
    origin = problem.y0
    if problem.start == "continuous":
        origin = origin - a * switches[0].f(0.0, origin)
    history = History(origin, steps, step, problem.form, method)
    history.y[0] = problem.y0
    inverse = np.eye(len(origin))

    for begin, end in zip(switches, [*list(switches)[1:], steps], strict=True):
        system, t, y = switches[begin], begin * step, history.y[begin]
        if method.implicit and (begin or problem.start == "jump"):
            y = after_jump(system, a, t, y, history.slopes[begin])
        slope = system.f(t, y)
        if not np.isfinite(slope).all():
            raise SolverError(f"the equations give no number on day {t:g}: check for 0/0")
        history.switch(begin, slope)
        sign = _branch(system, a, t, y, slope)
        engine = engine_for(system, history, step)

        n, stuck = begin + 1, method.implicit  # the first step has nothing to extrapolate from
        while n <= end:
            check_time()
            block_end = -(-n // BLOCK) * BLOCK
            last, reach = min(block_end, end), block_end + history.overhang
            if stuck:
                base, previous = history.y[n], y if n == begin + 1 else history.y[n - 1]
                root = newton.step(system, n * step, base, history.implicit, previous, sign)
                if root is None:
                    raise StepError(n * step)
                history.record(n, root.y, (root.y - base) / history.implicit, reach)
                n, inverse = n + 1, root.inverse
            n = engine.advance(n, last, reach, inverse)
            stuck = n <= last
            if not np.abs(history.y[n - 1]).max() < LARGEST:
                raise StepError((n - 1) * step)
            if block_end < n <= steps:
                history.close_block(block_end)
    return history.y[: steps + 1]
