"""Each explorer against the library, at the ends of every control and at seeded settings.

A module in `explorers/`, named after its explorer, holds the library's side: `PAGE`, and
`library(values, drawn)`. `values` has each control's symbol by name, and `drawn` the marks' points.
It returns what the library gives for every read-out, and for marks as `name`, `name.x` or `name.y`;
or None where the library refuses the setting.
"""

import importlib
import random
from pathlib import Path

import numpy as np
import pytest

from tests.browser.reader import ExplorerOnPage

NAMES = sorted(path.stem for path in Path(__file__).with_name("explorers").glob("*.py"))
TOLERANCE = 1e-9


def settings(stops):
    yield {}
    draw = random.Random(0)
    for name, positions in stops.items():
        for end in positions if len(positions) <= 4 else (positions[0], positions[-1]):
            yield {other: draw.choice(each) for other, each in stops.items()} | {name: end}


def part(state, key):
    name, _, coordinate = key.partition(".")
    return state[name][..., "xy".index(coordinate)] if coordinate else state[name]


@pytest.mark.parametrize("name", NAMES)
def test_explorer_agrees_with_the_library(reader, name):
    side = importlib.import_module(f"tests.browser.explorers.{name}")
    compared, tried = [], 0
    page = reader.open(side.PAGE, maths=False)
    explorer = ExplorerOnPage(page, name)
    assert explorer.values() == pytest.approx(explorer.declared_start())
    for positions in settings(explorer.stops()):
        explorer.set(positions)
        values, state, tried = explorer.values(), explorer.state(), tried + 1
        drawn = {key: points for key, points in state.items() if points.ndim}
        if (expected := side.library(values, drawn)) is not None:
            assert state.keys() - drawn.keys() <= expected.keys(), "a read-out is not compared"
            compared += [(key, values, part(state, key), expected[key]) for key in expected]
        else:
            compared.append(None)
    assert not page.faults
    assert compared.count(None) <= tried / 2, "the library refuses most settings"
    compared = list(filter(None, compared))
    assert any(shown.ndim and shown.size for _, _, shown, _ in compared), "no drawing is compared"

    sizes = [np.abs(np.nan_to_num(expected)).max(initial=0) for *_, expected in compared]
    for (key, values, shown, expected), size in zip(compared, sizes, strict=True):
        # Where a quantity passes through nought, its size at other settings gives the scale.
        usual = np.median([s for s, row in zip(sizes, compared, strict=True) if row[0] == key])
        np.testing.assert_allclose(
            shown,
            np.reshape(expected, shown.shape),
            rtol=0,
            atol=TOLERANCE * max(size, 1e-3 * usual),
            err_msg=f"{key} at {values}",
        )
