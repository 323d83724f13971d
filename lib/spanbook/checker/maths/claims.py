"""Testing a written equation in a scope, under each reading that its author may have meant."""

from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from decimal import Decimal

import sympy as sp

from spanbook.checker import limits
from spanbook.checker.limits import OutOfWork, Unreadable, allowance
from spanbook.checker.maths import algebra, premises, rounding
from spanbook.checker.maths.algebra import UNITS
from spanbook.checker.maths.equality import Outcome, equal, influences
from spanbook.checker.maths.matrices import meaning_of
from spanbook.checker.maths.meaning import Meaning, Reading, is_ambiguous
from spanbook.checker.maths.premises import Solution
from spanbook.checker.maths.sampling import Domain, Range
from spanbook.checker.maths.scope import Equation, Scope
from spanbook.checker.reading import units
from spanbook.checker.reading.tree import CALCULUS, Node, latex


@dataclass(frozen=True)
class Way:
    """A reading, the premises used with it, and the condition that it puts on a `holds`."""

    reading: Reading = Reading()
    premises: tuple[Equation, ...] = ()
    condition: str = ""


@dataclass(frozen=True)
class Result:
    """The outcome of one way of testing."""

    outcome: Outcome
    way: Way
    solution: Solution | None = None
    conditions: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    entry: int = 0  # which entry of a matrix was tested, counted along its rows
    columns: int = 0

    @property
    def holds(self) -> bool:
        return self.outcome.status == "equal"


