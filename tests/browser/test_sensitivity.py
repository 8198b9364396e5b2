import numpy as np
import pytest


def test_the_bars_and_the_map(page):
    page.preset("sir-classroom").show("sensitivity")
    [bars] = page.traces("elasticities").values()
    assert any("Order" in name for name in bars["y"])
    assert np.abs(bars["x"]).tolist() in (
        sorted(np.abs(bars["x"])),
        sorted(np.abs(bars["x"]))[::-1],
    )
    traces = page.choose("Across", "beta").choose("Up", "gamma").traces("map")
    heat = traces["R0"]
    assert heat["z"] == pytest.approx(np.outer(1 / np.array(heat["y"]), heat["x"]), rel=1e-3)
    assert "R0 = 1" in traces
