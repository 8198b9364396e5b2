"""The refusals that users see. Each message names the cause and says what to try."""

from collections.abc import Iterable
from difflib import get_close_matches


class FracdashError(ValueError):
    """A request that has no trustworthy answer. The message is one line, written for the user."""


class SolverError(FracdashError):
    """The equations could not be solved, or the run diverged."""


class TimeLimitError(FracdashError):
    """The work would take longer than its time budget."""


def shorten(text: object, limit: int = 60) -> str:
    """A user's text on one line, short enough to quote in a message."""
    line = " ".join(str(text).split())
    return line if len(line) <= limit else line[: limit - 1] + "…"


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the likeliest intended one."""
    choices = list(known)
    name = shorten(name)
    close = [choice for choice in choices if choice.lower() == name.lower()]
    close = close or get_close_matches(name, choices, n=1)
    if close:
        return f"unknown {kind} {name}: did you mean {close[0]}?"
    if not choices:
        return f"unknown {kind} {name}: there are none to choose from"
    return f"unknown {kind} {name}: choose from {shorten(', '.join(choices), 300)}"
