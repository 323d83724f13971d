import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spanbook.errors import InputError
from spanbook.formulas import chain as formulas
from spanbook.peers import chain as pynite
from spanbook.structures.chain import Chain
from spanbook.structures.loads import Couple, Distributed, Force

SYSTEMS = [(kind, anchorage) for kind in ("arch", "suspension") for anchorage in ("beam", "ground")]
SIZES = {
    "span": 30.0,
    "rise": 4.0,
    "E_beam": 210e9,
    "area_beam": 0.02,
    "I_beam": 3e-3,
    "E_chain": 195e9,
    "area_chain": 4e-3,
    "E_post": 200e9,
    "area_post": 1e-3,
}
MIXED = [
    Distributed(8e3),
    Distributed(12e3, 2.3, 17.1, -3e3),
    Distributed(5e3, 11.0, None, 9e3),
    Force(5e4, 21.7),
    Couple(8e4, 8.2),
]
RIGID = {"area_beam": 1e9, "area_chain": 1e9, "area_post": 1e9}


def chain(**changes):
    usual = {"type": "arch", "anchorage": "beam", "panels": 6, "loads": MIXED, **SIZES}
    return Chain(**usual | changes)


def assert_close(ours, theirs, within=1e-10, scale=0.0):
    assert_allclose(ours, theirs, rtol=0, atol=within * max(np.abs(theirs).max(), scale))


def random_chain(seed):
    rng = np.random.default_rng(seed)
    kind, anchorage = SYSTEMS[seed % 4]
    panels = int(rng.integers(2, 10))
    sizes = {key: value * rng.uniform(0.5, 2) for key, value in SIZES.items()}
    span, shape = sizes["span"], seed // 4 % 4
    if shape == 1:
        ordinates = rng.uniform(0.5, 5, panels - 1) * rng.choice([-1, 1, 1], panels - 1)
        sizes |= {"rise": None, "ordinates": np.append(abs(ordinates[0]), ordinates[1:])}
    elif shape == 2:
        side = "above" if kind == "arch" else "below"
        sizes |= {"post_lengths": rng.uniform(9, 12, panels - 1), "side": side}
    elif shape == 3 and anchorage == "ground":
        lengths = 1.2 * sizes["rise"] - formulas.parabola(
            np.arange(1, panels), panels, sizes["rise"]
        )
        sizes |= {"post_lengths": lengths, "side": "below" if kind == "arch" else "above"}
    node = span * rng.integers(0, panels + 1, 2) / panels
    start, end = np.sort(rng.uniform(0, span, 2))
    loads = [
        Distributed(rng.uniform(0, 1e4)),
        Distributed(rng.normal(0, 2e4), start, end, rng.normal(0, 2e4)),
        *(Force(rng.normal(0, 1e5), at) for at in (node[0], rng.uniform(0, span))),
        *(Couple(rng.normal(0, 2e5), at) for at in (node[1], rng.uniform(0, span))),
    ]
    return Chain(type=kind, anchorage=anchorage, panels=panels, loads=loads, **sizes)


def assert_matches_pynite(model):
    ours, theirs = model.solve(), pynite.solve(model)
    for key in ("thrust", "rod_forces", "post_forces", "axial_force", "reactions"):
        assert_close(getattr(ours, key), getattr(theirs, key), 1e-8, scale=abs(ours.thrust))
    assert_close(ours.anchor_reactions, theirs.anchor_reactions, 1e-8, scale=abs(ours.thrust))
    assert_close(ours.node_deflections, theirs.deflection(model.layout.positions), 1e-8)
    x = model.span * np.linspace(0.013, 0.991, 9)
    for key in ("moment", "shear", "deflection"):
        assert_close(getattr(ours, key)(x), getattr(theirs, key)(x), 1e-8)


@pytest.mark.parametrize("seed", range(32))
def test_random_structures_agree_with_pynite(seed):
    assert_matches_pynite(random_chain(seed))


@pytest.mark.parametrize("at", [0.0, 10.0, 15.0, 30.0])
@pytest.mark.parametrize("kind", [Force, Couple])
def test_loads_on_nodes_and_ends_agree_with_pynite(kind, at):
    assert_matches_pynite(chain(anchorage="ground", loads=[kind(1e5, at), Distributed(1e3)]))


@pytest.mark.parametrize("ordinates", [[3, 1, -1, 2], [4, -1, -2, 1], [2, -1, 3]])
def test_an_outline_on_or_beyond_its_chord_at_midspan_agrees_with_pynite(ordinates):
    assert_matches_pynite(chain(rise=None, panels=len(ordinates) + 1, ordinates=ordinates))


