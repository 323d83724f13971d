"""Combinations, patterns, vehicles and influence lines on a truss."""

from dataclasses import replace

import numpy as np
import pytest

import spanbook
from spanbook import Distributed, Force
from spanbook.errors import InputError
from spanbook.peers import truss as pynite
from spanbook.structures.envelope import Combination, Vehicle
from tests.structures.test_truss import assert_close, random_truss
from tests.structures.test_truss_loads import king_post, mixed


def trafficked(web, support, seed, chord):
    truss = mixed(web, support, seed, panels=3, force=2e3)
    return replace(
        truss,
        loads=[*truss.loads, Distributed(5e3, case="crowd", chord=chord)],
        vehicles=[Vehicle([30e3, 70e3], [truss.span / 3.3], case="lorry", chord=chord)],
        combinations=[Combination("ULS", {"dead": 1.35, "crowd": 1.5, "lorry": 1.4}, ["crowd"])],
    )


@pytest.mark.parametrize(
    ("web", "support", "seed", "chord"),
    [
        ("warren", "simple", 2, "top"),
        ("cross", "simple", 4, "bottom"),
        ("pratt", "cantilever", 3, "top"),
    ],
)
def test_each_member_s_extremes_follow_from_pynite_s_influence_lines(web, support, seed, chord):
    truss = trafficked(web, support, seed, chord)
    members, nodes = truss.members, truss.nodes(chord)[:, 0]

    def forces(**loading):
        solved = pynite.loaded(replace(truss, vehicles=(), combinations=(), **loading))
        return np.array(list(map(solved.force, members.starts, members.ends)))

    dead = forces(loads=truss.loads[:-1])
    alone = {"force": None, "own_weight": False}
    lines = np.transpose([forces(loads=[Force(1, x, chord=chord)], **alone) for x in nodes])
    # A straight-sided line is worst with an axle on a node, or just off an end.
    gap = truss.vehicles[0].spacings[0]
    fronts = np.add.outer(np.r_[nodes, -1e-11, truss.span + 1e-11], [0, gap, -gap]).ravel()
    ours = truss.solve()
    summary = ours.summary()["envelope"]
    for sign, key in ((1, "max_forces"), (-1, "min_forces")):
        expected = []
        for line, fixed in zip(sign * lines, sign * dead, strict=True):
            front, *rears = (np.interp(fronts + s, nodes, line, 0, 0) for s in (0, gap, -gap))
            lorry = max(0, np.max(30e3 * front + 70e3 * np.array(rears)))
            heights = np.maximum(line, 0)
            covered = (heights[1:] + heights[:-1]) / (abs(line[1:]) + abs(line[:-1]) + 1e-300)
            crowd = 5e3 * np.sum((heights[1:] + heights[:-1]) / 2 * covered * np.diff(nodes))
            expected.append(sign * (1.35 * fixed + 1.5 * crowd + 1.4 * lorry))
        assert_close(summary[key], expected, 1e-8)
    assert_close(ours.influence_line("forces", index=1, chord=chord)(nodes), lines[1], 1e-8)


def test_a_pratt_diagonal_under_a_crowd_by_hand():
    """Its influence line changes sign at 16/3 m, with ordinates of -1/4 and 1/2 in shear."""
    crowd = {"loads": [Distributed(3e3, case="crowd")], "force": None}
    truss = random_truss(span=16, depth=3, panels=4, **crowd)
    result = replace(truss, combinations=[Combination("C", {"crowd": 1}, ["crowd"])]).solve()
    low, high = (side[9] for side in result.envelope.extremes("forces"))
    assert (low.value, high.value) == pytest.approx((-2e3 * 5 / 3, 8e3 * 5 / 3))
    assert_close(high.patterns["crowd"], [(16 / 3, 16)])
    summary = result.summary()["envelope"]
    assert (summary["max_sagging"], summary["max_shear"]) == pytest.approx((96e3, 18e3))
    assert summary["max_reactions"] == pytest.approx([24e3, 24e3])


def test_a_cantilever_s_envelope_has_the_moment_at_the_wall():
    truss = random_truss("howe", "cantilever", span=10, force=None, vehicles=[Vehicle([2e3])])
    summary = truss.solve().summary()["envelope"]
    tip = replace(truss, force=2e3, vehicles=()).solve()
    assert summary["max_hogging"] == pytest.approx(20e3)
    assert summary["max_deflection"] == pytest.approx(tip.max_deflection)


def test_strength_takes_the_factors_and_deflection_does_not():
    plain = king_post(strength=10e6, deflection_limit=250)
    factored = replace(plain, combinations=[Combination("ULS", {"dead": 1.35})]).solve()
    ratios = {key: factored.utilisation[key] / u for key, u in plain.solve().utilisation.items()}
    assert ratios == pytest.approx({"strength": 1.35, "deflection": 1, "buckling": 1.35})


def test_uplift_in_one_combination_is_warned_of():
    loads = [Force(1e3, 4), Distributed(-1e3, case="wind", chord="top"), Force(9e3, 4, case="snow")]
    storm = Combination("storm", {"dead": 1, "wind": 1})
    (together,) = king_post(loads=loads).solve().warnings
    assert "one may relieve another" in together
    warnings = " ".join(king_post(loads=loads, combinations=[storm]).solve().warnings)
    assert "support pulls down" in warnings
    assert "'snow' is in no combination" in warnings


def test_the_summary_says_what_governs():
    text = spanbook.solve(trafficked("pratt", "simple", 1, "bottom")).as_text()
    assert "Envelope: member forces" in text
    assert "lorry heading" in text


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"combinations": [Combination("C", {"snow": 1})]}, "unknown case 'snow'"),
        ({"vehicles": [Vehicle([1])], "depth": [2, 3]}, "for one truss"),
        ({"vehicles": [Vehicle([1])], "panels": 402}, "at most 400"),
    ],
)
def test_contradictions_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        king_post(**changes).solve().summary()
