import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracdash import analyze, bifurcation, load, portrait, simulate
from fracdash.analysis import stability
from fracdash.analysis.equilibria import steady
from fracdash.solver.operators import OPERATORS
from tests.support.models import SIR, TREATMENT, TWO_STRAINS, WAVES, with_flows
from tests.support.oracles import reference


@pytest.mark.parametrize("case", reference("analysis"), ids=lambda case: case["preset"])
def test_the_reference_is_met(case):
    found = analyze(case["preset"], order=1)
    assert found.r0 == pytest.approx(case["r0"], rel=1e-6)
    for ours, true in zip(found.equilibria.itertuples(), case["equilibria"], strict=True):
        assert (ours.kind, ours.stable) == (true["kind"], true["stable"])
        assert ours.state == pytest.approx(true["state"], rel=1e-6)
        assert np.array(ours.eigenvalues) == pytest.approx(np.array(true["eigenvalues"]), abs=1e-6)
        assert ours.routh_hurwitz["satisfied"] == true["stable"]


def endemic(scenario):
    return [equilibrium.state for equilibrium in steady(scenario).of_kind("endemic")]


@pytest.mark.parametrize("name", ["seiarm", "seir", "seiqhr", "piq", "sirs", "svir", "host-vector"])
@settings(max_examples=40)
@given(seed=st.integers(0, 2**32))
def test_there_is_one_endemic_state_exactly_when_r0_is_above_one(name, seed):
    scenario, random = load(name), np.random.default_rng(seed)
    values = {p.name: p.high * 10 ** random.uniform(-3, 0) for p in scenario.model.parameters}
    found = steady(scenario := scenario.with_values(values))
    assert len(found.of_kind("endemic")) == (found.r0 > 1)
    assert (found.equilibria[0].verdict(scenario.form) == "stable") == (found.r0 < 1)


@pytest.mark.parametrize("r0", [1.0001, 1.01, 3, 500])
def test_the_endemic_closed_forms(r0):
    din = load("din2020-table3")
    din = din.with_values({"gamma": din.values["gamma"] * r0 / steady(din).r0})
    assert endemic(din)[0]["I"] == pytest.approx(din.values["d0"] * (r0 - 1) / din.values["gamma"])
    seir = load("seir")
    seir = seir.with_values({"beta": seir.values["beta"] * r0 / steady(seir).r0})
    assert endemic(seir)[0]["S"] == pytest.approx(1e6 / r0)
    assert endemic(seir)[0]["I"] == pytest.approx(40 * (r0 - 1) / seir.values["beta"])


def treatment_roots(beta):
    """(β (1 − I/1000) − γ) (1 + crowding · I) = cure."""
    roots = np.roots(np.polysub(np.polymul([-beta / 1000, beta - 0.1], [0.05, 1]), [0.5]))
    return sorted(root.real for root in roots if not root.imag and root.real > 0)


@pytest.mark.parametrize("beta", [0.1, 0.17, 0.19, 0.2, 0.3, 0.5, 0.599, 0.601, 0.9])
def test_a_backward_bifurcation_has_none_two_or_one(beta):
    found = [state["I"] for state in endemic(load({"model": TREATMENT}, set={"beta": beta}))]
    assert found == pytest.approx(treatment_roots(beta))


def test_the_diagram_has_both_branches_and_they_meet_at_the_fold():
    table = bifurcation({"model": TREATMENT}, "beta", 0, 1)
    assert table.attrs["thresholds"] == pytest.approx([0.6])
    upper, lower = (table[(table.kind == "endemic") & (table.stable == x)] for x in (True, False))
    assert lower.value.max() == pytest.approx(0.6, abs=1e-3)
    assert upper.value.min() == lower.value.min()
    assert upper.infected.min() == pytest.approx(lower.infected.max(), rel=0.05)
    assert upper.infected.tolist() == pytest.approx([treatment_roots(b)[-1] for b in upper.value])


def test_each_of_two_strains_has_its_state_and_only_the_fitter_one_is_stable():
    found = analyze({"model": TWO_STRAINS}).equilibria[1:]
    assert found.state.tolist() == [
        pytest.approx({"S": 400, "A": 0, "B": 600}),
        pytest.approx({"S": 250, "A": 750, "B": 0}),
    ]
    assert found.stable.tolist() == [False, True]