def test_a_post_of_no_length_is_the_limit_of_a_short_one():
    flat, short = (chain(rise=None, panels=4, ordinates=[3, y, 2]).solve() for y in (0, 1e-9))
    for key, value in short.summary().items():
        assert_close(flat.summary()[key], value, 1e-7)


@pytest.mark.parametrize(
    ("name", "sizes", "loads"),
    [
        (
            "arch-beam",
            (11, 48.1, 8.11, 151e-4, 259e-5, 30.9e-4, 7.99e-4),
            [Distributed(8.6e3), Distributed(15.5e3, 0, 19.3), Force(57.2e3, 41.1)],
        ),
        (
            "suspension-ground",
            (5, 33.2, 6.06, 291e-4, 486e-5, 42.7e-4, 6.37e-4),
            [Distributed(6.76e3), Distributed(18.5e3, 0, 17.7), Force(41.6e3, 29.3)],
        ),
    ],
)
def test_reference_cases(name, sizes, loads):
    keys = ("panels", "span", "rise", "area_beam", "I_beam", "area_chain", "area_post")
    kind, anchorage = name.split("-")
    given = dict(zip(keys, sizes, strict=True))
    result = chain(type=kind, anchorage=anchorage, E_post=210e9, loads=loads, **given).solve()
    expected = Path(__file__).parents[1] / "cases" / "data" / f"chain-{name}.json"
    for key, value in json.loads(expected.read_bytes()).items():
        assert result.summary()[key] == pytest.approx(value, rel=2e-6)
    assert result.warnings == ()


def test_a_rigid_king_post_is_a_middle_support():
    result = chain(panels=2, loads=[Distributed(1e4)], **RIGID).solve()
    assert result.post_forces == pytest.approx([5 / 8 * 1e4 * 30])
    assert result.midspan_moment == pytest.approx(-1e4 * 15**2 / 8)


@pytest.mark.parametrize(("kind", "anchorage"), SYSTEMS)
def test_the_supports_balance_the_loads(kind, anchorage):
    loads = [Distributed(2e3, 6, 18), Force(7e3, 0), Force(5e3, 30), Couple(9e3, 30)]
    result = chain(type=kind, anchorage=anchorage, loads=loads).solve()
    left, right = result.reactions + result.anchor_reactions
    assert left + right == pytest.approx(24e3 + 12e3)
    assert 30 * right == pytest.approx(24e3 * 12 + 5e3 * 30 + 9e3)
    assert result.moment(30.0) == pytest.approx(-9e3)


@pytest.mark.parametrize("seed", range(8))
def test_deflections_are_reciprocal(seed):
    model = random_chain(seed)
    here, there = np.random.default_rng(seed).uniform(0, model.span, 2)
    one, other = (replace(model, loads=[Force(1, at)]).solve() for at in (here, there))
    assert one.deflection(there) == pytest.approx(other.deflection(here), rel=1e-9, abs=0)


def test_a_mirrored_structure_gives_mirrored_results():
    one, other = (
        chain(rise=None, panels=5, ordinates=y, loads=loads).solve()
        for y, loads in (
            ([2, 5, 4, 1], [Distributed(1e3, 2, 9, 4e3), Couple(5e3, 20)]),
            ([1, 4, 5, 2], [Distributed(4e3, 21, 28, 1e3), Couple(-5e3, 10)]),
        )
    )
    assert_close(one.rod_forces, other.rod_forces[::-1])
    assert one.max_deflection_at == pytest.approx(30 - other.max_deflection_at)


def test_a_scale_model_has_the_same_stresses():
    powers = {"span": 1, "rise": 1, "area_beam": 2, "area_chain": 2, "area_post": 2, "I_beam": 4}
    scaled = {key: SIZES[key] * 0.01**power for key, power in powers.items()}
    full = chain(loads=[Force(1e5, 7)]).solve()
    model = chain(loads=[Force(1e5 * 0.01**2, 0.07)], **scaled).solve()
    assert model.thrust == pytest.approx(full.thrust * 0.01**2, rel=1e-12)
    assert model.max_deflection == pytest.approx(full.max_deflection * 0.01, rel=1e-10)


def test_the_thrust_nears_that_of_a_smooth_chain_with_the_square_of_the_panel():
    uniform = {"loads": [Distributed(1e4)], **RIGID}
    errors = [
        chain(panels=p, **uniform).solve().thrust - 1e4 * 30**2 / 32 for p in (50, 100, 10_000)
    ]
    assert errors[0] / errors[1] == pytest.approx(4, rel=1e-3)
    assert errors[1] / errors[2] == pytest.approx(100**2, rel=1e-2)


