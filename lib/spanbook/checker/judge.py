"""The verdict on one relation, and what it adds to the scope."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp

from spanbook.checker import consequences, rulings, subjects
from spanbook.checker.limits import Unreadable
from spanbook.checker.maths import dimensions, premises, rounding
from spanbook.checker.maths.algebra import UNITS, Unknown
from spanbook.checker.maths.claims import Claim, Result
from spanbook.checker.maths.meaning import Meaning
from spanbook.checker.maths.scope import Definition, Equation, Scope
from spanbook.checker.reading.tree import CALCULUS, Node, is_bold, latex, number
from spanbook.checker.repairs import Search
from spanbook.checker.rulings import Chain, Context, metered
from spanbook.checker.steps import Ruling
from spanbook.checker.subjects import Subject

_PREMISE = Ruling("premise", "it is not an identity, so later steps may use it")
_TRUSTED = Ruling("holds", "it was not tested")
_GIVEN = Ruling("premise", "it is given, so later steps may use it")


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
        ruling = self._ruled(
            lambda: self._opening(claim, chain, context), equation, not (subject or context.follows)
        )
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
                name, value = (left, right) if self._is_shared(chain, right) else (right, left)
                scope.define(
                    (name.value, 0),
                    Definition(
                        (value,), is_input=_is_number(value), equation=Equation(name, value)
                    ),
                )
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
                return rulings.holds(claim, result)
            if result.outcome.status != "different":
                return rulings.undecided()
            return rulings.fails(
                claim, result, "the two differ", rulings.repairs_of(claim, result, False)
            )
        except Unreadable as error:
            return Ruling("unchecked", str(error))

    def lose(self, chain: Chain, is_matrix: bool) -> None:
        """Take note of a side that could not be read."""
        if len(chain.sides) == 1 and chain.sides[0] is chain.head and chain.head and not chain.at:
            chain.subject = subjects.find(chain.head, None, self.scope)
            if chain.subject:
                self.scope.forget(chain.subject.name)
                if is_matrix and not is_bold(chain.head):
                    self.scope.unread.add(chain.subject.name)
                    self.scope.has_matrices = True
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

    def _ruled(
        self, rule: Callable[[], Ruling], equation: Equation, is_first: bool = False
    ) -> Ruling:
        try:
            ruling = rule()
            # A link that holds has the dimensions of the side before, which were checked.
            repeats = ruling.verdict == "holds" and not is_first
            if repeats or ruling.verdict == "fails" or self.trusting:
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
            return _TRUSTED if old else _defined(subject) if subject else _PREMISE
        if subject and not old and (solved := consequences.solves(claim, subject)):
            return solved
        if context.follows and (not subject or old or self._is_unknown(subject, context.follows)):
            return consequences.consequence(claim, chain, context)
        if subject and not old and not self._has_formula(subject, claim):
            return self._new(claim, subject, chain)
        result = metered(claim.settle)
        if result.holds:
            return rulings.holds(claim, result)
        if subject and subject.factor:
            return self._other(claim, result, chain)
        if subject and (old or subject.key[1]):
            if old and any(not each.has("function") for each in chain.conditions):
                return _defined(subject)
            is_condition = right == number(0) and _can_vanish(result)
            if old and (is_condition or (old.forms[-1] == number(0) and right.has("name"))):
                chain.subject = None
                return _PREMISE
            return rulings.mismatch(
                claim,
                result,
                chain,
                f"it differs from the latest value of {latex(claim.equation.left)}",
                restated=True,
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
        sides = [side for each in known for side in each[:2]]
        names = set[str]().union(*(side.names() for side in sides))
        slopes = (
            d for (name, order), d in self.scope.definitions.items() if order and name in names
        )
        trees = (*sides, *(definition.forms[-1] for definition in slopes))
        return any(self.scope.depends(tree, subject.name) for tree in trees)

    def _new(self, claim: Claim, subject: Subject, chain: Chain) -> Ruling:
        known = self.scope.premises
        if known and self._is_unknown(subject, known[0]):
            with suppress(Unreadable):
                if (result := metered(claim.settle)).holds:
                    return rulings.holds(claim, result)
            chain.overrides_premise = not subject.parameters and not _is_number(
                claim.equation.right
            )
        return _defined(subject) if subject.is_alone else _PREMISE

    def _linking(self, claim: Claim, chain: Chain, context: Context) -> Ruling:
        scope, (left, right, _) = self.scope, claim.equation
        if context.given:
            return _GIVEN
        if self._is_shared(chain, right):
            return Ruling("definition", f"it defines {left.value}")
        if self.trusting:
            return _TRUSTED
        result = metered(claim.settle)
        earlier = [side for side in chain.sides[:-1] if side is not None]
        if result.holds and result.way.reading.system is not None and right.has("unit"):
            # The units return, so they can be checked against a side that still had them.
            for side in reversed(earlier):
                other = metered(claim.with_sides(side, right).settle)
                if (
                    other.outcome.left.has(*UNITS)
                    and not other.holds
                    and not rulings.is_close(other)
                ):
                    return rulings.mismatch(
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
                        return rulings.holds(claim, other, f"it follows from {latex(side)}")
        if result.holds:
            return rulings.holds(claim, result)
        outcome = result.outcome
        if right == number(0) and _can_vanish(result):
            return Ruling("premise", "it sets the side before to zero, so later steps may use it")
        if (
            right.kind == "name"
            and outcome.right.is_Symbol
            and not scope.depends(left, right.value)
        ) and (
            left.kind != "name"
            and len(premises.atoms(outcome.left)) > 1
            and not rulings.repairs_of(claim, result, False)
        ):
            return Ruling("definition", f"it defines {right.value}")
        return rulings.mismatch(claim, result, chain, "it differs from the side before")

    def _is_shared(self, chain: Chain, right: Node) -> bool:
        """Does the chain give one value to several new symbols, as in `R_A = R_B = qL/2`?"""
        sides, scope = [chain.head, *chain.sides], self.scope
        if chain.at or not all(side and side.kind == "name" for side in sides) or not sides[-1]:
            return False
        name = sides[-1].value
        known = {(name, 0), (sides[-1].base + "_", 0)} & scope.definitions.keys()
        constrained = any(scope.depends(side, name) for p in scope.premises for side in p[:2])
        return not (known or constrained or scope.depends(right, name))

    def _other(self, claim: Claim, result: Result, chain: Chain) -> Ruling:
        """An equation that stands by itself and is no identity."""
        outcome, (left, right, _) = result.outcome, claim.equation
        if outcome.status == "unknown":
            return rulings.undecided()
        if claim.rough and premises.atoms(sp.Tuple(outcome.left, outcome.right)):
            return Ruling("premise", "it is an approximation, so later steps may use it")
        ours, theirs = metered(lambda: rulings.symbols_of(result))
        if not ours and not theirs:
            return rulings.mismatch(claim, result, chain, "the two sides are different numbers")
        same = ours == theirs or (left.names() == right.names())
        evaluates = left.has("integral", "sum", "limit", "bar") and not outcome.left.has(Unknown)
        if (
            rulings.grave_doubts(claim, result)
            or chain.at
            or not (same or (evaluates and theirs and theirs <= ours))
        ):
            return _PREMISE
        search = Search(claim, result, both_sides=True)
        if repairs := tuple(metered(search.repairs)):
            reason = "it is not an identity, but one small edit would make it one"
            return rulings.fails(claim, result, reason, repairs)
        if search.exhausted:
            return Ruling("unchecked", "it is not an identity, and the search for a slip ran out")
        return _PREMISE


def _can_vanish(result: Result) -> bool:
    """Is `… = 0` a condition that can be met, and not a wrong evaluation?"""
    left, domain = result.outcome.left, result.outcome.domain
    if result.outcome.status == "unknown" or left.has(sp.Integral, sp.Sum, sp.Limit):
        return False
    return metered(lambda: premises.can_vanish(left, domain))


def _defined(subject: Subject) -> Ruling:
    name, parameters = subject.name, ", ".join(subject.parameters)
    shown = name + parameters if name.endswith("_") else name + f"({parameters})" * bool(parameters)
    return Ruling("definition", f"it defines {shown}")


def _is_other_part(old: Definition, chain: Chain) -> bool:
    """Is this the formula for another range than the one before, as on the next part of a beam?"""
    return bool(old.conditions and chain.conditions and old.conditions != chain.conditions)


def _is_number(node: Node) -> bool:
    """Is it a number as an input is written, and not a piece of arithmetic?"""
    if node.kind in ("div", "slash"):
        return all(arg.kind in ("number", "constant") for arg in node.args)
    return rounding.is_quantity(node) or (node.kind == "pow" and node.args[0].value == "10")
