"""The search for the lightest cage, with nothing remembered."""

from dataclasses import replace

from spanbook.papers.cage import FLOOR
from spanbook.structures.cage import Cage, bound, deck
from tests.benchmarks.harness import Budget, growth, seconds


def cold(cage, both_ways=False):
    def search():
        bound._demands.cache_clear()
        bound._rough_demand.cache_clear()
        deck._unit_cell.cache_clear()
        result = cage.solve()
        assert result.summary()["passes"] if both_ways else result.best.passes

    return search


def measure():
    example = Cage(**FLOOR)
    # The layouts are held fixed, so that only the floor grows.
    usual = replace(example, girder_spacings=[1.1, 1.5, 2.0], cell_areas=[0.9, 1.3, 1.8])
    return [
        Budget(
            "Cage: every layout of the 12 × 6 m floor, both ways",
            seconds(cold(example, both_ways=True)),
            60,
            "s",
        ),
        growth(
            "Cage: the same layouts on a floor 12 and 120 m long",
            cold(usual),
            cold(replace(usual, length=120)),
        ),
        growth(
            "Cage: 9 and 90 sizes of each shape",
            cold(usual),
            cold(replace(usual, cell_areas=[0.9 + 0.03 * step for step in range(30)])),
        ),
    ]
