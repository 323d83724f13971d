import dataclasses
import decimal
import itertools

import numpy as np
import pytest

from spanbook.errors import InputError, MechanismError
from spanbook.peers import beam as peers
from spanbook.structures.beam import Beam, Spring
from spanbook.structures.beam.model import ENDS
from spanbook.structures.loads import Couple, Distributed, Force

FIELDS = ("deflection", "slope", "moment", "shear")


def unit_beam(*loads, ends=("pinned", "pinned"), length=1.0, **more):
    return Beam(length=length, E=1.0, I=1.0, ends=ends, loads=loads, **more)


def random_beam(seed, springs=True, most=4):
    """Points come from a coarse grid, so loads often stand on supports, hinges and ends."""
    rng = np.random.default_rng(seed)
    length = rng.uniform(2, 20)
    grid = np.linspace(0, length, 13)
    while True:
        inner = rng.permutation(grid[1:-1])
        rigid, elastic = rng.integers(most), rng.integers(3) * springs
        loads = [Force(1e4 * rng.normal(), rng.choice(grid)), Force(5e3, rng.uniform(0, length))]
        loads.append(Couple(1e4 * rng.normal(), rng.choice(grid)))
        for _ in range(2):
            start, end = np.sort(rng.choice(grid, 2, replace=False))
            loads.append(Distributed(3e3 * rng.normal(), start, end, 3e3 * rng.normal()))
        try:
            return Beam(
                length=length,
                E=2e11,
                I=rng.uniform(1e-5, 1e-3),
                ends=[ENDS[i] for i in rng.integers(3, size=2)],
                supports=inner[:rigid],
                springs=[Spring(10 ** rng.uniform(5, 8), x) for x in inner[rigid:][:elastic]],
                hinges=rng.choice(grid[1:-1], rng.integers(3), replace=False),
                loads=loads,
            )
        except MechanismError:
            continue


def assert_close(ours, theirs, within):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())


def assert_agrees(beam, peer, within, count):
    x = beam.length * np.random.default_rng(0).uniform(0, 1, count)
    ours, theirs = beam.solve(), peer(beam, x)
    assert_close(ours.reactions, theirs.reactions, within)
    assert_close(ours.deflection(x), theirs.deflection, within)
    assert_close(ours.moment(x), theirs.moment, within)


@pytest.mark.parametrize("seed", range(60))
def test_random_beams_agree_with_pynite(seed):
    assert_agrees(random_beam(seed), peers.pynite, 1e-8, count=12)


@pytest.mark.parametrize("seed", range(3))
def test_random_beams_agree_with_sympy(seed):
    assert_agrees(random_beam(seed, springs=False, most=3), peers.sympy_beam, 1e-13, count=4)


@pytest.mark.parametrize("seed", range(100, 130))
def test_equilibrium_and_extrema(seed):
    beam = random_beam(seed)
    result = beam.solve()
    force = -result.reactions.sum()
    turning = sum(result.reaction_couples) - result.reactions @ beam.reactions_at
    for load in beam.loads:
        if isinstance(load, Distributed):
            q = np.linspace(load.intensity, load.intensity_end, 3)
            x = np.linspace(load.start, load.end, 3)
            simpson = np.array([1, 4, 1]) * (load.end - load.start) / 6
            force, turning = force + simpson @ q, turning + simpson @ (q * x)
        elif isinstance(load, Force):
            force, turning = force + load.force, turning + load.force * load.at
        else:
            turning += load.couple
    assert max(abs(force), abs(turning) / beam.length) < 1e-13 * np.abs(result.reactions).max()
    for name in FIELDS:
        field = getattr(result, name)
        sampled = np.abs(field.sample(20_000)[1]).max()
        assert sampled * (1 - 1e-12) <= abs(field.peak().value) <= sampled * (1 + 1e-5)


@pytest.mark.parametrize("seed", range(10))
def test_maxwell_reciprocity(seed):
    beam = random_beam(seed)
    a, b = beam.length * 0.137, beam.length * 0.811
    pushed = dataclasses.replace(beam, loads=[Force(1, a)]).solve()
    turned = dataclasses.replace(beam, loads=[Couple(1, b)]).solve()
    assert pushed.slope(b) == pytest.approx(turned.deflection(a), rel=1e-11, abs=1e-24)


