"""Comparing an answer with the key, and naming the slip. Only bounded arithmetic happens here."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import normalise, parse_number, split_number
from spanbook.cases.quantities import parse_quantity
from spanbook.classroom.records import Answer, Question
from spanbook.errors import InputError

HALF = 0.5
# Formulas are equal if they agree this closely at every sample, which allows decimal coefficients.
_EQUAL = 1e-6
_ROUNDED = 1e-3
_NEAR_MISS = 3
_NUMBER_FACTORS = (2, 4)
_FORMULA_FACTORS = (2, 3, 4, 5, 6, 8, 12)

Verdict = tuple[float, str]
_RIGHT: Verdict = (1, "Correct.")


@dataclass(frozen=True)
class Mark:
    """The marks for one question, and why."""

    question: Question
    answer: Answer | None
    score: float
    comment: str


def mark(question: Question, answer: Answer | None) -> Mark:
    """Mark one answer."""
    if question.kind == "written":
        credit, comment = 0.0, "Your teacher marks this answer."
    elif answer is None:
        credit, comment = 0, f"No answer: {question.variable} was never set."
    elif answer.fault:
        credit, comment = 0, f"This answer could not be read: {answer.fault}."
    else:
        judge = {"formula": _formula, "number": _number, "choice": _choice}[question.kind]
        credit, comment = judge(question, answer)
    return Mark(question, answer, round(credit * question.points, 2), comment)


def in_unit(text: str, unit: str) -> float:
    """A typed quantity as a number of `unit`, which a bare number is taken to be in."""
    if not unit:
        return parse_number(text)
    return parse_quantity(text, Dimension(f"a quantity in {unit}", unit, unit, unit), unit=unit)[0]


def _choice(question: Question, answer: Answer) -> Verdict:
    text = re.sub(r"^line\s*", "", answer.text.strip().casefold()).strip("(). ")
    if question.answer.casefold() in (text, answer.text.strip().casefold()):
        return 1, f"Correct. {question.reason}".strip()
    return 0, f"Not correct. {question.reason}".strip()


def _number(question: Question, answer: Answer) -> Verdict:
    try:
        given = answer.values[:1] or [in_unit(answer.text, question.unit)]
    except (InputError, ArithmeticError) as error:
        return _unreadable(question, answer.text, error)
    right, tolerance = question.values, question.tolerance
    if verdict := _foreseen(question, given, tolerance):
        return verdict
    if not (right[0] and given[0]) or not math.isfinite(ratio := given[0] / right[0]) or not ratio:
        return 0, "Not correct."
    power = round(math.log10(abs(ratio)))
    if 0 < abs(power) <= 12 and _agree(given, right, tolerance, 10.0**power):
        return HALF, (
            f"Unit slip: the digits are right, but the value is {10 ** abs(power):,} times too "
            f"{'large' if power > 0 else 'small'}."
            + f" A plain number is read in {question.unit}."
            * bool(question.unit and answer.values)
        )
    if verdict := _factor(given, right, tolerance, _NUMBER_FACTORS):
        return verdict
    miss = f"{abs(ratio - 1):.1%} too {'large' if ratio > 1 else 'small'}"
    if _agree(given, right, _NEAR_MISS * tolerance):
        return HALF, f"Close: {miss}, outside the tolerance. Did you round too early?"
    return 0, f"Not correct: {miss}." if 0.5 < ratio < 2 else "Not correct."


def _unreadable(question: Question, text: str, error: Exception) -> Verdict:
    if "wrong dimension" not in str(error):
        return 0, f"This answer could not be read: {error}."
    digits = split_number(normalise(text))[0]
    right = Fraction(question.values[0])
    credit = HALF if abs(digits - right) <= Fraction(question.tolerance) * abs(right) else 0
    return credit, f"Unit slip: the unit has the wrong dimension; it must be like {question.unit}."


def _formula(question: Question, answer: Answer) -> Verdict:
    given, right = answer.values, question.values
    if verdict := _foreseen(question, given, _EQUAL):
        return verdict
    allowed = question.samples[0].keys()
    if stray := sorted(set(answer.symbols) - allowed):
        return 0, f"The formula holds {', '.join(stray)}, but may hold only {', '.join(allowed)}."
    if _agree(given, right, _ROUNDED):
        return 0.75, "Nearly: a coefficient seems to be rounded. Keep fractions exact."
    if verdict := _factor(given, right, _EQUAL, _FORMULA_FACTORS):
        return verdict
    for name in allowed:
        for power in (1, -1, 2, -2):
            scaled = [v * at[name] ** power for v, at in zip(right, question.samples, strict=True)]
            if _agree(given, scaled, _EQUAL):
                way = "high" if power > 0 else "low"
                return 0.25, f"Dimension slip: the power of {name} is {abs(power)} too {way}."
    if absent := sorted(allowed - set(answer.symbols)):
        return 0, f"Not correct: the formula should depend on {', '.join(absent)}."
    if given and right[0] and _agree(given, right, _EQUAL, factor := given[0] / right[0]):
        return 0, f"The form is right, but the coefficient is off by a factor of {factor:.4g}."
    return 0, "Not correct."


def _foreseen(question: Question, given: Sequence[float], tolerance: float) -> Verdict | None:
    if _agree(given, question.values, tolerance):
        return _RIGHT
    slips = (slip for slip in question.slips if _agree(given, slip.values, tolerance))
    return next(((slip.credit, slip.reason) for slip in slips), None)


def _factor(
    given: Sequence[float], right: Sequence[float], tolerance: float, factors: Sequence[int]
) -> Verdict | None:
    if _agree(given, right, tolerance, -1):
        return HALF, "Sign slip: the size is right, but the sign is wrong."
    for factor in factors:
        for size, way in ((factor, "large"), (1 / factor, "small")):
            if _agree(given, right, tolerance, size):
                return HALF, f"Factor slip: the answer is {factor} times too {way}."
            if _agree(given, right, tolerance, -size):
                return 0.25, f"Sign and factor slip: the wrong sign, and {factor} times too {way}."
    return None


def _agree(
    given: Sequence[float], right: Sequence[float], tolerance: float, factor: float = 1
) -> bool:
    # Where the right value is zero, only round-off passes.
    return len(given) == len(right) and all(
        abs(ours - factor * value) <= (tolerance * abs(factor * value) or 1e-12)
        for ours, value in zip(given, right, strict=True)
    )
