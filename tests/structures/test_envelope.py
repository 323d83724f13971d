from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from spanbook import (
    Beam,
    Combination,
    Curvature,
    Distributed,
    Force,
    InputError,
    Settlement,
    Spring,
    Vehicle,
)
from spanbook.structures.beam import fields
from spanbook.structures.envelope import Envelope, actions
from spanbook.structures.loads import loads_of, terms_of
from spanbook.structures.terms import Terms
from tests.structures.random_beams import mixed_beam

FIELDS = ("moment", "shear", "deflection")
SPAN = Beam(length=10, E=2e11, I=1e-3, ends=("pinned", "pinned"), loads=[Distributed(1e3)])


def crossed_beam(seed):
    beam, rng = mixed_beam(seed), np.random.default_rng(seed)
    count = rng.integers(1, 6)
    lorry = Vehicle(rng.uniform(1e4, 5e4, count), rng.uniform(0.5, 5, count - 1), case="lorry")
    combinations = [
        Combination("heavy", {"dead": 1.35, "live": 1.5, "lorry": 1.2}, ["live"]),
        Combination("reversed", {"dead": 0.9, "live": -2.0, "lorry": 1.4}, ["dead", "live"]),
    ]
    return replace(beam, vehicles=[lorry], combinations=combinations)


def arranged(beam, name, patterns, vehicles, nudge=0.0):
    """The beam under one arrangement of a combination, as plain loads."""
    (factors,) = [each.factors for each in beam.combinations if each.name == name]
    loads = []
    for case in ("dead", "live"):
        terms = terms_of([load for load in beam.loads if load.case == case], beam.length)
        parts = [terms.within(*each) for each in patterns.get(case, [(0, beam.length)])]
        scaled = [
            [(*term[:places], *np.multiply(term[places:], factors[case])) for term in kind]
            for kind, places in zip(Terms.joined(parts), (1, 1, 2, 2), strict=True)
        ]
        loads += loads_of(Terms(*scaled))
    for vehicle, (case, front, heading) in zip(beam.vehicles, vehicles, strict=True):
        if heading:
            behind = np.cumsum([0, *vehicle.spacings]) * (1 if heading == "right" else -1)
            axles = zip(vehicle.axles, front + nudge - behind, strict=True)
            loads += [Force(factors[case] * f, x) for f, x in axles if 0 <= x <= beam.length]
    return replace(beam, loads=loads, vehicles=(), combinations=()).solve()


