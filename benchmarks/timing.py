"""Timings as ratios: the two sides take turns, so that a busy moment slows both."""

import os
from contextlib import contextmanager
from statistics import median
from time import perf_counter
from unittest.mock import patch

from fracdash.settings import settings

TURN_SECONDS = 0.1


def seconds(work):
    started = perf_counter()
    work()
    return perf_counter() - started


def turn(work):
    """Quick work is repeated, so that it is not timed on caches that the other side has emptied."""
    times = [seconds(work)]
    while sum(times) < TURN_SECONDS:
        times.append(seconds(work))
    return median(times)


def by_turns(works, rounds):
    """Each one's median time, by name."""
    turns = [{name: turn(work) for name, work in works.items()} for _ in range(rounds)]
    return {name: median(times[name] for times in turns) for name in works}


def ratio(ours, theirs, rounds):
    """Our median time over theirs, and the two times."""
    mine, other = by_turns({"ours": ours, "theirs": theirs}, rounds).values()
    return mine / other, mine, other


@contextmanager
def configured(**values):
    """With these FRACDASH_* settings."""
    changes = {f"FRACDASH_{name.upper()}": str(value) for name, value in values.items()}
    with patch.dict(os.environ, changes):
        settings.cache_clear()
        yield
    settings.cache_clear()
