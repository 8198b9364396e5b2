"""Several starts of one population, for a phase portrait."""

from fracdash.analysis.comparison import Run
from fracdash.analysis.structure import populations
from fracdash.errors import FracdashError
from fracdash.scenario.scenario import Scenario
from fracdash.simulation.run import simulate

# Of the largest uninfected compartment: the shares moved to the infected, and to the immune.
_MOVES = [(0.02, 0.2), (0.1, 0.0), (0.05, 0.6), (0.2, 0.35)]


def starts(scenario: Scenario) -> list[Scenario]:
    """The start as entered, then others. People are only moved, so the equilibria stay put."""
    model, names = scenario.model, scenario.model.compartment_names
    group = next(group for group in populations(model) if set(group) & set(model.infected_rows))
    infected = [names[i] for i in group if i in model.infected_rows]
    others = [names[i] for i in group if i not in model.infected_rows]
    if not others:
        return [scenario]
    source = max(others, key=scenario.values.__getitem__)
    sick = model.headline if model.headline in infected else "I" if "I" in infected else infected[0]
    immune = others[-1] if others[-1] != source else sick
    variants = [scenario]
    for shares in _MOVES:
        values, pool = scenario.values, scenario.values[source]
        for target, share in zip((sick, immune), shares, strict=True):
            values[target] += share * pool
            values[source] -= share * pool
        variants.append(scenario.with_values(values))
    return variants


def portrait(scenario: Scenario) -> list[Run]:
    runs = []
    for i, start in enumerate(starts(scenario)):
        where = i, f"Start {i + 1}" if i else "Your start", None, ""
        try:
            runs.append(Run(*where, simulate(start)))
        except FracdashError as error:
            runs.append(Run(*where, failure=str(error)))
    return runs
