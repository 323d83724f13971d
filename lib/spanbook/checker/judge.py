"""The verdict on one relation, and what it adds to the scope."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

import sympy as sp

from spanbook.checker import limits, subjects, wording
from spanbook.checker.limits import OutOfWork, Unreadable, allowance
from spanbook.checker.maths import dimensions, premises, rounding
from spanbook.checker.maths.algebra import UNITS, Unknown
from spanbook.checker.maths.claims import Claim, Result, Way
from spanbook.checker.maths.equality import influences
from spanbook.checker.maths.infinite import Undefined, mp
from spanbook.checker.maths.meaning import IMPULSES, Meaning
from spanbook.checker.maths.scope import COORDINATES, Definition, Equation, Scope, looks_constant
from spanbook.checker.reading.tree import CALCULUS, Node, latex, number
from spanbook.checker.repairs import Search
from spanbook.checker.steps import Repair, Ruling
from spanbook.checker.subjects import Subject

T = TypeVar("T")

_PREMISE = Ruling("premise", "it is not an identity, so later steps may use it")
_GIVEN = Ruling("premise", "it is given, so later steps may use it")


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


@dataclass
class Judge:
    """Rules on relations in the order written. With `trusting`, it only gathers definitions."""

    scope: Scope = field(default_factory=Scope)
    trusting: bool = False

    def first(self, chain: Chain, right: Node, context: Context) -> Ruling:
        """The first relation of a chain."""
        assert chain.head
        scope, equation = self.scope, Equation(chain.head, right, chain.at)
        subject = None if chain.at else subjects.find(chain.head, right, scope)
        chain.subject = subject if subject and not scope.depends(right, subject.name) else None
        claim = Claim(equation, scope, context.follows, chain.conditions, context.rough)
        ruling = self._ruled(lambda: self._opening(claim, chain, context), equation)
        renewed = (
            ruling.verdict in ("definition", "premise", "unchecked", "fails") or context.follows
        )
        if ruling.verdict == "fails":
            scope.retract(context.follows)
            if not chain.subject and equation.left.has("call", *CALCULUS):
                scope.slips[equation.left] = right
        if chain.conditions and not renewed:
            chain.subject = None  # A special case leaves the general formula as it is.
        if chain.subject and not context.alternative and not right.has("pm"):
            is_input = ruling.verdict == "definition" and _is_number(right) and not context.follows
            self._store(chain, right, keep=not renewed, is_input=is_input)
        elif renewed and (ruling.verdict != "fails" or context.follows):
            chain.subject, chain.premise = None, equation
            if not context.alternative and not right.has("pm"):
                scope.assume(equation)
        scope.previous = equation
        chain.sides = [right] if renewed else [chain.head, right]
        return ruling

    def link(self, chain: Chain, right: Node, context: Context) -> Ruling:
        """A later relation of a chain, against the side just before it."""
        scope, left = self.scope, chain.sides[-1]
        ruling = Ruling("unchecked", "the side before it could not be read")
        if left is not None:
            equation = Equation(left, right, chain.at)
            claim = Claim(equation, scope, None, chain.conditions, context.rough)
            ruling = self._ruled(lambda: self._linking(claim, chain, context), equation)
            if ruling.verdict == "definition":
                scope.define((right.value, 0), Definition((left,), equation=Equation(right, left)))
            elif ruling.verdict == "premise":
                scope.assume(equation)
                scope.previous, chain.sides = equation, [right]
                return ruling
        held = ruling.verdict in ("holds", "definition")
        if chain.subject and not scope.depends(right, chain.subject.name):
            self._store(chain, right, keep=held, is_input=False)
        if chain.head:
            scope.previous = Equation(chain.head, right, chain.at)
            if chain.premise and not held:
                scope.retract(chain.premise)
                scope.assume(scope.previous)
                chain.premise = scope.previous
            if (
                ruling.verdict == "fails"
                and not chain.subject
                and chain.head.has("call", *CALCULUS)
            ):
                scope.slips[chain.head] = right
        chain.sides = [*chain.sides[-8:], right] if held else [right]
        return ruling

    def answer(self, expected: Node, written: Node) -> Ruling:
        """Two expressions that stand alone, so that no prose can explain a difference."""
        claim = Claim(Equation(expected, written), self.scope)
        try:
            result = metered(claim.settle)
            if result.way.reading.system is not None:
                return Ruling("fails", "only one of the two has a unit")
            if result.holds:
                return self._holds(claim, result)
            if result.outcome.status != "different":
                return _undecided()
            return _fails(claim, result, "the two differ", self._repairs(claim, result, False))
        except Unreadable as error:
            return Ruling("unchecked", str(error))

    def lose(self, chain: Chain) -> None:
        """Take note of a side that could not be read."""
        if len(chain.sides) == 1 and chain.sides[0] is chain.head and chain.head and not chain.at:
            chain.subject = subjects.find(chain.head, None, self.scope)
            if chain.subject:
                self.scope.forget(chain.subject.name)
        self.scope.previous, chain.sides = None, [None]

    def inequality(self, left: Node, relation: str, right: Node) -> Ruling | None:
        """A ruling on a false inequality between numbers. Any other is not a step."""
        with suppress(Unreadable):
            condition = Node("condition", (left, right), (relation,))
            sides = metered(lambda: Meaning(self.scope).sides(Equation(left, right)))
            plain = all(not premises.atoms(side) for side in sides)
            comparable = plain and not (sides[0] / sides[1]).has(*UNITS)
            if comparable and metered(lambda: Meaning(self.scope).of(condition)) is sp.false:
                values = {"left": latex(left), "right": latex(right)}
                return Ruling("fails", "the inequality is false", values)
        return None

    def _store(self, chain: Chain, right: Node, keep: bool, is_input: bool) -> None:
        subject = chain.subject
        assert subject and chain.head
        old = self.scope.definitions.get(subject.key)
        forms = (*old.forms[:3], *old.forms[3:][-3:]) if old and keep else ()
        is_input |= bool(keep and old and old.is_input and _is_number(right))
        equation = Equation(chain.head, right)
        value = subject.value(right)
        definition = Definition(
            (*forms, value), subject.parameters, is_input, chain.conditions, equation
        )
        self.scope.define(subject.key, definition)

    def _ruled(self, rule: Callable[[], Ruling], equation: Equation) -> Ruling:
        try:
            ruling = rule()
            if ruling.verdict in ("holds", "fails") or self.trusting:
                return ruling
        except Unreadable as error:
            ruling = Ruling("unchecked", str(error))
        with suppress(Unreadable):
            if reason := metered(lambda: dimensions.conflict(*equation[:2], self.scope)):
                return Ruling("fails", reason, {"dimensions": reason.partition(": ")[2] or reason})
        return ruling

    def _opening(self, claim: Claim, chain: Chain, context: Context) -> Ruling:
        scope, subject, right = self.scope, chain.subject, claim.equation.right
        old = scope.definitions.get(subject.key) if subject else None
        if subject and old and old.is_input and _is_number(right) and not context.follows:
            scope.renew_input(subject.name)
            return Ruling("definition", f"the input {subject.name} is given a new number")
        if subject and (context.given or (old and _is_other_part(old, chain))):
            if old and _is_number(right):
                scope.renew_input(subject.name)
            return _defined(subject) if subject.is_alone else _GIVEN
        if context.given:
            return _GIVEN
        if self.trusting:
            return (
                _defined(subject)
                if subject and not old
                else Ruling("holds", "")
                if old
                else _PREMISE
            )
        if subject and not old and (solved := self._solves(claim, subject)):
            return solved
        if context.follows and (not subject or old or self._is_unknown(subject, context.follows)):
            return self._consequence(claim, chain, context)
        if subject and not old and not self._has_formula(subject, claim):
            return self._new(claim, subject, chain)
        result = metered(claim.settle)
        if result.holds:
            return self._holds(claim, result)
        if subject and (old or subject.key[1]):
            if old and any(not each.has("function") for each in chain.conditions):
                return _defined(subject)
            if old and old.forms[-1] == number(0) and right.has("name"):
                chain.subject = None
                return _PREMISE
            return self._mismatch(
                claim,
                result,
                chain,
                f"it differs from the latest value of {latex(claim.equation.left)}",
            )
        chain.subject = None
        return self._other(claim, result, chain)

    def _has_formula(self, subject: Subject, claim: Claim) -> bool:
        """Is it a derivative of a defined function, or a member of a defined sequence?"""
        (name, order), left = subject.key, claim.equation.left
        keys = [(name, n) for n in range(order)]
        if left.kind == "name" and left.args and name == left.value and left.args[0].kind != "name":
            keys.append((left.base + "_", 0))
        return any(key in self.scope.definitions for key in keys)

    def _is_unknown(self, subject: Subject, equation: Equation) -> bool:
        """Does the subject occur in the equation before, or in a premise?"""
        known = (equation, *self.scope.premises)
        return any(self.scope.depends(side, subject.name) for each in known for side in each[:2])

    def _new(self, claim: Claim, subject: Subject, chain: Chain) -> Ruling:
        known = self.scope.premises
        if known and self._is_unknown(subject, known[0]):
            with suppress(Unreadable):
                if (result := metered(claim.settle)).holds:
                    return self._holds(claim, result)
            chain.overrides_premise = not subject.parameters and not _is_number(
                claim.equation.right
            )
        return _defined(subject) if subject.is_alone else _PREMISE

    def _solves(self, claim: Claim, subject: Subject) -> Ruling | None:
        """Check a new function or sequence by putting it into the equation that it should solve."""
        scope, (name, order) = self.scope, subject.key
        higher = [d.equation for (n, k), d in scope.definitions.items() if n == name and k > order]
        follows = claim.follows
        if follows and subject.parameters and _is_differential(follows, subject, scope):
            target = follows
        elif higher and higher[-1]:
            target = higher[-1]
        else:
            return None

        def trial(left: Node, right: Node) -> Claim:
            tried = scope.copy()
            factor = (subjects.find(left, right, scope) or subject).factor
            value = replace(subject, factor=factor).value(right)
            tried.define(subject.key, Definition((value,), subject.parameters))
            tried.premises = [
                p for p in scope.premises if not any(scope.depends(s, name) for s in p[:2])
            ]
            return Claim(target, tried, conditions=claim.conditions)

        def is_true(left: Node, right: Node) -> bool:
            return trial(left, right).test(Way()).holds

        tried = trial(*claim.equation[:2])
        result = metered(tried.settle)
        if result.holds:
            return self._meets_conditions(claim, tried, subject) or self._holds(
                tried, result, f"it satisfies {latex(target.left)} = {latex(target.right)}"
            )
        repairs = self._repairs(claim, result, False, is_true)
        if result.outcome.status == "different" and not result.doubts:
            same = metered(lambda: _symbols(result)[0] == _symbols(result)[1])
            if repairs or (same and follows):
                return _fails(
                    tried,
                    result,
                    f"it does not satisfy {latex(target.left)} = {latex(target.right)}",
                    repairs,
                )
        return (
            Ruling("unchecked", "it solves the equation before only if more is assumed")
            if follows
            else None
        )

    def _meets_conditions(self, claim: Claim, tried: Claim, subject: Subject) -> Ruling | None:
        """A solution with no constants left in it must meet the boundary conditions too."""
        if any(map(looks_constant, claim.equation.right.names())):
            return None
        for premise in self.scope.premises:
            left = premise.left
            if (
                left.kind == "call"
                and left.args[0].value == subject.name
                and premise.right == number(0)
            ):
                condition = replace(tried, equation=premise)
                with suppress(Unreadable):
                    outcome = (result := metered(condition.settle)).outcome
                    if outcome.status == "different" and not metered(
                        partial(premises.can_vanish, outcome.left, outcome.domain)
                    ):
                        return _fails(
                            condition, result, f"it breaks the condition {latex(left)} = 0", ()
                        )
        return None

    def _consequence(self, claim: Claim, chain: Chain, context: Context) -> Ruling:
        follows, opening = context.follows, "it follows from the equation before"
        assert follows
        if (
            follows.left.kind == "name"
            and follows.left.value[0] == "Σ"
            and follows.right == number(0)
        ):
            return Ruling("premise", "it spells out an equation of equilibrium")
        result = metered(claim.settle)
        if result.holds:
            return self._holds(claim, result, opening)
        several = context.alternative or claim.equation.right.has("pm")
        if several and (partly := self._is_solution(claim)):
            return self._holds(claim, partly, "it is a solution of the equation before")
        if operation := self._by_calculus(claim):
            return operation
        if result.outcome.status == "partly":
            return Ruling(
                "unchecked",
                "it is one solution of the equation before, but not the only one; declare a range",
            )
        if result.solution and 0 in result.solution.unused:
            return Ruling("unchecked", "the equation before could not be solved")
        if solved := self._is_solution(claim):
            counters = claim.equation.right.names() - follows.left.names() - follows.right.names()
            if counters and "integer" in solved.outcome.domain.kinds.values():
                return self._holds(claim, solved, "it is a solution of the equation before")
            return Ruling(
                "unchecked", "it is one solution of the equation before, but not the only one"
            )
        return self._mismatch(claim, result, chain, "it does not follow from the equation before")

    def _is_solution(self, claim: Claim) -> Result | None:
        """The converse: does the claim make the equation before it true?"""
        left, right, _ = claim.equation
        if left.kind == "mul" and not left.has("add") and left.args[-1].kind == "name":
            left, right = left.args[-1], Node("div", (right, Node("mul", left.args[:-1])))
        if left.kind != "name" or not claim.follows or (left.value, 0) in self.scope.definitions:
            return None
        converse = Claim(
            claim.follows._replace(at=((left.value, right),)), self.scope, use_premises=False
        )
        if not any(self.scope.depends(side, left.value) for side in claim.follows[:2]):
            return None
        with suppress(Unreadable):
            if metered(lambda: replace(converse, equation=claim.follows).test(Way())).holds:
                return None
            for sign in (1, -1) if right.has("pm") else (1,):
                way = Way(replace(Way().reading, sign=sign))
                if not (result := metered(partial(converse.test, way))).holds:
                    return None
            return result
        return None

    def _by_calculus(self, claim: Claim) -> Ruling | None:
        """Is one of the two equations the other's derivative, or its value at one place?"""
        before, after = claim.follows, claim.equation
        assert before
        trees = Node("add", (*before[:2], *after[:2]))
        functions = [
            v for name in sorted(trees.names()) for v in self.scope.functions.get(name, ())
        ]
        functions += [
            n.value.value for n in trees.walk() if n.kind == "integral" and not n.args[1:]
        ]
        for variable in list(dict.fromkeys(functions))[:2]:

            def slope(equation: Equation, variable: str = variable) -> Equation:
                by = ((Node("name", value=variable), 1),)
                return Equation(*(Node("derivative", (side,), by) for side in equation[:2]))

            options = {
                f"it is the equation before, differentiated by {variable}": replace(
                    claim, follows=slope(before)
                ),
                f"its derivative by {variable} is the equation before": replace(
                    claim, equation=slope(after)
                ),
            }
            for node in (n for side in after[:2] for n in side.walk() if n.kind == "call"):
                place = before._replace(at=((variable, node.args[1]),))
                options[f"it is the equation before, at {variable} = {latex(node.args[1])}"] = (
                    replace(claim, follows=place)
                )
            for opening, option in options.items():
                with suppress(Unreadable):
                    if (result := metered(option.settle)).holds and result.solution:
                        return self._holds(option, result, opening)
        return None

    def _linking(self, claim: Claim, chain: Chain, context: Context) -> Ruling:
        scope, (left, right, _) = self.scope, claim.equation
        if context.given:
            return _GIVEN
        if self.trusting:
            return Ruling("holds", "")
        result = metered(claim.settle)
        earlier = [side for side in chain.sides[:-1] if side is not None]
        if result.holds and result.way.reading.system is not None and right.has("unit"):
            # The units return, so they can be checked against a side that still had them.
            for side in reversed(earlier):
                other = metered(claim.with_sides(side, right).settle)
                if other.outcome.left.has(*UNITS) and not other.holds and not _is_close(other):
                    return self._mismatch(
                        claim.with_sides(side, right),
                        other,
                        chain,
                        f"it differs from {latex(side)}",
                    )
        if not result.holds and any(
            "." in n.value or len(n.value) > 2 for n in left.walk() if n.kind == "number"
        ):
            # The author may have gone on from the unrounded value.
            for side in reversed(earlier):
                with suppress(Unreadable):
                    if (other := metered(claim.with_sides(side, right).settle)).holds:
                        return self._holds(claim, other, f"it follows from {latex(side)}")
        if result.holds:
            return self._holds(claim, result)
        outcome = result.outcome
        if (
            right == number(0)
            and metered(lambda: premises.can_vanish(outcome.left, outcome.domain))
            and outcome.status != "unknown"
            and not outcome.left.has(sp.Integral, sp.Sum, sp.Limit)
        ):
            return Ruling("premise", "it sets the side before to zero, so later steps may use it")
        if (
            right.kind == "name"
            and outcome.right.is_Symbol
            and not scope.depends(left, right.value)
        ) and (
            left.kind != "name"
            and len(premises.atoms(outcome.left)) > 1
            and not self._repairs(claim, result, False)
        ):
            return Ruling("definition", f"it defines {right.value}")
        return self._mismatch(claim, result, chain, "it differs from the side before")

    def _other(self, claim: Claim, result: Result, chain: Chain) -> Ruling:
        """An equation that stands by itself and is no identity."""
        outcome, (left, right, _) = result.outcome, claim.equation
        if outcome.status == "unknown":
            return _undecided()
        if claim.rough and premises.atoms(sp.Tuple(outcome.left, outcome.right)):
            return Ruling("premise", "it is an approximation, so later steps may use it")
        ours, theirs = metered(lambda: _symbols(result))
        if not ours and not theirs:
            return self._mismatch(claim, result, chain, "the two sides are different numbers")
        same = ours == theirs or left.names() == right.names()
        evaluates = left.has("integral", "sum", "limit", "bar") and not outcome.left.has(Unknown)
        if (
            (same or (evaluates and theirs and theirs <= ours))
            and not result.doubts
            and not chain.at
        ) and (repairs := self._repairs(claim, result, True)):
            return _fails(
                claim,
                result,
                "it is not an identity, but one small edit would make it one",
                repairs,
            )
        return _PREMISE

    def _mismatch(self, claim: Claim, result: Result, chain: Chain, reason: str) -> Ruling:
        """Sides that should be equal are not. That is a fault, unless prose could explain it."""
        outcome, right = result.outcome, claim.equation.right
        if outcome.status != "different":
            return _undecided()
        if result.doubts:
            return Ruling("unchecked", f"{reason}, but {result.doubts[0]}")
        ours, theirs = metered(lambda: _symbols(result))
        if (
            claim.rough
            and (ours or theirs)
            and not any("." in n.value for n in right.walk() if n.kind == "number")
        ):
            return Ruling("unchecked", "an approximation cannot be tested; mark it as given")
        if claim.follows:
            before = metered(lambda: sp.Tuple(*Meaning(self.scope).sides(claim.follows)))
            known = (
                sp.Tuple(*(each for step in result.solution.steps for each in step))
                if result.solution
                else before
            )
            ours, theirs = _labels(premises.atoms(sp.Tuple(before, known)), before), ours | theirs
            lost = {name for name in ours - theirs if name in COORDINATES or "(" in name}
        else:
            lost = ours - theirs if not theirs else {name for name in ours - theirs if "(" in name}
        new = theirs - ours
        repairs = self._repairs(claim, result, bool(claim.follows)) if len(new) < 2 else ()
        if new and not repairs:
            return Ruling(
                "unchecked", f"nothing shown relates {_listed(new)} to what stands before"
            )
        if (
            not repairs
            and lost
            and (right != number(0) or outcome.left.has(Unknown) or claim.follows)
        ):
            return Ruling("unchecked", f"no value is shown for {_listed(lost)}")
        if not repairs and chain.words:
            return Ruling("unchecked", f"{reason}, but the words beside it are not read")
        if result.outcome.left.has(*UNITS) != result.outcome.right.has(*UNITS) and _is_power_of_ten(
            claim, result
        ):
            return Ruling("unchecked", "the bare numbers are in mixed units; write the units")
        with suppress(Unreadable):
            if fault := metered(lambda: dimensions.conflict(*claim.equation[:2], self.scope)):
                reason += f", and {fault}"
        return _fails(claim, result, reason, repairs)

    def _repairs(
        self,
        claim: Claim,
        result: Result,
        both: bool,
        is_true: Callable[[Node, Node], bool] | None = None,
    ) -> tuple[Repair, ...]:
        with suppress(Unreadable):
            return tuple(metered(Search(claim, result, both, is_true).repairs))
        return ()

    def _holds(self, claim: Claim, result: Result, opening: str = "") -> Ruling:
        if IMPULSES in result.doubts and result.outcome.left != result.outcome.right:
            return Ruling("unchecked", IMPULSES)
        return Ruling("holds", metered(lambda: wording.why_it_holds(result, opening)))


