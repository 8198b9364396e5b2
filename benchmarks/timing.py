"""Timings as ratios: the two sides take turns, so that a busy moment slows both."""

from statistics import median
from time import perf_counter


def seconds(work):
    started = perf_counter()
    work()
    return perf_counter() - started


def ratio(ours, theirs, rounds):
    """Our median time over theirs, and the two times."""
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(rounds)]
    mine, other = (median(times) for times in zip(*pairs, strict=True))
    return mine / other, mine, other
