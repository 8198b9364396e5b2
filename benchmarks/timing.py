"""Timings as ratios: the two sides take turns, so that a busy moment slows both."""

import os
from contextlib import contextmanager
from statistics import median
from time import perf_counter
from unittest.mock import patch

from fracdash.settings import settings


def seconds(work, warm=False):
    """`warm` runs it once before, so that the other side's turn has not emptied the caches."""
    if warm:
        work()
    started = perf_counter()
    work()
    return perf_counter() - started


def ratio(ours, theirs, rounds, warm=False):
    """Our median time over theirs, and the two times."""
    pairs = [(seconds(ours, warm), seconds(theirs, warm)) for _ in range(rounds)]
    mine, other = (median(times) for times in zip(*pairs, strict=True))
    return mine / other, mine, other


@contextmanager
def configured(**values):
    """With these FRACDASH_* settings."""
    changes = {f"FRACDASH_{name.upper()}": str(value) for name, value in values.items()}
    with patch.dict(os.environ, changes):
        settings.cache_clear()
        yield
    settings.cache_clear()
