"""What a finished series seems to mean, and what in it deserves a second look."""

import numpy as np

from fracdash.series import words
from fracdash.series.options import counted
from fracdash.series.series import Meaning, Series

RISE_THAT_PROVES = 6  # fewer rising values could be the start of any wave


def guess_meaning(name: str, values: np.ndarray) -> Meaning:
    """By the column's name where that is plain, else by whether the values ever fall."""
    if name in words.CUMULATIVE:
        return "cumulative"
    if name in words.NEW:
        return "new"
    if name in words.CURRENT:
        return "current"
    steps = np.diff(values)
    rises, falls = steps[steps > 0], -steps[steps < 0]
    # A cumulative count has a few small corrections at most.
    keeps_rising = len(falls) <= 0.1 * len(steps) and falls.sum() <= 0.1 * rises.sum()
    is_hinted = name in words.TOTAL or "confirm" in words.folded(name)
    if name in words.TOTAL and len(falls) <= 1 and values[-1] >= values.max() * 0.9:
        return "cumulative"
    proof = 1 if is_hinted else RISE_THAT_PROVES
    return "cumulative" if keeps_rising and len(rises) >= proof else "new"


def series_warnings(series: Series, period: int) -> list[str]:
    """`period` is the most days that may lie between two points without a gap."""
    times, values, warnings = series.times, np.array(series.values), []
    period = max(period, series.period)
    steps = np.diff(series.day_numbers)
    if len(gaps := np.flatnonzero(steps > period)):
        unit = {1: "day", 7: "week"}.get(period, "month")
        missing = int(np.round(steps[gaps] / period - 1).sum())
        longest = gaps[steps[gaps].argmax()]
        warnings.append(
            f"the series has {counted(len(gaps), 'gap')}, with {counted(missing, unit)} missing; "
            f"the longest lies between {times[longest]} and {times[longest + 1]}"
        )
    if len(negative := np.flatnonzero(values < 0)):
        first = negative[0]
        warnings.append(
            f"the series has {counted(len(negative), 'negative value')}, probably to correct "
            f"earlier counts; the first is {values[first]:g} at {times[first]}"
        )
    if series.meaning == "cumulative" and len(falls := np.flatnonzero(np.diff(values) < 0)):
        first = falls[0] + 1
        warnings.append(
            f"the cumulative count falls {counted(len(falls), 'time')}, first at {times[first]} "
            f"(from {values[first - 1]:,.10g} to {values[first]:,.10g})"
        )
    return warnings