def rescaled(beam, metre, newton):
    def scaled(load):
        if isinstance(load, Force):
            return Force(load.force * newton, load.at * metre)
        if isinstance(load, Couple):
            return Couple(load.couple * newton * metre, load.at * metre)
        first, last = np.array([load.intensity, load.intensity_end]) * newton / metre
        return Distributed(first, load.start * metre, load.end * metre, last)

    return Beam(
        length=beam.length * metre,
        E=beam.E * newton / metre**2,
        I=beam.I * metre**4,
        ends=beam.ends,
        supports=[x * metre for x in beam.supports],
        springs=[Spring(k.stiffness * newton / metre, k.at * metre) for k in beam.springs],
        hinges=[x * metre for x in beam.hinges],
        loads=[scaled(load) for load in beam.loads],
    )


@pytest.mark.parametrize(("metre", "newton"), [(1e3, 1e-3), (1 / 0.0254, 0.2248), (1e-6, 1e6)])
@pytest.mark.parametrize("seed", range(5))
def test_other_units_give_the_same_beam(seed, metre, newton):
    one, other = random_beam(seed).solve(), rescaled(random_beam(seed), metre, newton).solve()
    assert_close(other.reactions / newton, one.reactions, 1e-12)
    assert other.max_deflection / metre == pytest.approx(one.max_deflection, rel=1e-12)
    assert other.max_moment / newton / metre == pytest.approx(one.max_moment, rel=1e-12)


def test_a_peak_between_sample_points():
    peak = unit_beam(Distributed(1), ends=("fixed", "pinned")).solve().deflection.peak()
    assert peak == pytest.approx(((39 + 55 * 33**0.5) / 65536, (15 - 33**0.5) / 16), rel=1e-13)


def test_loads_on_supports_bend_nothing():
    result = unit_beam(
        *(Force(2, 0), Force(3, 0.3), Force(4, 1), Couple(5, 0)),
        ends=("fixed", "pinned"),
        supports=[0.1 + 0.2],
    ).solve()
    assert (list(result.reactions), result.reaction_couples) == ([2, 3, 4], (-5, 0))
    assert (result.max_moment, result.max_shear, result.max_deflection) == (0, 0, 0)


def test_a_span_with_no_moment_is_exactly_straight():
    result = unit_beam(Force(3, 0.3), ends=("fixed", "pinned"), hinges=[0.3]).solve()
    assert result.reactions[1] == result.moment(0.7) == 0
    assert result.deflection(0.65) == pytest.approx(0.3**3 / 2, rel=1e-14)


def test_a_couple_on_a_hinge_acts_on_its_left_and_says_so():
    on, beside = (
        unit_beam(Couple(1e-3, at), ends=("fixed", "pinned"), hinges=[0.5]).solve()
        for at in (0.5, 0.5 + 1e-12)
    )
    assert list(on.reactions) == [0, 0]
    assert "couple on a hinge" in on.warnings[0]
    assert beside.reactions == pytest.approx([-2e-3, 2e-3])
    assert "couple on a hinge" not in " ".join(beside.warnings)


@pytest.mark.parametrize("gap", [1e-4, 1e-8, 1e-13])
def test_nearly_coincident_points_lose_nothing(gap):
    beam = unit_beam(
        *(Distributed(1), Force(1, 0.7 + gap), Distributed(0, 0.2, 0.2 + gap, 1 / gap)),
        supports=[0.4, 0.4 + gap, 0.7],
        hinges=[0.7 - gap],
    )
    assert_agrees(beam, peers.sympy_beam, 1e-13, count=3)


def test_a_force_beside_a_wall_keeps_its_relative_accuracy():
    result = unit_beam(Force(1, 1e-10), ends=("fixed", "free")).solve()
    assert result.max_deflection == pytest.approx(1e-20 * (3 - 1e-10) / 6, rel=1e-14, abs=0)


def test_a_thousand_spans_keep_full_accuracy():
    result = unit_beam(Distributed(1), length=1000, supports=range(1, 1000)).solve()
    # The three-moment equation's solution dies away from each end by sqrt(3) - 2 a span.
    i, ratio = np.arange(1001), 3**0.5 - 2
    assert_close(result.moment(i), -(1 - ratio**i - ratio ** (1000 - i)) / 12, 1e-14)
    assert result.deflection(500.5) == pytest.approx(1 / 384, rel=1e-14, abs=0)


def test_many_springs_tend_to_an_elastic_foundation():
    springs = [Spring(4 * 0.05, x) for x in np.arange(1001) * 0.05]
    result = unit_beam(Force(1, 25), ends=("free", "free"), length=50, springs=springs).solve()
    assert result.max_deflection == pytest.approx(1 / 8, rel=1e-6)


