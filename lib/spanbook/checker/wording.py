"""The reasons given for verdicts, and counterexamples in the user's own units."""

from typing import Any

import sympy as sp

from spanbook.checker.maths import algebra, premises
from spanbook.checker.maths.algebra import UNITS
from spanbook.checker.maths.claims import Claim, Result
from spanbook.checker.maths.equality import dimension
from spanbook.checker.maths.infinite import mp
from spanbook.checker.maths.numeric import Point
from spanbook.checker.reading import units


def why_it_holds(result: Result, opening: str = "") -> str:
    """How a step was shown to hold, and under what conditions."""
    outcome, solution = result.outcome, result.solution
    gap, domain = outcome.left - outcome.right, outcome.domain
    conditions = list(result.conditions)
    if solution:
        conditions += [f"{factor} is not zero" for factor in solution.nonzero]
        gap = solution.reduce(gap)
    if outcome.rounded:
        method = "tested numerically, to the digits written"
    elif not domain.condition and algebra.proved_zero(gap):
        method = "proved symbolically"
    else:
        method = "tested numerically" + f" at {outcome.points} points" * (outcome.points > 1)
    names = {each.name for each in sp.Tuple(outcome.left, outcome.right).free_symbols - set(UNITS)}
    if names and (solution or not method.startswith("proved")):
        special = [f"{name} is {_article(kind)}" for name, kind in domain.kinds.items()]
        special = [each for each in special if each.split()[0] not in domain.condition.split()]
        special += [each.written for each in domain.ranges] + [domain.condition]
        if names - domain.kinds.keys():
            special.append(f"the {'other ' * any(special)}symbols are positive")
        conditions += special
    text = f"{opening}; {method}" if opening else method
    if solution and not opening:
        text += ", using an earlier premise"
    conditions = list(dict.fromkeys(filter(None, conditions)))
    return text + (f", provided that {' and '.join(conditions)}" if conditions else "")


def _article(kind: str) -> str:
    return {"integer": "a positive integer"}.get(kind, kind)


def counterexample(claim: Claim, result: Result) -> tuple[dict[str, Any], tuple[str, ...]]:
    """The symbols' values and the two sides' values at a point where the sides differ."""
    outcome, point = result.outcome, result.outcome.witness
    if point is None:
        return {}, ()
    sides = (outcome.left, outcome.right)
    atoms = sorted(premises.atoms(sp.Tuple(*sides)), key=str)
    found = {str(atom): _plain(point.value(atom)) for atom in atoms}
    written = [n.value for n in claim.equation.right.walk() if n.kind == "unit"]
    for digits in (6, 12, 40):
        values = tuple(_quantity(side, point, written, digits) for side in sides)
        if values[0] != values[1]:
            break
    return found or dict(zip(("left", "right"), values, strict=True)), values


def _plain(value: Any) -> float | int | str:
    if mp.im(value) or abs(value) > 1e300:
        return mp.nstr(value, 8)
    return int(mp.re(value)) if mp.isint(value) else float(mp.nstr(mp.re(value), 12))


def _quantity(side: sp.Expr, point: Point, written: list[str], digits: int) -> str:
    powers = dimension(side, point) if side.has(*UNITS) else None
    value, label = point.value(side), ""
    if powers and any(powers):
        for unit in UNITS:
            point = point.given(unit, mp.one)
        value = point.value(side)
        whole = tuple(int(p) if p == int(p) else p for p in powers)
        label = (
            units.describe(whole) if all(2 * p == int(2 * p) for p in powers) else "(mixed units)"
        )
        for text in written:
            if (unit := units.parse(text)) and unit.powers == whole:
                value, label = point.value(side / sp.Rational(unit.size)), text
    return f"{mp.nstr(value, digits).removesuffix('.0')} {label}".strip()
