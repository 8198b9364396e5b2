"""Several entries for one day become one value, and nobody is counted twice."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fracdash.errors import shorten
from fracdash.series import words
from fracdash.series.columns import Columns, measure_merit
from fracdash.series.options import BLANK, ChoiceError, ReadOptions, Remarks, counted
from fracdash.series.rows import Entries, label_cells
from fracdash.series.table import Cells, Table, renumbered

# How far a total may lie from the sum of its parts: cases of unknown region are in the total only.
CLOSE, ROUGH = 0.01, 0.1

Mask = NDArray[np.bool_]
Labels = dict[str, Cells]  # with a code for each entry


def one_per_day(
    columns: Columns, entries: Entries, options: ReadOptions, said: Remarks
) -> pd.Series:
    table, name = columns.table, options.value or "the value"
    if _has_repeats(entries.days):
        entries = _without_repeated_rows(columns, entries, options, said)
    labels = _varying_labels(columns, entries, options)
    for _ in range(len(columns.labels(options.time, options.value))):
        keep = _one_measure(labels, said) if labels else None
        if labels and keep is None:
            keep = _without_parts(entries, labels, _is_rate(name, entries), said)
        if keep is None:
            break
        entries = entries.where(keep)
        labels = _varying_labels(columns, entries, options)
    if _has_repeats(entries.days):
        before = entries
        entries = _without_copied_values(columns, entries, labels, options, said)
        entries = _latest_of_each_day(table, entries, labels, options, said)
        if entries is not before:
            labels = _varying_labels(columns, entries, options)
    by_day = pd.Series(entries.values).groupby(entries.days)
    if (sizes := by_day.size()).max() > 1:
        _tell_of_sum(sizes, entries, labels, options, said)
    return entries.grid.sums(entries.rows) if entries.grid else by_day.sum()


def _groups(*keys: NDArray) -> NDArray[np.intp]:
    """A number for each combination of the keys."""
    groups = renumbered(keys[0])[0]
    for key in keys[1:]:
        codes, distinct = renumbered(key)
        if len(distinct) > 1:
            groups = renumbered(groups * len(distinct) + codes)[0]
    return groups


def _repeats(*keys: NDArray) -> Mask:
    """Whether each entry shares all its keys with another."""
    groups = _groups(*keys)
    return np.bincount(groups)[groups] > 1


def _has_repeats(*keys: NDArray) -> bool:
    groups = _groups(*keys)
    return bool(groups.max() + 1 < len(groups))


def _firsts(groups: NDArray[np.intp]) -> Mask:
    return ~pd.Series(groups).duplicated().to_numpy()


def _is_rate(name: str, entries: Entries) -> bool:
    return name in words.RATE or (
        "inciden" in words.folded(name) and bool((entries.values % 1).any())
    )


def _varying_labels(columns: Columns, entries: Entries, options: ReadOptions) -> Labels:
    """Those that differ between the entries of some day."""
    days, labels = _groups(entries.days), {}
    if days.max() + 1 == len(days):
        return {}
    for name in columns.labels(options.time, options.value):
        cells = label_cells(columns.table, name).at(entries.rows)
        of_day = np.empty(days.max() + 1, dtype=np.intp)
        of_day[days] = cells.codes
        if (of_day[days] != cells.codes).any():
            labels[name] = cells
    return labels


def _without_repeated_rows(
    columns: Columns, entries: Entries, options: ReadOptions, said: Remarks
) -> Entries:
    table, rows = columns.table, np.flatnonzero(np.bincount(entries.rows))
    suspects = rows
    labels = [cells for name, cells in table.fetched.items() if name != options.value]
    for known in (labels, list(table.fetched.values())):  # the first clears most rows, and quickly
        keys = [c.codes if len(suspects) == len(c.codes) else c.codes[suspects] for c in known]
        if not _has_repeats(*keys):
            return entries
        suspects = suspects[_repeats(*keys)]
    copies = suspects[pd.DataFrame(table.block(suspects, table.columns)).duplicated().to_numpy()]
    if len(copies):
        said.notes.append(
            f"left out {counted(len(copies), 'row')} that wholly repeated another, "
            f"from row {table.row_number(copies[0])}"
        )
    return entries.where(~np.isin(entries.rows, copies))


def _one_measure(labels: Labels, said: Remarks) -> Mask | None:
    """A column may say what each row counts, and cases are never added to deaths or tests."""
    for name, (codes, texts) in labels.items():
        measures = [t for t in texts[:50] if t in words.CASES or t in words.OTHER_OUTCOME]
        if len(measures) < max(2, len(texts) / 2) or "" in texts:  # with blanks, it is a remark
            continue
        best, second = sorted(texts, key=measure_merit, reverse=True)[:2]
        if measure_merit(best) <= max(0, measure_merit(second)):
            raise ChoiceError(
                f"the rows count different things ({shorten(', '.join(texts), 100)})",
                "where",
                [f"'{shorten(name)}={shorten(best)}'"],
            )
        said.notes.append(f"kept the rows where {shorten(name)} is {shorten(best)}")
        return (texts == best)[codes]
    return None


def _without_parts(entries: Entries, labels: Labels, is_rate: bool, said: Remarks) -> Mask | None:
    """Where one label is the total of the others, by its name or by its sums, keep it alone."""
    for name, (codes, texts) in labels.items():
        if len(texts) < 2:
            continue
        sums = np.bincount(codes, np.abs(entries.values))
        named = [i for i, text in enumerate(texts[:5000]) if words.EVERYONE.is_all_of(text)]
        named.sort(key=lambda code: -sums[code])
        for code in dict.fromkeys([*named[:1], int(sums.argmax()), *np.flatnonzero(texts == "")]):
            is_total = codes == code
            parts: Mask | None
            if code in named and (is_rate or sums[code] >= (1 - ROUGH) * sums.max()):
                parts = _parts_of(entries, is_total, labels, name)[0]
            elif is_rate or (parts := _proven_parts(entries, is_total, labels, name)) is None:
                continue
            if parts.any():
                tell = said.notes if code in named else said.warnings
                tell.append(
                    f"took the rows where {shorten(name)} is {shorten(texts[code] or BLANK)} as "
                    f"the total, and left out {counted(len(set(entries.rows[parts])), 'row')} of "
                    "its parts: filter the rows to choose otherwise"
                )
                return ~parts
        if not is_rate and (level := _fullest_level(entries, codes, sums)) is not None:
            said.warnings.append(
                f"kept the rows where {shorten(name)} is {shorten(texts[level] or BLANK)}, since "
                "the others count the same people again: filter the rows to choose otherwise"
            )
            return codes == level
    return None


def _parts_of(
    entries: Entries, is_total: Mask, labels: Labels, name: str
) -> tuple[Mask, float, float]:
    """The entries that a total covers, their sum as a multiple of it, and the misfit of that.

    It covers all others of its day, unless it fits those of its own country, say, better.
    """
    parents = [
        codes
        for other, (codes, texts) in labels.items()
        if other != name
        and (texts[np.unique(codes[is_total])] != "").all()
        and np.isin(codes[~is_total], np.unique(codes[is_total])).any()
    ]
    fits = []
    for keys in [[], parents][: 1 + bool(parents)]:
        groups = _groups(entries.days, *keys)
        count = groups.max() + 1
        parts = ~is_total & (np.bincount(groups[is_total], minlength=count) > 0)[groups]
        both = np.bincount(groups[parts], minlength=count) > 0
        whole, summed = (
            np.bincount(groups[mask], entries.values[mask], count)[both]
            for mask in (is_total, parts)
        )
        size = np.abs(whole).sum()
        times = max(1.0, round(np.abs(summed).sum() / size)) if size else 1.0
        fits.append((parts, times, np.abs(summed / times - whole).sum() / size if size else np.inf))
    return fits[-1] if fits[-1][2] < min(ROUGH, fits[0][2]) else fits[0]


def _proven_parts(entries: Entries, is_total: Mask, labels: Labels, name: str) -> Mask | None:
    parts, times, misfit = _parts_of(entries, is_total, labels, name)
    if misfit > ROUGH or times > 3:
        return None
    kinds, days = len(np.unique(labels[name].codes[parts])), len(np.unique(entries.days[parts]))
    if times > 1:  # regions and their districts each add up to it
        is_proven = kinds >= 3 * times and misfit < CLOSE
    else:
        is_proven = kinds >= 2 and (misfit < CLOSE or (kinds >= 4 and days >= 5))
    return parts if is_proven else None


def _fullest_level(entries: Entries, codes: NDArray[np.intp], sums: NDArray) -> int | None:
    """Of a column such as "area type", whose labels cut the same people more and less finely."""
    if len(sums) > 10:
        return None
    days, rows = _groups(entries.days), np.bincount(codes)
    daily = [np.bincount(days, entries.values * (codes == code)) for code in range(len(sums))]
    coarse = int(np.argmin(np.where(sums >= (1 - ROUGH) * sums.max(), rows, np.inf)))
    for fine in np.flatnonzero(rows >= 2 * rows[coarse]):
        tolerance = ROUGH if days.max() >= 10 else CLOSE
        if np.abs(daily[fine] - daily[coarse]).sum() < tolerance * sums[coarse]:
            return coarse
    return None


def _without_copied_values(
    columns: Columns, entries: Entries, labels: Labels, options: ReadOptions, said: Remarks
) -> Entries:
    """A province's total may stand again on the row of each of its cities."""
    others = [name for name in columns.values(options.time) if name != options.value]
    others = [name for name in others if name not in columns.labels(options.time, options.value)]
    if not options.value or not others:
        return entries
    keys: Sequence[list[NDArray]] = [[], *([cells.codes] for cells in labels.values())]
    for key in keys:
        groups = _groups(entries.days, *key)
        sizes = np.bincount(groups)
        one_value = np.empty(len(sizes))
        one_value[groups] = entries.values
        is_mixed = np.bincount(groups, one_value[groups] != entries.values) > 0
        telling = (sizes > 1) & ((one_value != 0) | is_mixed)
        shared = np.unique(one_value[telling & ~is_mixed], return_counts=True)[1]
        # Small counts agree by chance, and then it is mostly on one value.
        if len(shared) < 4 or shared.max() > shared.sum() / 2 or is_mixed[telling].mean() > ROUGH:
            continue
        columns.table.fetch(others[:8])
        beside = [columns.table.cells(name).codes[entries.rows] for name in others[:8]]
        if _groups(groups, *beside).max() > groups.max():  # so the rows are different places
            said.warnings.append(
                f"{shorten(options.value)} is the same on several rows of a date, and was taken "
                "for a total that each repeats: it counts once"
            )
            return entries.where(_firsts(groups))
    return entries


