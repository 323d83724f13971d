from functools import partial

import numpy as np
import pytest

from spanbook.formulas import ridge as formulas
from spanbook.papers import ridge as paper
from spanbook.papers import ridge_models as tables
from spanbook.structures.beam import Beam
from spanbook.structures.loads import Distributed

FIXED = partial(formulas.fixed_patch, intensity=1, stiffness=1)
PINNED = partial(formulas.pinned_patch, intensity=1, stiffness=1)
ALL = np.ones((6, 7), bool)


@pytest.fixture
def invented_table(monkeypatch):
    """Table II as the beam solver gives it for pinned ends, with 400 N rafters and E = 10 GPa."""
    span, rafters = 5.03, 5.03 * (np.arange(11) + 0.5) / 11

    def sag(area, inertia, feet):
        apart, lift = feet * paper.FOOT + 0.0762, (11 * 400 + 8000 * area * span) / 2 / 0.0762
        loads = [Distributed(8000 * area)]
        loads += [Distributed(400 / 0.0508, x - 0.0254, x + 0.0254) for x in rafters]
        posts = (span + np.array([-apart, apart])) / 2
        loads += [Distributed(-lift, x - 0.0381, x + 0.0381) for x in posts]
        beam = Beam(length=span, E=1e10, I=inertia, ends=("pinned", "pinned"), loads=loads)
        return f"{abs(beam.solve().deflection(span / 2)):.9f}"

    sections = zip(tables.AREAS.flat, tables.INERTIAS.flat, strict=True)
    rows = [[sag(*each, s) for s in paper.BUILDINGS["cabana"].spacings] for each in sections]
    monkeypatch.setitem(paper.DEFLECTIONS, "cabana", rows)


@pytest.mark.parametrize("free_posts", [False, True])
def test_the_fit_recovers_a_known_model(invented_table, free_posts):
    fit = tables.fit("cabana", tables.Model(PINNED, midspan=True), ALL, free_posts=free_posts)
    found = (fit.rafter_over_E, fit.weight_over_E, fit.offset, fit.share)
    assert found == pytest.approx((4e-8, 8e-7, 0.0762, 1), rel=1e-3)
    assert fit.layout == "half a bay in"
    assert fit.error < 1e-5


def test_the_fit_rejects_a_wrong_model(invented_table):
    assert tables.fit("cabana", tables.Model(FIXED, midspan=True), ALL).error > 0.05


def test_smoothing_restores_a_cell_that_it_was_not_shown(invented_table):
    sound = ALL.copy()
    sound[2, 5] = False
    expected = tables.printed("cabana")[0][2, 5]
    assert tables.smoothed("cabana", sound)[2, 5] == pytest.approx(expected, rel=0.01)


def test_posts_as_supports_match_the_solver():
    model = tables.Model(FIXED, midspan=True, supports=True)
    _, own_weight = model.responses("lobby", "a bay in", 0.0, 1.0)
    posts = 5.005 + 7.5 * paper.FOOT * (np.arange(4) - 1.5)
    ends, loads = ("fixed", "fixed"), [Distributed(1)]
    beam = Beam(length=10.01, E=1, I=1, ends=ends, supports=posts, loads=loads)
    # The model spreads each post over 3 in, and the solver does not.
    assert own_weight[0, 0] == pytest.approx(beam.solve().deflection(5.005), rel=0.01)


def test_a_row_of_a_known_beam_gives_back_its_post_force_and_offset():
    span, inertia = 2.54, tables.INERTIAS[5, 0]

    def sag(feet):
        posts = (span + np.array([-1, 1]) * (feet * paper.FOOT + 0.1)) / 2
        lifts = [Distributed(-2000 / 0.0762, x - 0.0381, x + 0.0381) for x in posts]
        ends, loads = ("pinned", "pinned"), [Distributed(800), *lifts]
        return Beam(length=span, E=1e10, I=inertia, ends=ends, loads=loads).solve().deflection(1.27)

    row = np.array([sag(feet) for feet in paper.BUILDINGS["summer house"].spacings])
    shown = np.where(np.arange(6) == 3, np.nan, row)
    force, offset, found = tables.fit_row(
        tables.Model(PINNED, midspan=True), "summer house", 5, shown
    )
    assert (1e10 * force, offset, found[3]) == pytest.approx((2000, 0.1, row[3]), rel=1e-4)
