"""One run on a fixed grid."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fracdash.budget import check_time
from fracdash.errors import SolverError
from fracdash.solver import newton, numpy_engine
from fracdash.solver.corrector import LARGEST
from fracdash.solver.engines import compiled_kernels
from fracdash.solver.history import History
from fracdash.solver.methods import Method
from fracdash.solver.problem import Problem
from fracdash.solver.program import Array
from fracdash.solver.system import System

STEPS_BETWEEN_TIME_CHECKS = 2048


class StepError(SolverError):
    """The run broke down at `time`. A smaller step may get through."""

    def __init__(self, time: float) -> None:
        super().__init__(
            f"the solution blows up or stops existing near day {time:.4g}: "
            "try fewer days, slower rates or an order nearer 1"
        )
        self.time = time


@np.errstate(all="ignore")  # a run that overflows is caught by its values, not by warnings
def march(problem: Problem, steps: int, method: Method) -> Array:
    """The state at each of `steps` + 1 times. At a switch, the state before its jump."""
    a, step = problem.form.a, problem.horizon / steps
    switches = {round(time / step): system for time, system in problem.systems.items()}
    origin = problem.y0 - a * problem.opening.slope if problem.start == "continuous" else problem.y0
    history = History(origin, steps, step, problem.form, method)
    history.y[0] = problem.y0
    for begin, end in zip(switches, [*list(switches)[1:], steps], strict=True):
        system = switches[begin]
        if method.implicit and not begin:
            opening = problem.opening
        else:  # The published scheme solves for no jump: it takes f at the state as it stands.
            slope_before = history.slopes[begin] if method.implicit else None
            opening = newton.opening(system, a, begin * step, history.y[begin], slope_before)
        history.switch(begin, opening.slope)
        _stretch(system, history, step, begin, end, opening)
    return history.y[: steps + 1]


def _stretch(
    system: System, history: History, step: float, begin: int, end: int, opening: newton.Opening
) -> None:
    """The engine takes steps for as long as its Newton matrix serves. Then one is taken here."""
    past = history.y, history.slopes, history.weights, history.carry, history.stack
    advance = partial(_engine(system), *past, history.implicit, step, begin, opening.slope)
    matrix = np.eye(len(opening.y)) - history.implicit * opening.jacobian
    stuck = bool(history.implicit) and not np.linalg.det(matrix) * opening.sign > 0
    inverse = matrix if stuck else np.linalg.inv(matrix)
    n = begin + 1
    while n <= end:
        check_time()
        if stuck:
            base, previous = history.y[n].copy(), history.y[n - 1] if n > begin + 1 else opening.y
            root = None
            if history.implicit and np.abs(base).max() < LARGEST:
                root = newton.step(system, n * step, base, history.implicit, previous, opening.sign)
            if root is None:
                raise StepError(n * step)
            history.y[n] = root.y
            numpy_engine.enter(n, (root.y - base) / history.implicit, *past)
            n, inverse = n + 1, root.inverse
        last = min(n + STEPS_BETWEEN_TIME_CHECKS, end)
        n = advance(n, last, inverse)
        stuck = n <= last
    if not np.abs(history.y[end]).max() < LARGEST:
        raise StepError(end * step)


def _engine(system: System) -> Callable[..., int]:
    program = system.program
    if program is None or not (kernels := compiled_kernels()):
        return partial(numpy_engine.advance, system.f)
    registers = program.registers(system.parameters)
    return partial(kernels.advance, program.instructions, program.outputs, registers)
