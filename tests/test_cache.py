from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from fracdash import load
from fracdash.cache import ByteCache
from fracdash.simulation.run import simulate


def test_a_scenario_is_solved_once_whatever_its_data():
    first = simulate(load("pakistan2020-fitted"))
    assert simulate(load("pakistan2020-fitted", data=None)) is first
    assert simulate(load("pakistan2020-fitted", set={"beta": 0.4426001})) is not first
    with pytest.raises(ValueError, match="read-only"):
        first.columns["I"][0] = 0


def test_it_stays_within_its_bytes_and_true_across_threads():
    cache = ByteCache(500_000)

    def fetch(key):
        return cache.get(key, lambda: np.full(5_000, key))[0]

    keys = np.random.default_rng(0).integers(40, size=4_000).tolist()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(fetch, keys)) == keys
    assert 400_000 < cache.nbytes <= 500_000
    assert len(cache.get("too large to keep", lambda: np.zeros(100_000))) == 100_000
    assert cache.nbytes <= 500_000


def test_runs_in_threads_do_not_disturb_each_other(configure):
    scenarios = [load("khan2021-pakistan", order=0.7 + i / 100) for i in range(24)]
    alone = [simulate(scenario).states.tolist() for scenario in scenarios]
    configure()
    with ThreadPoolExecutor(8) as pool:
        assert [result.states.tolist() for result in pool.map(simulate, scenarios)] == alone
