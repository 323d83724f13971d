"""The real girders under a deck, with point loads, sections, own weight and limits."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import spanbook
from spanbook import Force, Grid, InputError, Rectangle
from spanbook.cases.case import build_case, parse_toml
from spanbook.papers.grid import ROOF
from spanbook.peers.grid import pynite_frame, pynite_grid

roof = Grid(**ROOF)
floor = Grid(span_x=9, span_y=6, bays_x=3, bays_y=4, E=210e9, section="IPE 300", load=5e3)


@pytest.fixture(params=range(6))
def grid(request):
    random = np.random.default_rng(request.param)
    spans, bays = random.uniform(5, 20, 2), random.integers(2, 6, 2)
    crossings = random.integers(1, bays, (request.param % 4, 2)) * spans / bays
    return Grid(
        span_x=spans[0],
        span_y=spans[1],
        bays_x=bays[0],
        bays_y=bays[1],
        E=2e11,
        section_x=str(random.choice(["IPE 200", "IPE 500", "UPN 300"])),
        section_y=Rectangle(*random.uniform(0.05, 0.5, 2)),
        load=random.uniform(-2e3, 5e3),
        loads=[Force(random.normal(0, 1e5), tuple(at)) for at in crossings],
        own_weight=request.param % 3 > 0,
        density=7850,
    )


def assert_agree(ours, theirs, within=1e-8):
    assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())


def test_fields_and_reactions_agree_with_pynite(grid):
    result, frame = grid.solve(), pynite_frame(grid, deck=True)
    ours, theirs = [], []
    for name, member in frame.members.items():
        way, start, along = name[0], member.i_node, 0.37 * member.L()
        at = start.X + along * (way == "x"), start.Z + along * (way == "y")
        ours.append([result.deflection_at(*at), result.moment_at(*at), result.shear_at(*at)])
        sag, moment = -member.deflection("dy", along), -member.moment("Mz", along)
        theirs.append([sag, moment, member.shear("Fy", along)])
    for one, other in zip(np.transpose(ours), np.transpose(theirs), strict=True):
        assert_agree(one, other)
    forces = {name: node.RxnFY["Combo 1"] for name, node in frame.nodes.items()}
    on_x = [[forces[f"{i},{j}"] for j in range(1, grid.bays_y)] for i in (0, grid.bays_x)]
    on_y = [[forces[f"{i},{j}"] for i in range(1, grid.bays_x)] for j in (0, grid.bays_y)]
    assert_agree(result.deck.reactions_x, on_x)
    assert_agree(result.deck.reactions_y, on_y)
    assert_agree(result.discrete.deflection, pynite_grid(grid).deflection)


@pytest.mark.parametrize("G", [None, 2e9])
def test_peaks_are_the_largest_anywhere_and_are_reached(grid, G):
    deck = replace(grid, G=G).solve().deck
    for way, girders in deck.girders.items():
        shares = np.linspace(0, 1 - 2e-9, 2001)
        along = (np.arange(girders.way.bays)[:, None] + shares).reshape(-1, 1) * girders.way.bay
        points = (along, deck.y[1:-1]) if way == "x" else (deck.x[1:-1], along)
        for which, name in enumerate(("deflection", "moment", "shear")):
            peak = deck.peaks[f"{name}_{way}"]
            sampled = np.abs(deck.field(which, *points, way)).max()
            assert peak.size * (1 - 1e-6) < sampled <= peak.size * (1 + 1e-11)
            if name != "shear":
                assert abs(deck.field(which, *peak.at, way)) == pytest.approx(peak.size, rel=1e-10)


def timoshenko(way):
    """A simple beam's flexibility at its crossings and its sag under its line load, by hand."""
    span, x = way.span, np.arange(1, way.bays) * way.bay
    near, far = np.minimum.outer(x, x), span - np.maximum.outer(x, x)
    bending = (span**2 - near**2 - far**2) / (6 * way.stiffness)
    flexibility = near * far / span * (bending + way.shear_flexibility)
    bending = (span**2 + span * x - x**2) / (12 * way.stiffness)
    return flexibility, way.line_load * x * (span - x) / 2 * (bending + way.shear_flexibility)


def test_shear_strain_agrees_with_the_force_method(grid):
    sheared = replace(grid, G=2e9, loads=())
    (along_x, sag_x), (along_y, sag_y) = map(timoshenko, sheared.ways.values())
    girders, cross_beams = (
        np.kron(along_x, np.eye(sag_y.size)),
        np.kron(np.eye(sag_x.size), along_y),
    )
    props = np.linalg.solve(girders + cross_beams, np.subtract.outer(sag_x, sag_y).ravel())
    by_hand = (cross_beams @ props).reshape(sag_x.size, -1) + sag_y
    assert_agree(sheared.solve().deck.deflection[1:-1, 1:-1], by_hand, 1e-10)


