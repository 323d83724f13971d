"""Marking a number with its unit, and drawing a question's numbers again."""

import math
import random
from collections.abc import Sequence

import sympy as sp

from spanbook.checker.limits import Unreadable
from spanbook.checker.maths.algebra import UNITS
from spanbook.checker.maths.meaning import Meaning
from spanbook.checker.maths.sampling import Domain
from spanbook.checker.maths.scope import Scope
from spanbook.checker.reading import units
from spanbook.checker.reading.tree import Node
from spanbook.checker.rulings import metered
from spanbook.practice import measures
from spanbook.practice.mark import INVERTED, RIGHT, SIGN, WRONG, Mark, by_factor
from spanbook.practice.question import Question, value_of

_GRAVITY = 9.80665
_NEAR = 0.05
_KINDS = {
    units.describe(measures.unit_named(unit).powers): kind
    for unit, kind in {
        "": "a pure number",
        "m": "a length",
        "m^2": "an area",
        "m^3": "a volume or a section modulus",
        "m^4": "a second moment of area",
        "N": "a force",
        "N m": "a moment",
        "N/m": "a force per length",
        "Pa": "a stress or a pressure",
        "N m^2": "a bending stiffness",
        "m/N": "a flexibility",
        "kg": "a mass",
    }.items()
}


def key(question: Question, numbers: Sequence[float]) -> str:
    """The answer in LaTeX, in the question's unit."""
    value = value_of(question.answer, question.in_si(numbers))
    shown = value / measures.unit_named(question.unit).size
    digits = 10 if question.tolerance < 1e-3 else 4
    return measures.number_latex(shown, digits) + measures.unit_latex(question.unit)


def draw(question: Question, old: Sequence[float], chance: random.Random) -> list[float]:
    """New numbers, for which the answer is finite and no named slip gives it."""
    for _ in range(100):
        numbers = [each.drawn(chance) for each in question.given]
        values = question.in_si(numbers)
        right = value_of(question.answer, values)
        wrong = (value_of(slip, values) for _, slip in question.slips)
        blurred = any(_agree(each, right, 2 * question.tolerance) for each in wrong)
        if numbers != list(old) and math.isfinite(right) and not blurred:
            return numbers
    return list(old)


def mark(question: Question, numbers: Sequence[float], tree: Node) -> Mark:
    values, wanted = question.in_si(numbers), measures.unit_named(question.unit)
    right, tolerance = value_of(question.answer, values), question.tolerance
    value, powers = metered(lambda: _quantity(tree))
    named = [node.value for node in tree.walk() if node.kind == "unit" or node.value == "degree"]
    if not named and wanted.size != 1 and not any(wanted.powers):
        # A bare 30 may mean degrees or per cent, where a bare 0.3 needs no unit.
        if _agree(value * wanted.size, right, tolerance) and right:
            return Mark("unread", "Add the unit to your number.", "unit")
    elif not named and any(wanted.powers) and (value or right):
        return Mark("unread", "Add a unit to your number: any that fits will do.", "unit")
    if not value:
        powers = wanted.powers  # SymPy drops the unit of a zero.
    if any("lb" in name for name in named) and wanted.powers[2] == 2 and not powers[2]:
        value, powers = value / _GRAVITY, (powers[0] - 1, powers[1], 2, powers[3])  # Pounds mass.
    if powers != wanted.powers:
        message = f"The dimension is wrong: this is {_kind(powers)}, and the answer is"
        return Mark("wrong", f"{message} {_kind(wanted.powers)}.", "dimension")
    if _agree(value, right, tolerance):
        return RIGHT
    for message, slip in question.slips:
        if _agree(value, value_of(slip, values), tolerance):
            return Mark("wrong", message, "named")
    if not value or not right or not 1e-30 < abs(value / right) < 1e30:
        return WRONG
    if not any(powers) and abs(value / right - 1) > _NEAR and _agree(value, 1 / right, tolerance):
        return INVERTED
    return _by_ratio(question, numbers, value / right)


def _agree(value: float, right: float, tolerance: float) -> bool:
    return abs(value - right) <= (tolerance + 1e-9) * abs(right)


def _quantity(tree: Node) -> tuple[float, tuple[int, ...]]:
    factor, dimensions = Meaning(Scope()).of(tree).as_independent(*UNITS, as_Add=False)
    powers = dimensions.as_powers_dict()
    if factor and set(powers) - {*UNITS, sp.S.One}:
        raise Unreadable("its terms have different units")
    value = next(Domain().points(1)).value(factor)
    if value.imag or not math.isfinite(float(value.real)):
        raise Unreadable("it has no finite real value")
    return float(value.real), tuple(powers.get(unit, 0) for unit in UNITS)


def _kind(powers: tuple[int, ...]) -> str:
    unit = units.describe(powers)
    return _KINDS.get(unit, f"measured in ${measures.unit_latex(unit)}$")


def _by_ratio(question: Question, numbers: Sequence[float], ratio: float) -> Mark:
    tolerance, decades = question.tolerance, round(math.log10(abs(ratio)))
    if _agree(-ratio, 1, tolerance):
        return SIGN
    if decades and _agree(abs(ratio), 10.0**decades, tolerance):
        factor = measures.number_latex(10.0 ** abs(decades))
        message = f"The digits are right, but it is ${factor}$ times too"
        way = "large" if decades > 0 else "small"
        return Mark("wrong", f"{message} {way}. Check the prefixes of your units.", "prefix")
    if tolerance and _agree(ratio, 1, _NEAR):
        message = "It is close. Keep more figures as you work, and look for a small term left out."
        return Mark("wrong", message, "rounding")
    size = max(abs(ratio), 1 / abs(ratio))
    if question.unit in (*measures.DEGREES, "rad") and _agree(size, 180 / math.pi, tolerance):
        return Mark("wrong", "Degrees and radians have been mixed.", "angle")
    factor_slip = by_factor(ratio, tolerance, largest=16)
    for given, number in zip(question.given, numbers, strict=True):
        if number > 0 and _agree(size, max(number, 1 / number), tolerance):
            lead = f"{factor_slip.message} That is" if factor_slip else "It is out by"
            message = f"{lead} the value of ${given.latex}$, so check the power of ${given.latex}$."
            return Mark("wrong", message, "power")
    return factor_slip or WRONG
