"""The sheet's working: its lines are true as written, and its checks can fail."""

import copy
import tomllib
from dataclasses import replace
from functools import cache
from itertools import cycle

import pytest
import sympy as sp

import spanbook
from spanbook.cases import dimensions, kinds, load_cases
from spanbook.cases.case import build_case
from spanbook.cases.sheet import Sheet
from spanbook.cases.working import Working, page, published, worked
from spanbook.cases.working.lines import Line
from spanbook.checker import check
from spanbook.formulas import checks
from spanbook.structures.truss.response import Response
from tests.cases.test_beam_kind import BRIDGE
from tests.structures.random_beams import mixed_beam
from tests.structures.test_chain_envelope import bridge
from tests.structures.test_chain_loading import staged
from tests.structures.test_envelope import crossed_beam

LIMITS = {"strength": "235 MPa", "deflection_limit": 250, "load_factor": 1.4, "own_weight": True}
SIZED = {
    "beam": tomllib.loads(BRIDGE),
    "truss": {
        **{"web": "cross", "support": "simple", "span": "12 m", "depth": "1.5 m", "panels": 4},
        **{f"section_{g}": "60 x 80 mm" for g in ("top", "bottom", "diagonal", "vertical")},
        **{"E": "210 GPa", "density": "7850 kg/m3", "end_depth": "1 m", **LIMITS},
        "loads": [{"intensity": "8 kN/m", "chord": "top"}, {"force": "30 kN", "at": "4 m"}],
    },
    "chain": {
        **{"type": "arch", "anchorage": "beam", "span": "18 m", "rise": "2 m", "panels": 4},
        **{f"E_{part}": "210 GPa" for part in ("beam", "chain", "post")},
        **{"section_beam": "IPE 400", "section_chain": "IPE 160", "section_post": "IPE 100"},
        **{"prestress": "40 kN", "loads": [{"force": "90 kN", "at": "5 m"}], **LIMITS},
    },
    "grid": {
        **{"span_x": "9 m", "span_y": "6 m", "bays_x": 3, "bays_y": 4, "load": "4 kPa"},
        **{"E": "210 GPa", "G": "81 GPa", "section_x": "IPE 240", "section_y": "IPE 300"},
        **{"loads": [{"force": "30 kN", "at": ["3 m", "3 m"]}], **LIMITS},
    },
    "cage": {
        **{"length": "6 m", "width": "4 m", "load": "10 kPa", "shapes": ["rectangle"]},
        **{"girder_spacings": ["2 m"], "cell_areas": ["2 m2"]},
    },
}


@cache
def solved(kind):
    given = {"kind": kind, **SIZED[kind]} if kind in SIZED else None
    return spanbook.solve(build_case(given) if given else kinds.example(kind)).result


def failed(kind, result):
    return {each.name for each in worked(kind, result, False).checks if not each.holds}


def lines(working):
    return [item for part in working.parts for item in part.items if isinstance(item, Line)]


@pytest.mark.parametrize(("kind", "imperial"), list(zip(kinds.NAMES, cycle([False, True]))))
def test_the_numbers_put_in_give_the_value_shown(kind, imperial):
    working = worked(kind, solved(kind), imperial)
    written = {f"{e.numbers} = {e.value}" for e in lines(working) if e.numbers and e.exact}
    steps = check("\n\n".join(f"$$\n{each}\n$$" for each in sorted(written))).steps
    assert len(steps) == len(written) >= 5
    assert [(s.left, s.right, s.reason) for s in steps if s.verdict != "holds"] == []
    assert all(each.exact or each.value.startswith("0\\") for each in lines(working))
    assert len(working.checks) >= 3 and all(each.holds for each in working.checks)


def test_a_line_has_its_formula_its_numbers_and_its_meanings():
    w = Working(imperial=False)
    w.part("Stress")
    M = w.given("M", "moment", 45e3, dimensions.MOMENT)
    W = w.given("W", "modulus", 557e-6, dimensions.SECTION_MODULUS)
    w.given("unused", "not on the sheet", 1.0)
    w.result(r"\sigma", "Stress", w.formula("checks.bending_stress", M, W), dimensions.STRESS)
    assert page.sides(lines(w)[0]) == [
        r"\sigma = \frac{M}{W}",
        r"= \frac{45\,\text{kN}\cdot\text{m}}{557\,\text{cm}^3}",
        r"= 80.79\,\text{MPa}",
    ]
    assert list(w.parts[0].symbols) == ["M", "W"]


def test_a_formula_is_the_solver_s_own_and_stays_exact():
    b, h = sp.symbols("b h")
    modulus = published.symbolic("checks.rectangle_modulus")(b, h)
    assert modulus == b * h**2 / 6
    assert float(modulus.subs({b: 2, h: 5})) == pytest.approx(checks.rectangle_modulus(2, 5))


