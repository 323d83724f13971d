"""Load cases, patterns and vehicles on a chain."""

from dataclasses import replace

import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.peers import chain as pynite
from spanbook.structures.envelope import Combination, Vehicle
from spanbook.structures.loads import Distributed, Force
from tests.structures.test_chain import assert_close, chain, random_chain
from tests.structures.test_chain_loading import SECTIONS

TRUCK = Vehicle([6e4, 9e4], [3.3], case="truck")
FACTORS = {"dead": 1.35, "crowd": 1.5, "truck": 1.2}


def bridge(seed):
    return replace(
        random_chain(seed),
        loads=[Distributed(3e3), Distributed(5e3, case="crowd")],
        loads_before=[Force(2e4, 4.0)],
        prestress=5e4,
        own_weight=True,
        density=7850.0,
        vehicles=[TRUCK],
        combinations=[Combination("ultimate", FACTORS, ["crowd"])],
    )


def as_reported(model, worst):
    """The one loading that the envelope names, with its factors multiplied in."""
    loads = [Distributed(1.35 * 3e3), *(Distributed(7.5e3, *on) for on in worst.patterns["crowd"])]
    ((_, front, heading),) = worst.vehicles
    if front is not None:
        places = front, front + (-3.3 if heading == "right" else 3.3)
        axles = zip(TRUCK.axles, places, strict=True)
        loads += [
            Force(1.2 * size, np.clip(at, 0, model.span))
            for size, at in axles
            if -1e-9 < at < model.span + 1e-9
        ]
    heavier = {"loads_before": [Force(1.35 * 2e4, 4.0)], "density": 1.35 * 7850}
    return replace(model, loads=loads, vehicles=(), combinations=(), **heavier)


@pytest.mark.parametrize("seed", [1, 4, 10, 15])
def test_pynite_reaches_each_extreme_under_the_loading_that_is_reported(seed):
    model = bridge(seed)
    envelope = model.solve().envelope
    for name in ("moment", "deflection"):
        for worst in envelope.peaks(name):
            frame = pynite.solve(as_reported(model, worst))
            assert_close(
                worst.value,
                getattr(frame, name)(worst.at),
                1e-8,
                scale=abs(envelope.peak(name).value),
            )
    for name in ("reactions", "rod_forces", "post_forces"):
        worst = envelope.extremes(name)[seed % 2][-1]
        frame = pynite.solve(as_reported(model, worst))
        assert_close(worst.value, getattr(frame, name)[-1], 1e-8)


def test_no_sampled_loading_beats_the_envelope_and_the_best_comes_close():
    model = chain(
        points=[10], loads=[Distributed(5e3, case="crowd")], vehicles=[Vehicle([5e4], case="van")]
    )
    both = [Combination("both", {"crowd": 1, "van": 1}, ["crowd"])]
    result, x = replace(model, combinations=both).solve(), np.linspace(0, 30, 601)
    lines, found = result.moment_influence(x[:, None], x), result.summary()["envelope"]
    for key, signed in (("max_sagging", lines), ("max_hogging", -lines)):
        sampled = 5e4 * signed.max(1) + 5e3 * np.trapezoid(np.maximum(signed, 0), x)
        assert found[key] == pytest.approx(sampled.max(), rel=1e-4)
        at_post = found["points"][0]["max_moment" if signed is lines else "min_moment"]
        assert abs(at_post) == pytest.approx(sampled[200], rel=1e-4)
    assert found["max_thrust"] == pytest.approx(result.thrust + 5e4 * result.thrust_influence(15))
    assert found["min_thrust"] == pytest.approx(0, abs=1e-6)


def test_influence_lines_agree_with_the_closed_forms():
    result, x = chain(prestress=1e5).solve(), np.linspace(0, 30, 23)
    assert_close(result.influence_line("thrust")(x), result.thrust_influence(x))
    assert_close(result.influence_line("moment", 7.0)(x), result.moment_influence(7.0, x))


def test_a_combination_that_slackens_the_chain_is_named():
    loads = [Distributed(5e3), Distributed(-4e3, case="wind")]
    model = chain(type="suspension", loads=loads)
    gale, calm = (Combination("gale", {"dead": 1, "wind": wind}) for wind in (1.5, 1))
    said = " ".join(replace(model, combinations=[gale]).solve().warnings)
    assert "'gale'" in said and "rods in compression" in said and "bears down" in said
    assert "left end lifts" in said
    assert replace(model, combinations=[calm]).solve().warnings == ()
    tightened = replace(model, combinations=[gale], prestress=1e5).solve()
    assert "compression" not in " ".join(tightened.warnings)


def test_the_checks_and_warnings_see_the_vehicle():
    limits = {"strength": 235e6, "deflection_limit": 300}
    moving = chain(**SECTIONS | {"loads": []}, **limits, vehicles=[Vehicle([1e5])]).solve()
    parked = chain(**SECTIONS | {"loads": [Force(1e5, 6)]}, **limits).solve()
    assert moving.max_moment == 0
    assert moving.utilisation["buckling"] == pytest.approx(parked.utilisation["buckling"])
    assert all(
        moving.utilisation[key] >= used * (1 - 1e-9) for key, used in parked.utilisation.items()
    )
    figures = moving.summary()
    assert figures["envelope"]["max_rod_stress"] == pytest.approx(parked.stresses["max_rod_stress"])
    assert figures["max_rod_stress"] == 0
    arch = chain(anchorage="ground", loads=[], vehicles=[Vehicle([3e6])]).solve()
    assert "understates" in " ".join(arch.warnings)


def test_the_load_factor_leaves_the_prestress_alone():
    usual = SECTIONS | {"strength": 235e6, "prestress": 5e4}
    factored = chain(**usual, load_factor=1.5).solve()
    by_hand = chain(**usual | {"loads": [Distributed(1.5e4)]}).solve()
    assert factored.utilisation == pytest.approx(by_hand.utilisation)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"combinations": [Combination("a", {"snow": 1})]}, "unknown case 'snow'"),
        ({"vehicles": [TRUCK], "rise": [3, 4]}, "need a single design"),
        ({"vehicles": [TRUCK], "panels": 500}, "at most 400"),
        (
            {
                "loads_before": [Force(1, 1)],
                "combinations": [Combination("a", {"dead": 1}, ["dead"])],
            },
            "loads_before hold that case",
        ),
    ],
)
def test_contradictory_cases_are_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        chain(**changes).solve().summary()