@pytest.mark.parametrize("seed", range(8))
def test_extrema_bound_a_fine_sample_and_are_attained(seed):
    result = random_chain(seed).solve()
    x = np.linspace(0, result.chain.span, 5001)
    for name in ("moment", "shear", "deflection"):
        field, peak, at = (
            getattr(result, key.format(name)) for key in ("{}", "max_{}", "max_{}_at")
        )
        assert np.abs(field(x)).max() <= peak * (1 + 1e-12)
        assert max(abs(field(at, side)) for side in ("left", "right")) == pytest.approx(peak)


@pytest.mark.parametrize("middle", [7.0, 10.0])
def test_a_very_short_steep_load_acts_as_its_resultant(middle):
    start, end = middle - 2e-7, middle + 1e-7
    short = chain(loads=[Distributed(0, start, end, 2e4 / (end - start))]).solve()
    assert short.thrust == pytest.approx(chain(loads=[Force(1e4, middle)]).solve().thrust, rel=1e-7)


def test_influence_lines_match_a_force_moved_along_the_beam():
    model, sections = random_chain(5), np.array([3.0, 9.5])
    places = np.linspace(0, model.span, 8)
    moved = [replace(model, loads=[Force(1, at)]).solve() for at in places]
    result = model.solve()
    assert_close(result.thrust_influence(places), [each.thrust for each in moved])
    assert_close(
        result.moment_influence(sections, places[:, None]),
        [each.moment(sections) for each in moved],
    )
    with pytest.raises(InputError, match="section = -1 m is off the span"):
        result.moment_influence(-1, 2)
    with pytest.raises(InputError, match="single design"):
        chain(rise=[3, 4]).solve().thrust_influence(2)


def test_no_load_gives_no_force():
    result = chain(type="suspension", loads=[]).solve()
    assert (result.thrust, result.max_moment, result.warnings) == (0, 0, ())


class TestArrays:
    @pytest.mark.parametrize("key", SIZES)
    @pytest.mark.parametrize("anchorage", ["beam", "ground"])
    def test_each_size_broadcasts(self, key, anchorage):
        values = SIZES[key] * np.array([0.8, 1.0, 1.7])
        many = chain(anchorage=anchorage, **{key: values}).solve().summary()
        for place, value in enumerate(values):
            for name, one in chain(anchorage=anchorage, **{key: value}).solve().summary().items():
                assert_close(many[name][place], one)

    def test_outlines_and_posts_broadcast_against_spans(self):
        spans = np.array([[25.0], [40.0]])
        outlines, posts = (
            np.array([[1, 2.0], [3, 1], [2, -1]]),
            np.array([[1, 2.0], [1, 3], [5, 2]]),
        )
        usual = {"panels": 3, "rise": None}
        many = chain(span=spans, ordinates=outlines, post_lengths=posts, **usual).solve()
        assert many.moment([1.0, 2, 3, 4]).shape == (2, 3, 4)
        for i, j in np.ndindex(2, 3):
            one = chain(
                span=spans[i, 0], ordinates=outlines[j], post_lengths=posts[j], **usual
            ).solve()
            for key in ("thrust", "post_forces", "rod_lengths", "post_lengths", "max_deflection"):
                assert_close(getattr(many, key)[i, j], getattr(one, key))
            assert many.moment[i, j](7.0) == pytest.approx(one.moment(7.0))
            assert many.moment.minimum().value[i, j] == pytest.approx(
                one.moment.minimum().value, abs=1e-6
            )
            assert many.moment.maximum().at[i, j] == pytest.approx(one.moment.maximum().at)

    def test_a_later_change_to_the_callers_array_changes_nothing(self):
        rises = np.array([3.0, 4.0])
        result = chain(rise=rises).solve()
        rises[:] = 1
        assert_close(result.max_moment, chain(rise=[3.0, 4.0]).solve().max_moment)

    def test_a_load_to_the_right_end_follows_a_replaced_span(self):
        assert replace(chain(), span=45.0).solve().thrust == chain(span=45.0).solve().thrust


class TestSigns:
    @pytest.mark.parametrize(("kind", "rods"), [("arch", -1), ("suspension", 1)])
    def test_posts_oppose_the_rods_when_the_chain_starts_on_the_beam(self, kind, rods):
        result = chain(type=kind).solve()
        assert result.thrust > 0
        assert (rods * result.rod_forces > 0).all() and (rods * result.post_forces < 0).all()
        assert result.axial_force == -rods * result.thrust

    @pytest.mark.parametrize(("kind", "rods"), [("arch", -1), ("suspension", 1)])
    def test_posts_that_are_shortest_at_midspan_put_the_chain_on_the_far_side(self, kind, rods):
        result = chain(type=kind, panels=4, post_lengths=[2, 1, 2]).solve()
        assert (rods * result.post_forces > 0).all()
        assert_close(result.chain.layout.heights, rods * np.array([5, 2, 1, 2, 5]))


