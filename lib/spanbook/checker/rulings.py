"""Turning the result of a test into a verdict, with the benefit of any doubt."""

import re
from collections.abc import Callable, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

import sympy as sp

from spanbook.checker import limits, wording
from spanbook.checker.limits import OutOfWork, Unreadable, allowance
from spanbook.checker.maths import dimensions, premises
from spanbook.checker.maths.algebra import UNITS, Unknown
from spanbook.checker.maths.claims import Claim, Result, Way
from spanbook.checker.maths.equality import influences
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.meaning import IMPULSES, STEADY, Slight
from spanbook.checker.maths.rounding import literals
from spanbook.checker.maths.scope import COORDINATES, Equation
from spanbook.checker.reading.tree import CALCULUS, Node, number
from spanbook.checker.repairs import Search
from spanbook.checker.steps import Repair, Ruling
from spanbook.checker.subjects import Subject

T = TypeVar("T")
_SENSE = re.compile(r"direction|compress|tensi|\bup|down|left|right|clockwise|hogging|sagging")


def metered(work: Callable[[], T]) -> T:
    """Do one piece of work within its allowance. Whatever stops it becomes `Unreadable`."""
    precision = mp.prec
    try:
        with allowance(limits.STEP_WORK):
            return work()
    except Unreadable:
        raise
    except OutOfWork:
        raise Unreadable("it was not settled within the limit on work") from None
    except RecursionError:
        raise Unreadable("it is nested too deeply") from None
    except Undefined:
        raise Unreadable("it has no value at the points tried") from None
    except Exception as error:  # SymPy and mpmath raise many kinds, and no step may stop the rest.
        raise Unreadable(f"it could not be evaluated ({type(error).__name__})") from error
    finally:
        mp.prec = precision


@dataclass
class Chain:
    """A chain so far. `sides` are those known to be equal, since its start or its last slip."""

    head: Node | None
    sides: list[Node | None]
    subject: Subject | None = None
    at: tuple[tuple[str, Node], ...] = ()
    conditions: tuple[Node, ...] = ()
    premise: Equation | None = None
    words: str = ""
    overrides_premise: bool = False


@dataclass(frozen=True)
class Context:
    """How a relation was written."""

    rough: bool = False
    given: bool = False
    follows: Equation | None = None
    alternative: bool = False
    shows_matrix: bool = False


def holds(claim: Claim, result: Result, opening: str = "") -> Ruling:
    if IMPULSES in result.doubts and result.outcome.left != result.outcome.right:
        return Ruling("unchecked", IMPULSES)
    if STEADY in result.doubts and result.outcome.left == 0:
        return Ruling("unchecked", STEADY)
    return Ruling("holds", metered(lambda: wording.why_it_holds(result, opening)))


def fails(claim: Claim, result: Result, reason: str, repairs: tuple[Repair, ...]) -> Ruling:
    return Ruling("fails", reason, *metered(lambda: wording.counterexample(claim, result)), repairs)


def undecided() -> Ruling:
    return Ruling("unchecked", "too few points were found at which both sides have a real value")


def repairs_of(
    claim: Claim,
    result: Result,
    both: bool,
    is_true: Callable[[Node, Node], bool] | None = None,
) -> tuple[Repair, ...]:
    with suppress(Unreadable):
        return tuple(metered(Search(claim, result, both, is_true).repairs))
    return ()