def test_a_lone_girder_with_shear_strain_matches_timoshenko():
    lone = replace(floor, section=None, section_x=(0.2, 0.6), I_y=1e-20, G=1e9, shear_area_y=1.0)
    line_load, inertia, area = 5e3 * 1.5, 0.2 * 0.6**3 / 12, 5 / 6 * 0.2 * 0.6
    by_hand = line_load * (5 * 9**4 / (384 * 210e9 * inertia) + 9**2 / (8 * 1e9 * area))
    assert lone.solve().max_deflection == pytest.approx(by_hand)


def test_a_large_grid_keeps_its_balance():
    large = replace(roof, bays_x=400, bays_y=300, loads=[Force(1e6, (7.5, 12))])
    deck, carried = large.solve().deck, 5e3 * 30 * (24 - large.bay_y) + 1e6
    assert deck.reactions_x.sum() + deck.reactions_y.sum() == pytest.approx(carried, rel=1e-10)


def test_own_weight_reaches_the_walls_and_the_series():
    heavy = replace(floor, load=0, own_weight=True).solve()
    per_metre = 42.25 * 9.80665
    total = heavy.deck.reactions_x.sum() + heavy.deck.reactions_y.sum()
    assert total == pytest.approx(per_metre * (3 * 9 + 2 * 6))
    smeared = replace(floor, load=per_metre * (1 / 1.5 + 1 / 3)).solve().series.summary()
    assert heavy.series.summary()["max_moment_y"] == pytest.approx(smeared["max_moment_y"])


def test_utilisations_take_the_worse_way_and_each_girders_own_span():
    result = replace(floor, strength=235e6, deflection_limit=250, load_factor=1.5).solve()
    deck, used = result.summary()["deck"], result.summary()["utilisation"]
    assert deck["max_moment_y"] > deck["max_moment_x"]
    assert used["strength"] == pytest.approx(1.5 * deck["max_moment_y"] / 557.2e-6 / 235e6)
    web = 0.85 * (0.3 - 0.0107) * 0.0071
    assert used["shear"] == pytest.approx(1.5 * result.max_shear / web * 3**0.5 / 235e6)
    assert used["deflection"] == pytest.approx(result.deflection_at(3, 3) / (6 / 250))
    assert not any("No limit" in line for line in result.not_checked)


def test_one_section_is_not_enough_to_pass():
    result = replace(roof, I_x=None, section_x="IPE 600", strength=235e6).solve()
    assert result.summary()["passes"] is None
    assert "The strength check leaves out the girders along y." in result.not_checked


def test_a_new_section_replaces_the_old_ones_stiffness():
    assert replace(floor, section_y="IPE 400").I_y == pytest.approx(23140e-8)


def test_warns_of_large_deflections_and_of_uplift():
    assert "too large for linear theory" in replace(roof, E=210e6).solve().warnings[0]
    hoist = replace(roof, load=0, span_y=120, bays_y=40, loads=[Force(1e5, (15, 60))]).solve()
    assert "along x pulls down" in hoist.warnings[0]
    assert "series" not in hoist.summary()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"section_x": "IPE 300"}, "I_x = 653100 cm⁴ contradicts the section IPE 300"),
        ({"I_y": None}, "I_y is missing"),
        ({"load": None}, "load is missing"),
        ({"own_weight": True}, "own_weight needs section_x"),
        ({"loads": [Force(1, (14, 12))]}, "load 1: x = 14 m is not at a crossing.* at 15 m"),
        ({"loads": [Force(1, (15, 24))]}, "load 1: y = 24 m is not at a crossing.* at 21 m"),
        ({"loads": [Force(1, 15)]}, "at must be two lengths"),
        ({"loads": [spanbook.Distributed(1)]}, "must be a Force"),
    ],
)
def test_contradictory_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(roof, **change)


def test_a_point_off_the_girders_is_refused():
    with pytest.raises(InputError, match="no girder passes through x = 1 m, y = 1 m"):
        roof.solve().deflection_at([5, 1], 1)
    with pytest.raises(InputError, match="no girder along y"):
        roof.solve().moment_at(1, 3, along="y")


def test_a_case_file_with_every_feature_solves_and_draws():
    text = """
        kind = "grid"
        span_x = "21.8 m"
        span_y = "6 m"
        bays_x = 3
        bays_y = 2
        E = "210 GPa"
        section_x = "ipe300"
        section_y = { name = "$plate^", mass = "90 kg/m", I = "5e4 cm^4", W = "2000 cm^3" }
        own_weight = true
        strength = "235 MPa"
        loads = [{ force = "50 kN", at = ["7.27 m", "3 m"] }]
    """
    solution = spanbook.solve(build_case(parse_toml(text)))
    assert solution.structure.loads[0].at == pytest.approx((21.8 / 3, 3))
    assert list(solution.summary())[:2] == ["kind", "deck"]
    assert "Passes strength, shear at load factor 1" in solution.as_text()
    assert "No limit is checked for deflection." in solution.not_checked
    assert "The shear check leaves out the girders along y." in solution.not_checked
    sketch = solution.sketch()
    sketch.canvas.draw()
    assert "50 kN" in [label.get_text() for label in sketch.axes[0].texts]
    drawn = solution.diagrams().axes[3].lines[0].get_ydata()
    assert drawn.max() == pytest.approx(solution.result.deck.peaks["moment_y"].size / 1e3)