class TestWarnings:
    @staticmethod
    def said(**changes):
        return " ".join(chain(**changes).solve().warnings)

    def test_uplift_slackens_a_suspension_chain_and_an_arch_s_hangers(self):
        uplift = [Distributed(-1e4)]
        assert "chain would go slack" in self.said(type="suspension", loads=uplift)
        assert "chain would go slack" not in self.said(loads=uplift)
        assert "hanger there would go slack" in self.said(loads=uplift)

    def test_a_reversed_kink_slackens_its_own_hanger(self):
        outline = {"rise": None, "panels": 4, "ordinates": [3, 2, 3], "post_lengths": [1, 2, 1]}
        assert self.said(type="suspension", anchorage="ground", **outline) == (
            "Post 2 bears down on the beam. It is in compression, so a hanger there would go slack."
        )

    @pytest.mark.parametrize("sign", [1, -1])
    def test_round_off_is_not_taken_for_slack(self, sign):
        antisymmetric = [Force(sign * 1e4, 7.3), Force(-sign * 1e4, 22.7)]
        assert self.said(type="suspension", loads=antisymmetric) == ""
        assert self.said(rise=None, ordinates=[1.1, 2.2, 3.3, 2.2, 1.1][::sign]) == ""

    def test_a_slender_beam_leaves_first_order_theory(self):
        slender = {"I_beam": 1e-4, "loads": [Distributed(1e4)]}
        assert "understates" in self.said(anchorage="ground", **slender)
        assert "overstates" in self.said(type="suspension", anchorage="ground", **slender)
        assert "between posts" in self.said(type="suspension", panels=2, **slender)
        assert self.said(**slender) == ""

    def test_large_deflections(self):
        assert "of the rise" in self.said(anchorage="ground", rise=0.5)
        assert "of the span" in self.said(I_beam=1e-5)

    def test_ambiguous_input(self):
        assert "rise is not used" in self.said(panels=2, ordinates=[3])
        result = chain(loads=[Couple(1e4, 15), Force(1e3, 15)]).solve()
        assert "jumps" in result.warnings[0]
        assert result.midspan_moment == pytest.approx(result.max_moment)

    @pytest.mark.parametrize("lengths", [[1], [1, 1], [2, 2, 2]])
    def test_a_side_that_the_posts_cannot_show(self, lengths):
        posts = {"anchorage": "ground", "panels": len(lengths) + 1, "post_lengths": lengths}
        assert "taken to be above" in self.said(**posts)
        assert "taken to be below" in self.said(type="suspension", **posts)
        assert "taken to be" not in self.said(side="below", **posts)
        assert "taken to be" not in self.said(panels=2, post_lengths=[4])

    def test_an_array_counts_the_designs_concerned(self):
        assert self.said(I_beam=[1e-5, 3e-3, 4e-3]).startswith("In 1 of 3 designs: ")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"type": "cable"}, "type must be one of"),
        ({"anchorage": "rock"}, "anchorage must be one of"),
        ({"rise": 0}, "rise must be positive"),
        ({"rise": None}, "rise is missing"),
        ({"panels": 1}, "panels must be between 2"),
        ({"panels": 4.5}, "panels must be a whole number"),
        ({"area_post": [1e-3, -1]}, "area_post must be positive"),
        ({"I_beam": np.nan}, "I_beam must be finite"),
        ({"span": [30, 40], "rise": [1, 2, 3]}, r"span \(2,\), rise \(3,\)"),
        ({"span": []}, "empty array"),
        ({"span": [30, 20]}, "load 4: at = 21.7 m is off the span"),
        ({"ordinates": [1, 2]}, "5 for 6 panels, not 2"),
        ({"ordinates": [1, 2, 3, 3, 3, 2, 1]}, "two ends must be zero"),
        ({"ordinates": [0] * 5}, "no rise"),
        ({"ordinates": [-1] * 5}, "no rise"),
        ({"post_lengths": 2.0}, "post_lengths needs one value for each"),
        ({"post_lengths": [1, 1, -1, 1, 1]}, "post_lengths cannot be negative"),
        ({"side": "below"}, "post_lengths must be given"),
        ({"loads": Force(1, 1)}, "loads must be a list"),
        ({"panels": 10_000, "rise": np.ones(3000)}, "too many"),
        ({"rise": 1e200}, "check their units"),
    ],
)
def test_impossible_input_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        chain(**changes).solve()


def test_ordinates_may_include_the_two_ends():
    with_ends = chain(rise=None, panels=3, ordinates=[0, 2, 3, 0]).solve()
    assert with_ends.thrust == chain(rise=None, panels=3, ordinates=[2, 3]).solve().thrust
