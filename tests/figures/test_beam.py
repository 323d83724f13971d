from dataclasses import replace

import matplotlib.pyplot as plt
import pytest

from spanbook.figures import beam as draw
from spanbook.figures import ridge as draw_ridge
from spanbook.papers import ridge as paper
from spanbook.structures.beam import Beam, Spring
from spanbook.structures.loads import Couple, Distributed, Force
from spanbook.structures.ridge import Ridge

MIXED = Beam(
    length=6,
    E=2e11,
    I=1e-4,
    ends=("fixed", "free"),
    hinges=[2],
    springs=[Spring(1e6, 5)],
    loads=[Force(-2e3, 1), Couple(3e3, 1), Distributed(-4e3, 2, 6, 1e3)],
)
CROWDED = replace(
    MIXED, length=500, supports=range(6, 500), loads=[Force(1, x + 0.5) for x in range(500)]
)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def labels(figure):
    return {text.get_text() for text in figure.axes[0].texts}


def test_the_sketch_names_the_loads_and_spans():
    expected = {"2 kN, 3 kN·m", "-4 to 1 kN/m", "2 m", "3 m", "1 m", "6 m"}
    assert expected <= labels(draw.structure(MIXED))


def test_many_equal_patches_of_load_get_one_label():
    patches = [Distributed(1e3, x / 10, x / 10 + 0.05) for x in range(60)]
    texts = draw.structure(replace(MIXED, loads=patches)).axes[0].texts
    assert [text.get_text() for text in texts].count("1 kN/m") == 1


def test_a_crowded_sketch_stays_legible():
    assert labels(draw.structure(CROWDED)) - {""} == {"500 m"}


@pytest.mark.parametrize("beam", [MIXED, CROWDED, replace(MIXED, loads=[])])
def test_the_diagrams_mark_the_exact_peaks(beam):
    result = beam.solve()
    peaks = (result.max_shear / 1e3, result.max_moment / 1e3, result.max_deflection * 1e3)
    for axes, peak in zip(draw.diagrams(result).axes, peaks, strict=True):
        (marker,) = [line for line in axes.lines if line.get_marker() == "o"]
        assert abs(marker.get_ydata()[0]) == pytest.approx(peak)


def test_a_ridge_shows_a_spacing_only_when_it_is_known():
    ridge = Ridge(**paper.roof("lobby"))
    assert "spacing, to be found" in labels(draw_ridge.structure(ridge))
    fixed = replace(ridge, spacing_min=2.4384, spacing_max=2.4384)
    assert "2.438 m (8 ft)" in labels(draw_ridge.structure(fixed))
