from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.figures.chain import diagrams, structure
from spanbook.structures.chain.examples import footbridges
from spanbook.structures.loads import Couple, Distributed, Force

BRIDGES = footbridges()
ARCH = BRIDGES["tied arch"]
MIXED = [Force(-2e4, 0), Couple(3e4, 15), Distributed(-1e3, 4, 20, 5e3)]
CHAINS = BRIDGES | {
    "self-anchored": replace(BRIDGES["suspension bridge"], anchorage="beam"),
    "crooked": replace(ARCH, rise=None, panels=4, ordinates=[3, 0, -1], loads=MIXED),
    "unloaded": replace(ARCH, panels=500, loads=[]),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("name", CHAINS)
def test_the_sketch_holds_every_node(name):
    chain = CHAINS[name]
    axes = structure(chain).axes[-1]
    heights = chain.layout.heights
    assert any(np.array_equal(line.get_ydata(), heights) for line in axes.lines)
    low, high = axes.get_ylim()
    assert low < heights.min() and heights.max() < high


@pytest.mark.parametrize("name", ["deck arch", "crooked", "unloaded"])
def test_the_diagrams_show_the_results_with_units(name):
    result = CHAINS[name].solve()
    figure = diagrams(result)
    figure.canvas.draw()
    peaks = result.max_moment / 1e3, result.max_shear / 1e3, result.max_deflection * 1e3
    for axes, peak in zip(figure.axes[:3], peaks, strict=True):
        assert np.abs(axes.lines[0].get_ydata()).max() == pytest.approx(peak, rel=1e-3)
    assert all("(" in axes.get_ylabel() for axes in figure.axes)


def test_an_array_of_designs_is_not_drawn():
    many = replace(ARCH, rise=[3, 4])
    with pytest.raises(InputError, match="single design"):
        structure(many)
    with pytest.raises(InputError, match="single design"):
        diagrams(many.solve())