def mismatch(
    claim: Claim, result: Result, chain: Chain, reason: str, restated: bool = False
) -> Ruling:
    """Sides that should be equal are not. That is a fault, unless prose could explain it."""
    outcome, right = result.outcome, claim.equation.right
    if outcome.status != "different":
        return undecided()
    if result.columns:
        row, column = divmod(result.entry, result.columns)
        reason += f" in row {row + 1}" + f", column {column + 1}" * (result.columns > 1)
    if doubts := grave_doubts(claim, result):
        return Ruling("unchecked", f"{reason}, but {doubts[0]}")
    ours, theirs = metered(lambda: symbols_of(result))
    if (
        claim.rough
        and (ours or theirs or right == number(0))
        and not any("." in n.value for n in right.walk() if n.kind == "number")
    ):
        return Ruling("unchecked", "an approximation cannot be tested; mark it as given")
    if follows := claim.follows:
        before = metered(claim.before)
        solved = (
            [each for step in result.solution.steps for each in step] if result.solution else []
        )
        known = _labels(premises.atoms(sp.Tuple(before, *solved)), before)
        ours, theirs = known | follows.left.names() | follows.right.names(), ours | theirs
        lost = {name for name in known - theirs if name in COORDINATES or "(" in name}
    else:
        has_data = any(n.kind == "number" and len(n.value) > 2 for n in right.walk())
        has_data &= right.has("mul") and len(ours - theirs) > 1
        lost = (
            ours - theirs
            if has_data or not theirs
            else {name for name in ours - theirs if "(" in name}
        )
    new = theirs - ours
    repairs = repairs_of(claim, result, bool(claim.follows)) if len(new) < 2 else ()
    if new:  # Only an edit that takes the stray symbol away shows that it was a slip.
        repairs = tuple(r for r in repairs if r.edit.startswith(("write", "remove")))
    if result.doubts and (new or not repairs):
        return Ruling("unchecked", f"{reason}, but {result.doubts[0]}")
    if new and not repairs:
        return Ruling("unchecked", f"nothing shown relates {_listed(new)} to what stands before")
    if not repairs and lost and (right != number(0) or outcome.left.has(Unknown) or claim.follows):
        return Ruling("unchecked", f"no value is shown for {_listed(lost)}")
    if not repairs and restated and ours != theirs:
        return Ruling("unchecked", f"{reason}, but has other symbols, so it may be a special case")
    old = claim.scope.definitions.get(chain.subject.key) if restated and chain.subject else None
    if old and old.part not in ("", claim.scope.part):
        return Ruling("unchecked", f"{reason}, but the prose gives it another range of x")
    if restated and (name := _other_case(claim, repairs)):
        hint = f"; if it is the same case, {repairs[0].edit}" if repairs else ""
        return Ruling("unchecked", f"{reason}, but {name} was defined under another heading{hint}")
    only_sign = all(repair.kind == "sign" for repair in repairs)
    if chain.words and (not repairs or (only_sign and _SENSE.search(chain.words))):
        return Ruling("unchecked", f"{reason}, but the words beside it are not read")
    if result.outcome.left.has(*UNITS) != result.outcome.right.has(*UNITS) and _is_power_of_ten(
        claim, result
    ):
        return Ruling("unchecked", "the bare numbers are in mixed units; write the units")
    with suppress(Unreadable):
        if fault := metered(lambda: dimensions.conflict(*claim.equation[:2], claim.scope)):
            reason += f", and {fault}"
    return fails(claim, result, reason, repairs)


def grave_doubts(claim: Claim, result: Result) -> list[str]:
    """The doubts that stand even if one small edit would make the step true."""
    is_worked_out = not claim.equation.right.has(*CALCULUS)
    return [doubt for doubt in result.doubts if not (is_worked_out and isinstance(doubt, Slight))]


def _other_case(claim: Claim, repairs: tuple[Repair, ...]) -> str:
    """The symbol on the left, if a new heading makes another case likelier than a slip."""
    scope, kinds = claim.scope, {repair.kind for repair in repairs}
    for name in sorted(claim.equation.left.names()):
        if (old := scope.definitions.get((name, 0))) and old.section < scope.section:
            if claim.equation.right.has("name"):
                return "" if kinds - {"symbol", "subscript", "term"} else name
            # Any number can be repaired, so only a miscopied one shows a slip.
            was_worked_out = not old.forms[-1].has("name")
            return name if was_worked_out and not kinds & {"digits", "sign", "unit"} else ""
    return ""


def symbols_of(result: Result) -> tuple[set[str], set[str]]:
    """The symbols on which each side depends."""
    outcome = result.outcome
    ours, theirs = (
        _labels(influences(side, premises.atoms(side), outcome.domain), side)
        for side in (outcome.left, outcome.right)
    )
    return ours, theirs


def _labels(found: Set[sp.Expr], expression: sp.Expr) -> set[str]:
    inner = {f"{each.label}(…)" for each in expression.atoms(Unknown) if each.atoms(sp.Dummy)}
    return {str(atom) for atom in found} | inner


def _listed(names: set[str]) -> str:
    return ", ".join(sorted(names)[:6])


def _ratio(result: Result) -> float:
    outcome = result.outcome
    assert outcome.witness
    with suppress(Undefined, ZeroDivisionError):
        return float(
            abs(outcome.witness.value(outcome.left) / outcome.witness.value(outcome.right))
        )
    return 0.0


def is_close(result: Result) -> bool:
    """Do the sides differ by no more than rounding at several steps can add up to?"""
    return result.outcome.witness is not None and abs(_ratio(result) - 1) < 0.015


def _is_power_of_ten(claim: Claim, result: Result) -> bool:
    stripped = metered(lambda: claim.test(Way(replace(Way().reading, system=()))))
    if not stripped.outcome.witness or not (ratio := _ratio(stripped)):
        return False
    decades = float(mp.log10(ratio))
    figures = [len(n.as_tuple().digits) for n in literals(claim.equation.right) if n % 1]
    return (
        abs(decades - round(decades)) < (0.02 if figures == [2] else 0.002)
        and abs(round(decades)) >= 2
    )
