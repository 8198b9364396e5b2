"""Time budgets. A caller sets one; the long loops beneath it check it as they go."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

from fracdash.errors import TimeLimitError

# The moment at which time is up, and the seconds that were allowed.
_budget: ContextVar[tuple[float, float] | None] = ContextVar("budget", default=None)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Allow the enclosed work this long. An inner limit never extends an outer one."""
    budget = (monotonic() + seconds, seconds)
    token = _budget.set(min(budget, _budget.get() or budget))
    try:
        yield
    finally:
        _budget.reset(token)


def check_time() -> None:
    budget = _budget.get()
    if budget and monotonic() > budget[0]:
        raise TimeLimitError(
            f"this needs more than the {budget[1]:g} seconds allowed: "
            "try fewer days, a larger step or slower rates"
        )
