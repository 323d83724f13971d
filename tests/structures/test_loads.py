import numpy as np
import pytest

from spanbook.errors import InputError
from spanbook.structures.loading import gather, simple_deflection
from spanbook.structures.loads import Couple, Distributed, Force, checked


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (Force(1, 6.001), "load 2: at = 6.001 m is off the span"),
        (Couple(1, -1e-9), "load 2: at .* off the span"),
        (Force(float("nan"), 1), "load 2: force must be finite"),
        (Couple("5 kN m", 1), "load 2: couple must be a plain number"),
        (Distributed(1, 4, 4), "load 2: from = 4 m must lie before to = 4 m"),
        (Distributed(1, 0, 7), "load 2: to = 7 m is off the span"),
        (Distributed(1, intensity_end=np.inf), "load 2: intensity_end must be finite"),
        ((1, 2), "load 2 must be a Force"),
    ],
)
def test_a_bad_load_is_named(load, message):
    with pytest.raises(InputError, match=message):
        checked([Force(1, 1), load], 6.0)


def test_loads_must_be_a_list():
    with pytest.raises(InputError, match="loads must be a list"):
        checked(Force(1, 1), 6.0)


def test_only_round_off_is_snapped():
    given = [Force(1, 3 * 0.1), Force(1, 0.3 - 0.2), Force(1, 0.1 + 1e-12)]
    assert [load.at for load in checked(given, 0.3, [0.1])] == [0.3, 0.1, 0.1 + 1e-12]


@pytest.mark.parametrize("count", [1, 2, 3, 7, 40])
def test_overlapping_loads_add(count):
    rng = np.random.default_rng(count)
    loads = [
        Distributed(rng.normal(), *np.sort(rng.uniform(0, 5, 2)), rng.normal())
        for _ in range(count)
    ]
    x = rng.uniform(0, 5, 300)
    expected = sum(
        np.interp(x, [q.start, q.end], [q.intensity, q.intensity_end], 0, 0) for q in loads
    )
    np.testing.assert_allclose(gather(loads, 5.0).intensity(x), expected, atol=1e-13)


def test_a_steep_load_leaves_no_trace_beyond_its_end():
    loads = [Distributed(0.1, intensity_end=0.7), Distributed(0, 1, 1 + 1e-10, 1e12)]
    assert gather(loads, 6.0).intensity(5.0) == pytest.approx(0.6, rel=1e-14)


def test_a_simple_span_has_the_textbook_answers():
    shear, moment = gather([Distributed(0, intensity_end=9)], 2.0).simple_span()
    assert shear([0, 2]) == pytest.approx([3, -6])
    assert moment.peak() == pytest.approx((4 / 3**0.5, 2 / 3**0.5))
    _, moment = gather([Couple(5, 2.0), Force(7, 0.0), Force(7, 2.0)], 2.0).simple_span()
    assert moment([0, 2]) == pytest.approx([0, -5])
    _, moment = gather([Force(48, 1.0)], 2.0).simple_span()
    assert simple_deflection(moment).peak() == pytest.approx((8, 1))


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (Force(8, 1.5), [6, 2, 0]),
        (Force(8, 3), [0, 8, 0]),
        (Force(8, 0.5), [8, 0, 0]),
        (Distributed(1), [2, 1.5, 2.5]),
        (Distributed(0, 1, 3, 3), [1, 2, 0]),
        (Couple(4, 1), [-2, 2, 0]),
        (Couple(4, 5), [0, -4, 4]),
    ],
)
def test_the_lever_rule(load, expected):
    assert load.shares([1, 3, 4], 6) == pytest.approx(expected)


def test_shares_keep_the_resultant_on_an_array_of_spans():
    spans = np.array([5.0, 7.0])
    nodes = spans[:, None] * np.linspace(0, 1, 5)
    for load in (Force(3, 0), Couple(2, 1.3), Distributed(2, 0.4, intensity_end=-5)):
        force, moment = load.resultant(spans)
        assert load.shares(nodes).sum(-1) == pytest.approx(force)
        assert (load.shares(nodes) * nodes).sum(-1) == pytest.approx(moment)


def test_a_load_shows_its_case_only_if_it_has_one():
    assert repr(Force(1, 2)) == "Force(force=1, at=2)"
    assert repr(Force(1, 2, case="live")) == "Force(force=1, at=2, case='live')"
