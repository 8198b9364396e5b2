"""The reader, guessing all that it can, against pandas.read_csv when told the right options."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import fracdash
from benchmarks.timing import ratio

RANDOM = np.random.default_rng(0)
DAYS = pd.date_range("2020-01-01", periods=1600)


def _long(places, measures):
    table = pd.MultiIndex.from_product([[f"Place {i}" for i in range(places)], DAYS])
    table = table.to_frame(index=False, name=["location", "date"])
    table["new_cases"] = RANDOM.integers(0, 50_000, len(table))
    for i in range(measures):
        values = RANDOM.gamma(2, 300, len(table)).round(3)
        table[f"measure_{i}_per_million"] = np.where(
            RANDOM.random(len(table)) < 0.4, np.nan, values
        )
    return table


def _line_list(rows):
    return pd.DataFrame(
        {
            "id": np.arange(rows),
            "date": RANDOM.choice(DAYS, rows),
            "age": RANDOM.integers(0, 99, rows),
            "location": RANDOM.choice([f"Place {i}" for i in range(40)], rows),
        }
    )


def _wide(places):
    counts = RANDOM.integers(0, 90, (places, len(DAYS))).cumsum(axis=1)
    names = pd.Index([f"Place {i}" for i in range(places)], name="location")
    return pd.DataFrame(counts, names, DAYS.strftime("%m/%d/%y")).reset_index()


TABLES = {
    "long, 63 columns": lambda: _long(270, 60),
    "long, 3 columns": lambda: _long(3400, 0),
    "line list": lambda: _line_list(4_500_000),
    "wide": lambda: _wide(15_000),
}


def main():
    print("table | MB | pandas, s | one place | all places")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, make in TABLES.items():
            (table := make()).to_csv(path, index=False)
            dates = {"parse_dates": ["date"], "date_format": "%Y-%m-%d"} if "date" in table else {}
            del table
            peer = partial(pd.read_csv, path, **dates)
            one, _, seconds = ratio(
                partial(fracdash.read, path, where={"location": "Place 7"}), peer, 2
            )
            every = ratio(partial(fracdash.read, path), peer, 2)[0]
            size = path.stat().st_size / 1e6
            print(f"{name} | {size:.0f} | {seconds:.1f} | {one:.1f}x | {every:.1f}x")


if __name__ == "__main__":
    main()
