"""A load that the library has never heard of works everywhere, as one class."""

from dataclasses import dataclass, replace

import matplotlib.pyplot as plt
import pytest

import spanbook
from spanbook import Combination, Distributed, Force
from spanbook.cases import kinds
from spanbook.cases.case import flattened
from spanbook.cases.loads import load_table
from spanbook.structures.loads import Load, Terms, key


@dataclass(frozen=True)
class Heap(Load):
    """A triangle of gravel over the whole length, with the shovel stuck in its top."""

    heap: float = key("Load at the top of the heap", "N/m")
    at: float = key("Position, from the left end", "m")

    def terms(self, length):
        slopes = [(0.0, self.at, 0.0, self.heap), (self.at, length, self.heap, 0.0)]
        return Terms(forces=[(self.at, 500.0)], ramps=slopes)


@pytest.mark.parametrize("kind", ["beam", "chain", "truss"])
def test_it_is_solved_patterned_and_drawn_like_its_parts(kind):
    starter = spanbook.read_case(kinds.example(kind)).structure
    combinations = [Combination("c", {"dead": 1.5}, ["dead"])]
    parts = [Force(500, 4.2), Distributed(0, 0, 4.2, 3e3), Distributed(3e3, 4.2, None, 0)]
    new, old = (
        spanbook.solve(replace(starter, loads=loads, combinations=combinations, vehicles=()))
        for loads in ([Heap(3e3, 4.2)], parts)
    )
    assert new.summary()["envelope"]["max_deflection"] > 0
    assert dict(flattened(new.summary())) == pytest.approx(dict(flattened(old.summary())))
    figures = new.sketch(), old.sketch(), spanbook.solve(starter).sketch()
    labels = [[text.get_text() for axes in each.axes for text in axes.texts] for each in figures]
    assert labels[0] == labels[1] != labels[2]
    plt.close("all")


def test_it_is_checked_and_read_from_a_case_file():
    table = load_table().model_validate({"heap": "3 kN/m", "at": "420 cm", "case": "gravel"})
    assert table.build() == Heap(3e3, 4.2, case="gravel")
    assert table.build().resultant(10)[0] == pytest.approx(15.5e3)
    with pytest.raises(spanbook.InputError, match="load 1: at = 4.2 m is off the span"):
        spanbook.Beam(length=4, E=1, I=1, ends=("fixed", "free"), loads=[table.build()])