@pytest.mark.parametrize("seed", range(5))
def test_each_peak_is_reached_by_the_loading_that_it_names(seed):
    beam = crossed_beam(seed)
    envelope = beam.solve().envelope

    def solved(worst):
        # An axle may stand just beside a jump.
        how = worst.combination, worst.patterns, worst.vehicles
        return [arranged(beam, *how, nudge) for nudge in (-2e-9, 2e-9)]

    for name in FIELDS:
        low, high = envelope.peaks(name)
        near = 1e-8 * (high.value - low.value)
        assert min(getattr(r, name).minimum().value for r in solved(low)) == pytest.approx(
            low.value, abs=near
        )
        assert max(getattr(r, name).maximum().value for r in solved(high)) == pytest.approx(
            high.value, abs=near
        )
        _, lowest, highest = envelope.sample(name, 1000)
        assert low.value - near / 100 <= lowest.min() and highest.max() <= high.value + near / 100
    for place, pair in enumerate(zip(*envelope.extremes("reactions"), strict=True)):
        for worst, pick in zip(pair, (min, max), strict=True):
            reached = pick(result.reactions[place] for result in solved(worst))
            assert reached == pytest.approx(worst.value, rel=1e-8, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_no_arrangement_passes_the_envelope(seed):
    beam, rng = crossed_beam(seed), np.random.default_rng(seed)
    envelope, x = beam.solve().envelope, rng.uniform(0, beam.length, 30)
    bounds = {name: envelope.bounds(name, x) for name in FIELDS}
    for each in beam.combinations * 20:
        spans = list(pairwise(beam.span_edges))
        patterns = {case: [s for s in spans if rng.random() < 0.5] for case in each.patterned}
        lorry = ("lorry", rng.uniform(-5, beam.length + 5), rng.choice(["left", "right"]))
        result = arranged(beam, each.name, patterns, [lorry])
        for name, (low, high) in bounds.items():
            values, slack = getattr(result, name)(x), 1e-10 * (high - low).max()
            assert (low - slack <= values).all() and (values <= high + slack).all()


@pytest.mark.parametrize("seed", range(6))
def test_patterns_equal_the_worst_of_all_subsets_of_spans(seed):
    combination = Combination("c", {"dead": 1.35, "live": 1.5}, ["live"])
    beam = replace(mixed_beam(seed), combinations=[combination])
    spans = list(pairwise(beam.span_edges))
    results = [
        arranged(beam, "c", {"live": [s for s, on in zip(spans, chosen, strict=True) if on]}, [])
        for chosen in product((False, True), repeat=len(spans))
    ]
    summary = beam.solve().summary()["envelope"]
    for key in ("max_sagging", "max_hogging", "max_shear", "max_deflection"):
        assert summary[key] == pytest.approx(max(getattr(r, key) for r in results), rel=1e-9)
    reactions = np.array([result.reactions for result in results])
    assert summary["max_reactions"] == pytest.approx(reactions.max(0), rel=1e-9, abs=1e-6)
    assert summary["min_reactions"] == pytest.approx(reactions.min(0), rel=1e-9, abs=1e-6)


@pytest.mark.parametrize("stiffness", [None, 1e6])
def test_distant_spans_share_a_solution_only_if_that_changes_nothing(stiffness, monkeypatch):
    inner = np.cumsum(np.random.default_rng(0).uniform(1, 3, 60))
    held = {"springs": [Spring(stiffness, x) for x in inner]} if stiffness else {"supports": inner}
    long = {"length": inner[-1] + 1, "combinations": [Combination("c", {"dead": 1}, ["dead"])]}
    beam = replace(SPAN, **held, **long)
    shared = beam.solve().envelope.summary()
    monkeypatch.setattr(actions, "_FAR_APART", 100)
    apart = beam.solve().envelope.summary()
    for key in ("max_sagging", "max_deflection", "max_reactions", "min_reactions"):
        assert shared[key] == pytest.approx(apart[key], rel=1e-10)
    for key in ("max_reactions", "min_reactions"):
        assert shared["governing"][key] == apart["governing"][key]


def test_patterns_take_few_solutions_however_many_spans(monkeypatch):
    calls, solve = [], fields.solve
    monkeypatch.setattr(fields, "solve", lambda *given: calls.append(1) or solve(*given))
    long = {"length": 1200, "supports": range(10, 1200, 10), "loads": [Distributed(1e3)]}
    beam = replace(SPAN, **long, combinations=[Combination("c", {"dead": 1}, ["dead"])])
    worst = beam.solve().envelope.governing["max_sagging"]
    assert len(calls) == 51
    assert worst.patterns["dead"][:2] == [(0, 10), (20, 30)]


@pytest.mark.parametrize("seed", range(8))
def test_an_influence_line_is_the_effect_of_a_unit_force(seed):
    beam = mixed_beam(seed)
    result, x = beam.solve(), 0.43 * beam.length
    for at in beam.length * np.array([0.01, 0.425, 0.44, 0.81]):
        unit = replace(beam, loads=[Force(1, at)], settlements=()).solve()
        assert result.influence_line("reactions", index=0)(at) == pytest.approx(unit.reactions[0])
        for name in FIELDS:
            near = pytest.approx(getattr(unit, name)(x), abs=1e-9 * getattr(unit, f"max_{name}"))
            assert result.influence_line(name, x)(at) == near


def test_the_two_sides_of_a_support_have_their_own_lines():
    result = replace(SPAN, supports=[5]).solve()
    assert result.influence_line("shear", 5, side="left")(5, "left") == pytest.approx(-1)
    assert result.influence_line("shear", 5)(5) == pytest.approx(1)


def test_a_pattern_on_any_part_of_the_length():
    linear = replace(fields.linear(SPAN), spans=None)
    loads = [Distributed(0, 0, 10, 6), Force(5, 2), Force(-5, 8)]
    envelope = Envelope(linear, loads, (), [Combination("c", {"dead": 1}, ["dead"])])
    # At x = 4, the load 0.6 t acts on -t/10 to the left and on 1 - t/10 to the right.
    low, high = envelope.bounds("shear", 4.0)
    assert (low, high) == pytest.approx((-0.02 * 4**3 - 1 - 1, 0.3 * 84 - 0.02 * 936))
    assert envelope.peaks("moment")[1].patterns == {"dead": [(0, 10)]}
    with pytest.raises(InputError, match="holds a curvature"):
        replace(envelope, loads=[Curvature(1)]).summary()


@pytest.mark.parametrize(("gap", "expected"), [(2, 18**2 / 80), (6, 2.5), (30, 2.5)])
def test_two_axles_on_a_simple_span(gap, expected):
    beam = replace(SPAN, loads=[], vehicles=[Vehicle([1, 1], [gap])])
    summary = beam.solve().summary()["envelope"]
    assert summary["max_sagging"] == pytest.approx(expected, rel=1e-11)
    assert (summary["max_hogging"], summary["min_reactions"]) == (
        0,
        pytest.approx([0, 0], abs=1e-9),
    )


def test_the_leftmost_of_two_equal_peaks_is_named():
    envelope = replace(SPAN, loads=[], vehicles=[Vehicle([1, 1], [2])]).solve().envelope
    assert envelope.governing["max_sagging"].at == pytest.approx(4.5, abs=1e-4)


def test_a_vehicle_that_bends_the_beam_too_far_is_warned_of():
    (warning,) = replace(SPAN, vehicles=[Vehicle([1e7])]).solve().warnings
    assert "too much for a theory of small deflections" in warning


def test_axles_that_just_fit_count_together():
    beam = replace(SPAN, length=0.3, ends=("fixed", "free"), loads=[])
    result = replace(beam, vehicles=[Vehicle([1, 1, 1], [0.1, 0.2])]).solve()
    assert result.envelope.summary()["max_reactions"] == pytest.approx([3])


@pytest.mark.parametrize(("case", "factor"), [(None, 1), ("dead", 2), ("soil", 0)])
def test_a_settlement_is_factored_only_if_it_has_a_case(case, factor):
    beam = replace(
        SPAN, supports=[5], loads=[Force(0, 1)], settlements=[Settlement(5, 0.01, case=case)]
    )
    result = replace(beam, combinations=[Combination("c", {"dead": 2})]).solve()
    assert result.envelope.summary()["max_sagging"] == pytest.approx(factor * result.max_sagging)
    assert any("'soil' is in no combination" in w for w in result.warnings) == (case == "soil")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"combinations": [Combination("c", {"snow": 1})]},
            "factors names the unknown case 'snow'",
        ),
        ({"combinations": [Combination("c", {"dead": 1}, ["x"])]}, "patterned names the unknown"),
        ({"combinations": [Combination("c", {"dead": 1}, "dead")]}, "patterned must be a list"),
        ({"combinations": [Combination("c", {})]}, "factors must be a table"),
        ({"combinations": [Combination("c", {"dead": "1"})]}, "factor of 'dead' must be a plain"),
        ({"combinations": [Combination("c", {"dead": 1})] * 2}, "two have the name 'c'"),
        ({"combinations": [None] * 101}, "at most 100 entries"),
        (
            {
                "vehicles": [Vehicle([1])],
                "combinations": [Combination("c", {"vehicle": 1}, ["dead"])],
            },
            "'dead' is patterned but has no factor",
        ),
        ({"vehicles": [Vehicle([])]}, "vehicle 1: axles must hold at least one"),
        ({"vehicles": [Vehicle([1, 1])]}, "spacings must have one entry fewer"),
        ({"vehicles": [Vehicle([1, 1], [0])]}, "spacings must be positive"),
        ({"vehicles": [Vehicle([1] * 51, [1] * 50)]}, "axles may have at most 50"),
        ({"vehicles": [Vehicle([1])], "supports": np.arange(1, 401) / 50}, "at most 400 stretches"),
        ({"vehicles": [Vehicle([1])], "supports": [5, 5 + 1e-10]}, "near 5 m are too close"),
        ({"loads": [Force(1, 1, case=" ")]}, "load 1: case must be a name"),
    ],
)
def test_bad_cases_are_named(change, message):
    with pytest.raises(InputError, match=message):
        replace(SPAN, **change).solve().summary()