@pytest.mark.parametrize("stiffness", [1e-20, 1.0, 1e25])
def test_a_spring_of_any_stiffness(stiffness):
    result = unit_beam(Force(1, 1), ends=("fixed", "free"), springs=[Spring(stiffness, 1)]).solve()
    assert result.reactions[1] == pytest.approx(stiffness / (3 + stiffness), rel=1e-14, abs=0)


def can_move(ends, supports, hinges):
    """The rank test: each hinge adds a rigid-body motion, and each restraint an equation."""
    held = [*supports, *(x for x, end in zip((0, 5), ends, strict=True) if end != "free")]
    rows = [[1, x, *(max(x - h, 0) for h in hinges)] for x in held]
    walls = [x for x, end in zip((0, 5), ends, strict=True) if end == "fixed"]
    rows += [[0, 1, *(x > h for h in hinges)] for x in walls]
    return not rows or np.linalg.matrix_rank(np.array(rows, float)) < 2 + len(hinges)


@pytest.mark.parametrize("ends", list(itertools.product(ENDS, repeat=2)))
def test_every_small_arrangement_is_judged_as_by_rank(ends):
    subsets = [c for n in range(5) for c in itertools.combinations([1, 2, 3, 4], n)]
    for turn, (supports, hinges) in enumerate(itertools.product(subsets, repeat=2)):
        unit = (1e-6, 0.3048, 1e6)[turn % 3]
        try:
            points = {"supports": np.multiply(supports, unit), "hinges": np.multiply(hinges, unit)}
            unit_beam(ends=ends, length=5 * unit, **points)
            refused = False
        except MechanismError as error:
            refused = "mechanism" in str(error)
        assert refused == can_move(ends, supports, hinges), (supports, hinges)


def test_round_off_does_not_turn_a_mechanism_into_a_lever():
    with pytest.raises(MechanismError, match="from 0 m to 0.3 m"):
        unit_beam(ends=("free", "fixed"), supports=[0.3], hinges=[0.1 + 0.2])


def test_a_beam_close_to_a_mechanism_warns():
    result = unit_beam(Force(1e-3, 0), ends=("free", "fixed"), supports=[0.499], hinges=[0.5])
    assert "close to being a mechanism" in result.solve().warnings[0]


def test_a_vanishing_spring_is_no_support():
    beam = Beam(
        length=1e-9, E=1e30, I=1, ends=("pinned", "free"), loads=[], springs=[Spring(1e-30, 1e-9)]
    )
    with pytest.raises(MechanismError, match="mechanism"):
        beam.solve()


def test_the_callers_decimal_context_is_irrelevant():
    with decimal.localcontext(prec=3, traps=[decimal.Inexact]):
        assert unit_beam(Distributed(384)).solve().max_deflection == pytest.approx(5, rel=1e-14)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"length": 0}, "length must be positive"),
        ({"E": float("nan")}, "E must be finite"),
        ({"I": 1e-300}, "I must be between"),
        ({"I": [1, 2]}, "I must be one number"),
        ({"ends": "fixed"}, "ends must be a list"),
        ({"ends": ["fixed"]}, "ends must name the left end and the right"),
        ({"ends": ["fixed", "glued"]}, "ends must be one of"),
        ({"supports": [0.5, 2]}, "supports: support 2 = 2 m is off the span"),
        ({"supports": [0.3, 0.1 + 0.2]}, "two hold the beam at 0.3 m"),
        ({"supports": [1]}, "already holds the beam at 1 m"),
        ({"supports": 0.5}, "supports must be a list"),
        ({"supports": [0.5] * 100_001}, "at most 100000"),
        ({"springs": [Spring(0, 0.5)]}, "spring 1: stiffness must be positive"),
        ({"springs": [0.5]}, "spring 1 must be a Spring"),
        ({"hinges": [0]}, "hinges must lie between the ends"),
        ({"hinges": [0.5, 0.5]}, "hinges: two are at 0.5 m"),
        ({"loads": [Force(1, 2)]}, "load 1: at"),
        ({"loads": [Force(1e308, 0.5)] * 2}, "loads are too large"),
        ({"loads": [Distributed(-1e308, intensity_end=1e308)]}, "loads are too large"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        dataclasses.replace(unit_beam(), **change).solve()
