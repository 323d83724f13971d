"""Whether two SymPy expressions are equal, by their values at seeded points."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from typing import Any, Literal

import sympy as sp

from spanbook.checker.maths.algebra import UNITS, Macaulay
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.numeric import EXACT, Point
from spanbook.checker.maths.premises import Solution
from spanbook.checker.maths.sampling import Domain, is_branching

# For each rounded number, the difference of the sides at the two ends of its range.
Slack = Sequence[Sequence[sp.Expr]]


@dataclass(frozen=True)
class Outcome:
    """`partly` means that some solutions of the premises agree, and others do not."""

    status: Literal["equal", "different", "partly", "unknown"]
    left: sp.Expr
    right: sp.Expr
    domain: Domain
    points: int = 0
    rounded: bool = False
    witness: Point | None = None


def equal(
    left: sp.Expr,
    right: sp.Expr,
    domain: Domain,
    solution: Solution | None = None,
    slack: Slack = (),
    narrow: bool = True,
) -> Outcome:
    """Test in the declared domain and then, if need be, in those that authors take for granted."""
    domain = domain.for_series(sp.Tuple(left, right))
    both = _with_switches(left, right, solution)
    domain = domain.reaching(both)
    outcome = _test(left, right, domain, solution, slack)
    if outcome.status in ("different", "unknown") and narrow:
        for narrower in domain.narrower(both):
            other = _test(left, right, narrower, solution, slack)
            if other.status == "equal":
                return other
            if other.status == "different" and narrower.order != "distinct":
                outcome = other
    return outcome


def _with_switches(left: sp.Expr, right: sp.Expr, solution: Solution | None) -> sp.Tuple:
    """The two sides, and the Macaulay brackets that the premises put into them."""
    values = [value for _, value in solution.steps] if solution else []
    return sp.Tuple(left, right, *(each for value in values for each in value.atoms(Macaulay)))


def _points_wanted(both: sp.Expr, domain: Domain, solved: bool) -> int:
    names = {each.name for each in both.free_symbols - set(UNITS)}
    if not names and not solved:
        return 1
    if any(each.has(sp.oo) for each in both.atoms(sp.Sum)):
        return 4 if names & domain.kinds.keys() else 2
    if is_branching(both) or names & domain.kinds.keys():
        return 8 if both.has(sp.Integral) else 32
    return 3 if both.has(sp.Integral) else 5


def _test(
    left: sp.Expr, right: sp.Expr, domain: Domain, solution: Solution | None, slack: Slack
) -> Outcome:
    both = _with_switches(left, right, solution)
    wanted = _points_wanted(both, domain, solution is not None)
    if slack and both.has(*UNITS):  # At the second point, rounding cannot hide a wrong dimension.
        wanted = max(wanted, 2)
    searching = bool(solution and solution.remainder)
    wanted, complex_values = min(wanted, 3) if searching else wanted, both.has(sp.I)
    outcome = Outcome("unknown", left, right, domain)
    for start in domain.points(1 if wanted == 1 else 12 if searching else 40 + 3 * wanted):
        try:
            points = solution.branches(start, domain) if solution else [start]
            if not complex_values:
                points = [
                    p for p in points if not mp.im(p.value(left)) and not mp.im(p.value(right))
                ]
            results = [_agree(point, left, right, slack) for point in points]
        except Undefined:
            continue
        if not results:
            continue
        if not any(results):
            return replace(outcome, status="different", witness=points[0])
        if not all(results):
            outcome = replace(outcome, witness=points[results.index("")])
        rounded = outcome.rounded or "rounded" in results
        outcome = replace(outcome, points=outcome.points + 1, rounded=rounded)
        if outcome.points == wanted:
            break
    if outcome.points < min(wanted, 3):
        return outcome
    return replace(outcome, status="partly" if outcome.witness else "equal")


def _agree(point: Point, left: sp.Expr, right: sp.Expr, slack: Slack) -> str:
    """`exactly`, `rounded`, or nothing."""
    a, b = point.value(left), point.value(right)
    gap = left - right
    # A difference that is one plain term owes nothing to round-off, however small it is.
    is_plain = point.accuracy is EXACT and not gap.has(sp.Add, sp.Function)
    if (abs(a - b) <= point.accuracy * max(abs(a), abs(b)) and not is_plain) or not point.value(
        gap
    ):
        return "exactly"
    allowed: Any = sum(max(abs(point.value(end) - (a - b)) for end in ends) for ends in slack)
    return "rounded" if allowed and abs(a - b) <= allowed * (1 + mp.mpf("1e-12")) else ""


def dimension(expression: sp.Expr, point: Point) -> tuple[Any, ...] | None:
    """The powers of the base units in a value, if it is not zero."""
    value = point.value(expression)
    if not value:
        return None
    ratios = (point.given(u, 2 * point.value(u)).value(expression) / value for u in UNITS)
    return tuple(round(float(mp.log(abs(ratio), 2)), 6) if ratio else 0 for ratio in ratios)


def influences(expression: sp.Expr, candidates: Set[sp.Expr], domain: Domain) -> Set[sp.Expr]:
    """The atoms on which the value really depends, though others may appear and cancel."""
    found, tried = set[sp.Expr](), 0
    for point in domain.points(12):
        try:
            value = point.value(expression)
            for atom in candidates - found:
                moved = point.given(
                    atom, point.value(atom) + (2 if str(atom) in domain.kinds else 0.0625)
                )
                if abs(moved.value(expression) - value) > 100 * moved.accuracy * abs(value):
                    found.add(atom)
        except Undefined:
            continue
        if (tried := tried + 1) == 3 or found == candidates:
            return found
    return candidates
