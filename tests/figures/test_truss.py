from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.figures import truss as draw
from spanbook.papers.truss_stand_ins import girder
from tests.structures.test_truss_envelope import trafficked


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize(
    "truss",
    [
        girder("warren", 20),
        replace(girder("cross", 20), support="cantilever", panels=1, force=-1e3),
        replace(girder("howe", 20), force=0),
        trafficked("warren", "cantilever", 3, "top"),
    ],
)
def test_diagrams_show_the_result(truss):
    result = truss.solve()
    elevation, _, sag, *_ = draw.diagrams(result).axes
    np.testing.assert_allclose(elevation.collections[0].get_array(), result.response.forces / 1e3)
    np.testing.assert_allclose(sag.lines[0].get_ydata(), 1e3 * result.response.deflections)


@pytest.mark.parametrize(("depth", "to_scale"), [(0.1, False), (1.25, True), (50, False)])
def test_sketch_says_when_it_is_not_to_scale(depth, to_scale):
    (axes,) = draw.structure(replace(girder("pratt", 20), depth=depth)).axes
    assert ("not to scale" not in axes.get_title()) == to_scale
    assert f"{depth:g} m" in [text.get_text() for text in axes.texts]


def test_sketch_shows_each_chord_s_loads_and_vehicles():
    (axes,) = draw.structure(trafficked("pratt", "simple", 2, "bottom")).axes
    top, bottom = (" ".join(text.get_text() for text in band.texts) for band in axes.child_axes)
    assert "kN/m" in top
    assert "lorry" in bottom
    assert "lorry" not in top


def test_an_array_of_designs_is_refused():
    with pytest.raises(InputError, match="one truss"):
        draw.structure(replace(girder("pratt", 20), depth=[1, 2]))
