"""Comparing an answer with the key, and naming the slip. Only bounded arithmetic happens here."""

import ast
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from spanbook.cases.dimensions import Dimension
from spanbook.cases.numbers import normalise, parse_number, split_number
from spanbook.cases.quantities import parse_quantity
from spanbook.classroom.algebra import UNREADABLE, Formula, names_in
from spanbook.classroom.records import Answer, Question
from spanbook.errors import InputError

HALF = 0.5
# Formulas are equal if they agree this closely at every sample, which allows decimal coefficients.
_EQUAL = 1e-6
_ROUNDED = 1e-3
# The most that rounding to three significant figures changes a number by.
_THREE_FIGURES = 0.005
_NEAR_MISS = 3
_NUMBER_FACTORS = (2, 4)
_FORMULA_FACTORS = (2, 3, 4, 5, 6, 8, 12)
_UNREAD = "This answer could not be read"
_ONCE = ", so that error costs only once. "

Verdict = tuple[float, str]
_RIGHT: Verdict = (1, "Correct.")
_NEARLY: Verdict = (0.75, "Nearly right: a coefficient seems to be rounded. Keep it exact.")


@dataclass(frozen=True)
class Mark:
    """The marks for one question, and why."""

    question: Question
    answer: Answer | None
    score: float
    comment: str

    @property
    def is_full(self) -> bool:
        return self.score >= round(self.question.points, 2)

    @property
    def is_rounded(self) -> bool:
        return self.comment == _NEARLY[1]

    @property
    def slip(self) -> str:
        """The comment's opening, which names the kind of slip and gives no figures."""
        # An answer that is wrong even from the student's own earlier one has a slip of its own.
        comment = self.comment if self.is_full else self.comment.rpartition(_ONCE)[2]
        return re.split(r": |\. ", comment)[0].rstrip(".")

    @property
    def hides_the_key(self) -> bool:
        """Whether an answer that could not be read has the right number somewhere in it."""
        if not (self.answer and self.question.kind == "number" and self.slip == _UNREAD):
            return False
        text, question = self.answer.text, self.question
        if self.answer.symbols:
            return False
        numbers = re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", text)
        return any(_agree([float(n)], question.values, question.tolerance) for n in numbers)

    @property
    def shown(self) -> str:
        """The answer, with the unit in which it was read."""
        if not self.answer:
            return ""
        return f"{self.answer.text} {self.question.unit * bool(self.answer.values)}".strip()


def mark(question: Question, answer: Answer | None) -> Mark:
    """Mark one answer."""
    if question.kind == "written":
        credit, comment = 0.0, "Your teacher marks this answer."
    elif answer is None:
        credit, comment = 0, f"No answer: {question.variable} was never set."
    elif answer.fault:
        credit, comment = 0, f"{_UNREAD}: {answer.fault}."
    else:
        judge = {"formula": _formula, "number": _number, "choice": _choice}[question.kind]
        credit, comment = judge(question, answer)
    return Mark(question, answer, round(credit * question.points, 2), comment)


def carried(first: Mark, second: Mark, earlier: Sequence[str]) -> Mark:
    """The `first` mark, raised to the `second`, which follows from the `earlier` answers."""
    source = f"Error carried forward: marked from your own answer to {' and '.join(earlier)}"
    return replace(first, score=second.score, comment=source + _ONCE + second.comment)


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
        if re.match(r"\s*-?\d{1,3},\d{3}(?![\d,])", answer.text):
            # The comma may mark thousands or decimals, and the student meant the likelier.
            readings = (answer.text.replace(",", sign, 1) for sign in ("", "."))
            return max(_number(question, Answer(text=text)) for text in readings)
        return _unreadable(question, answer.text, error)
    right, tolerance = question.values, question.tolerance
    if abs(given[0] - right[0]) <= question.least_margin:
        return _RIGHT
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
        return 0, f"{_UNREAD}: {error}."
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
        return (
            0,
            f"Stray symbol: it holds {', '.join(stray)}, but may hold only {', '.join(allowed)}.",
        )
    if _agree(given, right, _ROUNDED):
        return _NEARLY
    if verdict := _factor(given, right, _EQUAL, _FORMULA_FACTORS):
        return verdict
    for name in allowed:
        for power in (1, -1, 2, -2):
            scaled = [v * at[name] ** power for v, at in zip(right, question.samples, strict=True)]
            if _agree(given, scaled, _EQUAL):
                way = "high" if power > 0 else "low"
                return 0.25, f"Dimension slip: the power of {name} is {abs(power)} too {way}."
    with suppress(*UNREADABLE):
        if given and (verdict := _by_terms(question, answer)):
            return verdict
    if absent := sorted(allowed - set(answer.symbols)):
        return 0, f"Not correct: the formula should depend on {', '.join(absent)}."
    if any(given) and right[0] and _agree(given, right, _EQUAL, factor := given[0] / right[0]):
        return 0, f"Wrong coefficient: the form is right, but off by a factor of {factor:.4g}."
    return 0, "Not correct."