def _latest_of_each_day(
    table: Table, entries: Entries, labels: Labels, options: ReadOptions, said: Remarks
) -> Entries:
    """A running count that was reported twice in a day, at different hours, is not added up."""
    name = options.value or ""
    is_running = any(name in kind for kind in (words.CUMULATIVE, words.TOTAL, words.CURRENT))
    if len(options.time) != 1 or options.meaning == "new" or not (options.meaning or is_running):
        return entries
    stamps = table.cells(options.time[0]).at(entries.rows)
    groups = _groups(entries.days, *(cells.codes for cells in labels.values()))
    if not _has_repeats(groups) or _has_repeats(groups, stamps.codes):
        return entries
    moments = pd.to_datetime(stamps.texts, format="mixed", errors="coerce", utc=True)
    newest_first = np.argsort(moments.to_numpy("datetime64[s]")[stamps.codes])[::-1]
    keep = np.zeros(len(groups), dtype=bool)
    keep[newest_first] = _firsts(groups[newest_first])
    said.notes.append("kept the last report of each day that has several")
    return entries.where(keep)


def _tell_of_sum(
    sizes: pd.Series, entries: Entries, labels: Labels, options: ReadOptions, said: Remarks
) -> None:
    name, over = options.value or "the value", shorten(", ".join(labels), 100)
    if years := [label for label in labels if words.YEAR.is_all_of(label) and "age" not in label]:
        raise ChoiceError(f"the times repeat in each {shorten(years[0])}", "time")
    if _is_rate(name, entries):
        raise ChoiceError(
            f"{shorten(name)} is a rate, and cannot be added up over {over or 'repeated dates'}",
            "where",
        )
    most = f"{'up to ' if sizes.min() < sizes.max() else ''}{sizes.max():,} rows for each date"
    if labels:
        said.notes.append(f"summed {most}, over {over}: filter the rows to choose among them")
    else:
        said.warnings.append(f"summed {most}, though no label tells them apart")
    if labels and sizes.min() < sizes.max():
        said.warnings.append(
            f"some sums have fewer rows than others ({sizes.min():,} against {sizes.max():,}), "
            "so they may be incomplete"
        )