@dataclass(frozen=True)
class Claim:
    """An equation to test. If it `follows` an equation, that is its first premise."""

    equation: Equation
    scope: Scope
    follows: Equation | None = None
    conditions: tuple[Node, ...] = ()
    rough: bool = False
    use_premises: bool = True

    def with_sides(self, left: Node, right: Node) -> "Claim":
        return replace(self, equation=self.equation._replace(left=left, right=right))

    def settle(self) -> Result:
        """The first way in which the claim holds or, failing all, the result of the plainest."""
        plain = self.test(Way())
        if plain.holds:
            return plain
        for way in self.ways(plain):
            # Unless the claim is said to follow from them, the premises are only worth a short try.
            is_aside = way.premises and not self.follows
            try:
                with allowance(limits.PREMISE_WORK) if is_aside else nullcontext():
                    result = self.test(way)
            except Unreadable:
                continue
            except OutOfWork:
                if not is_aside:
                    raise
                result = replace(self, use_premises=False).settle()
                return replace(result, doubts=(*result.doubts, "the premises could not be solved"))
            if result.holds:
                return result
            # An older premise that cannot be solved is no reason to withhold a verdict.
            decisive = self.follows or result.outcome.status == "different"
            if way == Way(premises=self._premises()) and result.solution and decisive:
                plain = result
        return plain

    def _premises(self) -> tuple[Equation, ...]:
        known = [self.follows, *(reversed(self.scope.premises) if self.use_premises else ())]
        return tuple(dict.fromkeys(premise for premise in known if premise))

    def ways(self, plain: Result) -> Iterator[Way]:
        both, scope = Node("add", self.equation[:2]), self.scope
        known = self._premises()
        if known:
            yield Way(premises=known)
        if self.follows and len(known) > 1:
            yield Way(premises=(self.follows,))
        trees = Node("add", (both, *(self.follows[:2] if self.follows else ())))
        defined = [d for name in trees.names() if (d := scope.definitions.get((name, 0)))]
        if defined and self.follows and not trees.has(*CALCULUS):
            yield Way(Reading(opaque=True), (self.follows,))
        readings = [(Reading(), "")]
        if defined or both.has("call"):
            readings.append((Reading(unrounded=True), ""))
        if any(node in scope.slips for node in both.walk()):
            readings.append((Reading(carried=True), "the earlier slip is taken as true"))
        if any(map(is_ambiguous, trees.walk())):
            readings.append((Reading(loose_slash=True), "a solidus divides by one factor only"))
        if found := [n for tree in scope.reached(trees) for n in tree.walk() if n.kind == "either"]:
            meant = f"{latex(found[0])} means {latex(found[0].value)}"
            readings.append((Reading(unlikely=True), meant))
        if algebra.symbol("i") in (plain.outcome.left - plain.outcome.right).free_symbols:
            readings.append((Reading(imaginary=True), "i is the imaginary unit"))
        for reading, condition in readings[1:]:
            yield Way(reading, known, condition)
        # Numbers are often put in without their units, which return in the answer.
        if self._lacks_units(plain):
            for reading, _ in readings[:2]:
                yield Way(replace(reading, system=()), known, "the units are left out")
                for system in units.SYSTEMS:
                    condition = f"the bare numbers are in {' and '.join(system)}"
                    yield Way(replace(reading, system=system), known, condition)

    def _lacks_units(self, plain: Result) -> bool:
        sides = [plain.outcome.left, plain.outcome.right]
        if self.follows:
            with suppress(Unreadable):
                sides = [sp.Tuple(*sides), self.before()]
        return sides[0].has(*UNITS) != sides[1].has(*UNITS)

    def before(self) -> sp.Tuple:
        """All that stands in the equation from which the claim should follow."""
        assert self.follows
        pairs = meaning_of(self.follows, self.scope, Reading()).entries(self.follows)
        return sp.Tuple(*(side for pair in pairs for side in pair))

    def test(self, way: Way) -> Result:
        """Test in one way, for both signs of any ±."""
        result = self._test(way, way.reading)
        if result.holds and any(side.has("pm") for side in self.equation[:2]):
            return self._test(way, replace(way.reading, sign=-1))
        return result

    def _test(self, way: Way, reading: Reading) -> Result:
        """The first entry that is not equal or, if all are, the one that says the most."""
        meaning = meaning_of(self.equation, self.scope, reading)
        pairs, results = meaning.entries(self.equation), []
        vanishing = self._vanishing(way, reading)
        for entry, (left, right) in enumerate(pairs):
            results.append(self._test_entry(way, meaning, vanishing, entry, left, right))
            if not results[-1].holds:
                return results[-1]
        return max(results, key=lambda r: (r.outcome.rounded, bool(r.solution), r.outcome.points))

    def _test_entry(
        self,
        way: Way,
        meaning: Meaning,
        vanishing: list[sp.Expr],
        entry: int,
        left: sp.Expr,
        right: sp.Expr,
    ) -> Result:
        both, reading = sp.Tuple(left, right), meaning.reading
        if both.has(sp.nan, sp.zoo):
            raise Unreadable("it divides by zero")
        solution = None
        domain = self.domain(meaning, sp.Tuple(both, *vanishing))
        if vanishing:
            sought = left if left in premises.atoms(left) else sp.S.NaN
            solution = premises.solve(vanishing, left - right, sought, domain)
            solution = solution if solution.used or solution.unused else None
        conditions = [way.condition, *meaning.conditions]
        if left == right and not both.has(sp.Integral, sp.Sum, sp.Limit, sp.oo, -sp.oo):
            outcome = Outcome("equal", left, right, domain)
        else:
            outcome = equal(left, right, domain, solution)
        # A symbol that one side lacks is not lost in rounding, however small its trial values are.
        may_round = outcome.status in ("different", "partly") and bool(
            solution or not influences(left, premises.atoms(left) - premises.atoms(right), domain)
        )
        if may_round and (slack := self._slack(reading, both, entry)):
            outcome = equal(left, right, domain, solution, slack)
        if outcome.status == "different" and (variable := self.indefinite()):
            slopes = self.equation.differentiated(variable.value)
            left, right = meaning_of(slopes, self.scope, reading).entries(slopes)[entry]
            if (other := equal(left, right, domain, solution)).status == "equal":
                outcome = other
                conditions.append("a constant of integration is allowed for")
        doubts = tuple(meaning.doubts)
        return Result(outcome, way, solution, tuple(conditions), doubts, entry, meaning.columns)

    def _vanishing(self, way: Way, reading: Reading) -> list[sp.Expr]:
        found = []
        for premise in way.premises:
            try:
                pairs = meaning_of(premise, self.scope, reading).entries(premise)
                found += [left - right for left, right in pairs]
            except Unreadable:
                if premise == self.follows:
                    raise
        return found

    def indefinite(self) -> Node | None:
        """The variable of an integral that has no limits."""
        found = (node for side in self.equation[:2] for node in side.walk())
        return next((n.value for n in found if n.kind == "integral" and len(n.args) == 1), None)

    def _slack(self, reading: Reading, both: sp.Expr, entry: int) -> list[list[sp.Expr]]:
        left, right, at = self.equation
        earlier = [left, *(self.follows[:2] if self.follows else ())]
        copied = set[Decimal]()
        for tree in earlier:
            copied |= rounding.literals(tree)
            for name in tree.names():
                if definition := self.scope.definitions.get((name, 0)):
                    copied |= rounding.literals(definition.forms[-1])
        decimals = any(number != int(number) for number in copied)
        measured = decimals or both.has(*UNITS) or reading.system is not None or right.has("unit")
        measured |= any(node.value == "degree" for node in right.walk())
        ends = [
            [Equation(left, end, at) for end in pair]
            for pair in rounding.nudged(right, copied, measured, self.rough)
        ]
        # In 0.333 = 1/3, and in an equation that follows another, the left may be rounded too.
        if self.follows or (rounding.is_quantity(left) and not ends and not right.has("unit")):
            exact = set().union(*map(rounding.literals, earlier[1:]))
            pairs = rounding.nudged(left, exact, False, False)
            ends += [[Equation(end, right, at) for end in pair] for pair in pairs]
        meaning = meaning_of(self.equation, self.scope, reading)
        return [[a - b for a, b in (meaning.entries(e)[entry] for e in pair)] for pair in ends]

    def domain(self, meaning: Meaning, expression: sp.Expr) -> Domain:
        """The declarations that bear on an expression."""
        names = {each.name for each in expression.free_symbols}
        kinds = dict.fromkeys(meaning.integers, "integer") | self.scope.kinds
        ranges, reached = [], expression.free_symbols - set(UNITS)
        declared = []
        for node in (*self.scope.ranges, *self.conditions):
            with suppress(Unreadable, TypeError):
                declared.append((node, Meaning(self.scope, meaning.reading).of(node)))
        for node, condition in declared * 2:
            if not condition.free_symbols & reached:
                continue
            reached |= condition.free_symbols - set(UNITS)
            if node.args[0].value == "mod":
                counter, modulus = node.args[0].args
                parity = "odd" if node.args[1].value == "1" else "even"
                kinds[counter.value] = "integer" if modulus.value == "1" else parity
                continue
            sides = tuple(Meaning(self.scope, meaning.reading).of(side) for side in node.args)
            falling = set(node.value) <= {">", r"\ge"}
            ordered = falling or set(node.value) <= {"<", r"\le"}
            ranges.append(Range(sides[::-1] if falling else sides, condition, ordered, latex(node)))
        names |= {each.name for each in reached}
        kinds = {name: kind for name, kind in kinds.items() if name in names and kind != "positive"}
        return Domain(kinds, tuple(dict.fromkeys(ranges)))