@pytest.mark.parametrize("seed", range(4))
def test_the_checks_hold_for_any_beam_or_chain(seed):
    for kind, make in [("beam", mixed_beam), ("beam", crossed_beam)]:
        assert failed(kind, make(seed).solve()) == set()
    for make in (staged, bridge):
        assert failed("chain", make(seed).solve()) == set()


@pytest.mark.parametrize("support", ["simple", "cantilever"])
@pytest.mark.parametrize("web", ["pratt", "howe", "warren", "cross"])
def test_the_checks_hold_for_any_truss(web, support):
    areas = {"area_top": 3e-3, "area_bottom": 2e-3, "area_diagonal": 1e-3}
    areas |= {} if web == "warren" else {"area_vertical": 1e-3}
    sizes = {"span": 12.0, "depth": 1.5, "panels": 4, "E": 2e11, "force": 5e4}
    assert (
        failed("truss", spanbook.Truss(web=web, support=support, **sizes, **areas).solve()) == set()
    )


def corrupted(result, **changes):
    wrong = copy.copy(result)
    vars(wrong).update({name: change(getattr(result, name)) for name, change in changes.items()})
    return wrong


def raised(value):
    return value * 1.001


@pytest.mark.parametrize(
    ("kind", "name", "caught"),
    [
        ("beam", "reactions", "vertical equilibrium"),
        ("beam", "moment", "the largest moment"),
        ("beam", "deflection", "the beam meets its support"),
        ("chain", "thrust", "the thrust"),
        ("chain", "reactions", "equilibrium of moments"),
        ("chain", "moment", "the largest moment"),
        ("chain", "deflection", "the largest deflection"),
    ],
)
def test_a_wrong_result_is_caught(kind, name, caught):
    assert caught in failed(kind, corrupted(solved(kind), **{name: raised}))


@pytest.mark.parametrize("kind", ["beam", "truss", "chain"])
def test_a_wrong_utilisation_is_caught(kind):
    result = solved(kind)
    wrong = corrupted(result, utilisation=lambda used: {k: raised(v) for k, v in used.items()})
    assert len(failed(kind, wrong)) == len(result.utilisation) >= 3


@pytest.mark.parametrize(
    ("name", "caught"),
    [
        ("reactions", "vertical equilibrium"),
        ("forces", "the chord's force"),
        ("deflections", "the balance of work"),
    ],
)
def test_a_wrong_truss_is_caught(name, caught):
    def change(response: Response):
        return replace(response, **{name: raised(getattr(response, name))})

    assert caught in failed("truss", corrupted(solved("truss"), response=change))


def test_a_wrong_grid_is_caught():
    def change(deck):
        wrong = replace(deck.girders["y"], moment=raised(deck.girders["y"].moment))
        return corrupted(deck, girders=lambda girders: girders | {"y": wrong})

    caught = {"vertical equilibrium", "the largest moment", "the two girders meet at the crossing"}
    assert caught <= failed("grid", corrupted(solved("grid"), deck=change))


def test_a_wrong_plate_is_caught():
    assert "equilibrium" in failed("plate", corrupted(solved("plate"), _scale=lambda s: 1.02 * s))


def test_a_wrong_ridge_is_caught():
    def change(best):
        return replace(best, beam=corrupted(best.beam, reactions=raised))

    assert "vertical equilibrium" in failed("ridge", corrupted(solved("ridge"), best=change))


def test_a_wrong_cage_is_caught():
    def change(designs):
        return {name: corrupted(each, wall_reaction=raised) for name, each in designs.items()}

    assert failed("cage", corrupted(solved("cage"), designs=change)) == {"vertical equilibrium"}


def test_the_load_cases_add_up_to_the_reactions():
    for kind in ("beam", "truss", "chain"):
        result = solved(kind)
        moving = spanbook.Vehicle([1e3], case="axle")
        model = replace(result.model, vehicles=[moving], combinations=())
        totals = dict(load_cases.blocks(model)[0].rows)
        assert totals.pop("axle") == 1e3
        assert sum(totals.values()) == pytest.approx(result.reactions.sum())


def test_a_check_that_fails_heads_the_sheet(monkeypatch):
    shown = []
    monkeypatch.setattr("spanbook.cases.sheet.publish_display_data", shown.append)
    sheet = Sheet(BRIDGE, "bridge.toml", "book/")
    sheet.solution.result.reactions *= 1.01
    sheet.heading()
    sheet.formulas()
    assert "does not agree: vertical equilibrium. Do not use" in shown[0]["text/html"]
    for words in ("DOES NOT AGREE", "deflection: FAILS", "normal stress: passes"):
        assert words in shown[1]["text/html"]
    assert "At a load factor of 1, it fails deflection; passes strength" in shown[0]["text/html"]