def _defined(subject: Subject) -> Ruling:
    name, parameters = subject.name, ", ".join(subject.parameters)
    shown = name + parameters if name.endswith("_") else name + f"({parameters})" * bool(parameters)
    return Ruling("definition", f"it defines {shown}")


def _undecided() -> Ruling:
    return Ruling("unchecked", "too few points were found at which both sides have a real value")


def _fails(claim: Claim, result: Result, reason: str, repairs: tuple[Repair, ...]) -> Ruling:
    return Ruling("fails", reason, *metered(lambda: wording.counterexample(claim, result)), repairs)


def _is_other_part(old: Definition, chain: Chain) -> bool:
    """Is this the formula for another range than the one before, as on the next part of a beam?"""
    return bool(old.conditions and chain.conditions and old.conditions != chain.conditions)


def _is_number(node: Node) -> bool:
    """Is it a number as an input is written, and not a piece of arithmetic?"""
    if node.kind in ("div", "slash"):
        return all(arg.kind in ("number", "constant") for arg in node.args)
    return rounding.is_quantity(node) or (node.kind == "pow" and node.args[0].value == "10")


def _is_differential(equation: Equation, subject: Subject, scope: Scope) -> bool:
    """Does the equation hold a higher derivative of the subject, or its neighbouring members?"""
    name, order = subject.key
    for node in Node("add", equation[:2]).walk():
        if node.kind == "name" and node.base + "_" == name and any(i.has("add") for i in node.args):
            return True
        if (
            node.kind in ("prime", "dot", "derivative", "laplacian", "call")
            and name in node.args[0].names()
        ):
            depth = sum(n for _, n in node.value) if node.kind == "derivative" else node.value
            variables = (
                node.kind != "call" or tuple(a.value for a in node.args[1:]) == subject.parameters
            )
            if variables and (depth > order or node.kind == "laplacian"):
                return True
    return False


def _labels(found: set[sp.Expr], expression: sp.Expr) -> set[str]:
    inner = {f"{each.label}(…)" for each in expression.atoms(Unknown) if each.atoms(sp.Dummy)}
    return {str(atom) for atom in found} | inner


def _symbols(result: Result) -> tuple[set[str], set[str]]:
    """The symbols on which each side depends."""
    outcome = result.outcome
    ours, theirs = (
        _labels(influences(side, premises.atoms(side), outcome.domain), side)
        for side in (outcome.left, outcome.right)
    )
    return ours, theirs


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


def _is_close(result: Result) -> bool:
    """Do the sides differ by no more than rounding at several steps can add up to?"""
    return result.outcome.witness is not None and abs(_ratio(result) - 1) < 0.015


def _is_power_of_ten(claim: Claim, result: Result) -> bool:
    stripped = metered(lambda: claim.test(Way(replace(Way().reading, system=()))))
    if not stripped.outcome.witness or not (ratio := _ratio(stripped)):
        return False
    decades = float(mp.log10(ratio))
    return abs(decades - round(decades)) < 0.002 and abs(round(decades)) >= 2
