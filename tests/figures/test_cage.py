"""Drawings of a cage."""

import matplotlib.pyplot as plt
import pytest

from spanbook.figures import cage as draw
from spanbook.structures.cage import Cage, Section

FLOOR = dict(length=5, width=4, load=5e3, girder_spacings=1.5, cell_areas=1.2)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def test_the_plan_shows_every_beam_in_the_bill():
    result = Cage(**FLOOR, shapes="right-triangle").solve()
    plan = draw.diagrams(result).axes[-1]
    drawn = sorted(len(lines.get_segments()) for lines in plan.collections)
    assert drawn == sorted(members.count for members in result.best.members.values())


def test_a_failure_is_marked_and_a_section_name_stays_text():
    weak = Section(name=r"$\broken{$", mass=5, I=1e-7, W=1e-5)
    figure = draw.diagrams(Cage(**FLOOR, girder_sections=weak).solve())
    figure.canvas.draw()
    assert figure.axes[-1].get_title().startswith("FAILS")
    assert weak.name in figure.axes[-1].get_legend().get_texts()[0].get_text()


def test_the_sketch_has_a_sample_of_each_shape():
    cage = Cage(**FLOOR)
    assert len(draw.structure(cage).axes[1].patches) == len(cage.shapes)