def test_a_closed_population_leaves_its_zero_eigenvalues_out():
    found = analyze("sir", set={"beta": 0.05})
    (state,) = found.equilibria.itertuples()
    assert (state.state, state.stable) == ({"S": 10_000, "I": 0, "R": 0}, True)
    assert state.eigenvalues == [[pytest.approx(-0.05), 0], [0, 0], [0, 0]]
    assert "zero eigenvalues are left out" in found.warnings[0]
    assert analyze("sir", set={"beta": 0.1}).equilibria.verdict[0] == "borderline"


def test_a_count_of_the_dead_does_not_hide_the_endemic_state():
    flows = (
        '"-> S" = "10"',
        '"S -> D" = "0.01 * S"',
        '"I -> D" = "0.01 * I"',
        '"R -> D" = "0.01 * R"',
    )
    (state,) = endemic(
        load({"model": with_flows(*flows, text=SIR.replace("R = 0", "R = 0\nD = 0"))})
    )
    assert state["D"] is None
    assert state["S"] == pytest.approx(1000 * 0.135 / 0.5)


@pytest.mark.parametrize("operator", ["cf", "abc"])
def test_a_growth_rate_above_one_over_a_is_still_unstable(operator):
    found = analyze("sir", operator=operator, order=0.2, set={"beta": 5})
    assert not found.equilibria.stable[0]
    assert any("too low for rates this fast" in warning for warning in found.warnings)


@given(st.complex_numbers(min_magnitude=0.01, max_magnitude=20), st.floats(0.1, 0.99))
def test_the_unstable_regions_are_matignons_sector_and_a_disc(z, order):
    z = complex(z.real, abs(z.imag) + 0.01)
    radius = 1 / (2 * (1 - order))
    margins = {"caputo": order * np.pi / 2 - np.angle(z), "cf": radius - abs(z - radius)}
    for operator, margin in margins.items():
        unstable = stability.is_unstable(np.array([z]), OPERATORS[operator].form(order))[0]
        assert unstable == (margin > 0) or abs(margin) < 1e-9


@pytest.mark.parametrize("operator", OPERATORS)
def test_memory_calms_the_waves_at_the_order_reported(operator):
    state = analyze({"model": WAVES}, operator=operator).equilibria.iloc[1]
    (critical,) = state.critical_orders
    z = complex(*max(state.eigenvalues))
    if operator != "abc":
        assert critical == pytest.approx(
            2 * np.angle(z) / np.pi if operator == "caputo" else 1 - z.real / abs(z) ** 2
        )
    nudged = state.state | {
        "I": 1.01 * state.state["I"],
        "S": state.state["S"] - 0.01 * state.state["I"],
    }
    for order, should_grow in [((1 + critical) / 2, True), (critical - 0.03, False)]:
        settings = {"operator": operator, "order": order, "days": 2000, "step": 0.1, "set": nudged}
        swing = (simulate({"model": WAVES}, **settings).I - state.state["I"]).abs()
        assert (swing[1700:].max() > swing[:300].max()) == should_grow


def test_routh_hurwitz_is_the_minors_of_the_hurwitz_matrix():
    roots = np.array([-1, -2 + 3j, -2 - 3j, 0.5, -4])
    found, a = stability.routh_hurwitz(roots), np.poly(roots).real
    hurwitz = np.array(
        [[a[k] if 0 <= (k := 2 * j - i + 1) <= 5 else 0 for j in range(5)] for i in range(5)]
    )
    assert found.coefficients == pytest.approx(a[1:])
    assert found.determinants == pytest.approx(
        [np.linalg.det(hurwitz[:k, :k]) for k in range(1, 6)]
    )
    assert not found.satisfied


def test_the_portraits_starts_differ_and_end_at_one_state():
    scenario = load("sirs-classroom", days=2000)
    runs = portrait(scenario)
    assert runs.xs(0, level="day").S.nunique() == 5
    assert runs.xs(2000, level="day").S.tolist() == pytest.approx([10_000 / 3] * 5, rel=1e-3)
