"""What ten times the steps cost, in time and in memory."""

import tracemalloc
from functools import partial

import fracdash
from benchmarks.timing import configured, seconds
from fracdash.cache import results

STEPS = (10_000, 100_000, 1_000_000)


def run(steps):
    results().clear()
    fracdash.simulate("khan2021-pakistan", days=250, step=250 / steps)


def peak_bytes(steps):
    tracemalloc.start()
    run(steps)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main():
    for engine in ("compiled", "numpy"):
        with configured(engine=engine, max_steps=max(STEPS)):
            run(1000)
            times = [min(seconds(partial(run, n)) for _ in range(1 + 2 * (n < 1e6))) for n in STEPS]
            sizes = [peak_bytes(n) for n in STEPS]
        for i in (1, 2):
            print(
                f"{engine}, {STEPS[i - 1]:,} to {STEPS[i]:,} steps: "
                f"{times[i] / times[i - 1]:.1f}x the time ({times[i]:.2f} s), "
                f"{sizes[i] / sizes[i - 1]:.1f}x the memory ({sizes[i] / 1e6:.0f} MB)"
            )


if __name__ == "__main__":
    main()