def _by_terms(question: Question, answer: Answer) -> Verdict | None:
    """Find the one term that is missing, extra or wrong, or else the coefficients' rounding."""
    given, right, samples = answer.values, question.values, question.samples
    key = Formula(question.answer)
    # How far the formula moves at each sample when one term grows by a small share.
    moves = [
        [(moved - value) / 1e-6 for moved, value in zip(values, key.values(samples), strict=True)]
        for values in (key.values(samples, term, 1 + 1e-6) for term in key.terms)
    ]
    slack, decimal = _slack(right, moves), bool(re.search(r"\d\.\d", answer.text))
    for term, move in zip(key.terms, moves, strict=True):
        with suppress(*UNREADABLE):
            place = max(range(len(right)), key=lambda n: abs(move[n] / (right[n] or 1)))
            at = samples[place : place + 1]
            # A term stands in a numerator or a denominator, so three values fix its effect.
            one, two, three = (key.values(at, term, by)[0] for by in (1, 2, 3))
            rise, first, second = given[place] - one, two - one, three - one
            across = rise * (2 * first - second) - first * second
            fitted = 1 + 2 * rise * (first - second) / across if across else 1
            for by in (0, -1, fitted):
                if _agree(given, key.values(samples, term, by), _EQUAL):
                    return _NEARLY if abs(by - 1) <= _THREE_FIGURES else _term_slip(term, by)
    if decimal and _within(given, right, slack):
        return _NEARLY
    own = Formula(answer.text)
    for term in own.terms:
        with suppress(*UNREADABLE):
            rest = own.values(samples, term, 0)
            if _agree(rest, right, _EQUAL) or (decimal and _within(rest, right, slack)):
                return HALF, f"Extra term: {ast.unparse(term)[:200]} does not belong."
    # Rounding the coefficients does not hide a slip that would be named without it.
    for verdict, values, reach in _slips(question, key, moves) if decimal else ():
        if _within(given, values, _slack(values, reach)):
            return verdict
    return None


def _slips(
    question: Question, key: Formula, moves: list[list[float]]
) -> Iterator[tuple[Verdict, list[float], list[list[float]]]]:
    """The slips that earn half marks, each with its values and how far its terms move them."""
    right = question.values
    for slip in question.slips:
        yield (slip.credit, slip.reason), slip.values, []
    for factor in (-1, *_FORMULA_FACTORS, *(1 / whole for whole in _FORMULA_FACTORS)):
        values = [factor * value for value in right]
        if verdict := _factor(values, right, _EQUAL, _FORMULA_FACTORS):
            yield verdict, values, [[factor * step for step in move] for move in moves]
    for term, move in zip(key.terms, moves, strict=True):
        for by in (0, -1):
            with suppress(*UNREADABLE):
                left = [other for other in moves if by or other is not move]
                yield _term_slip(term, by), key.values(question.samples, term, by), left


def _term_slip(term: ast.expr, by: float) -> Verdict:
    which = f"the term in {', '.join(names_in(term))}" if names_in(term) else "a constant"
    if by == 0:
        return HALF, f"Missing term: {which} is left out."
    if by == -1:
        return HALF, f"Sign slip in one term: {which} has the wrong sign."
    return 0.25, f"One wrong coefficient: {which} is {by:.3g} times what it should be."


def _slack(values: Sequence[float], moves: list[list[float]]) -> list[float]:
    """How far rounding every coefficient to three figures could move each value."""
    return [
        _THREE_FIGURES * max(2 * abs(value), sum(abs(move[place]) for move in moves))
        for place, value in enumerate(values)
    ]


def _within(given: Sequence[float], right: Sequence[float], slack: Sequence[float]) -> bool:
    return all(abs(g - r) <= most for g, r, most in zip(given, right, slack, strict=True))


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
