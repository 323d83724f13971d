"""What an assignment's template imports: `draw` for the numbers and `expect` for the key.

Run in Jupyter, a template shows a sample student.
"""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

import mpmath
import sympy as sp

from spanbook.classroom.algebra import UNREADABLE, Formula
from spanbook.classroom.marking import HALF, in_unit
from spanbook.classroom.records import Answer, Question, Slip
from spanbook.classroom.sheets import Sheet, Step, plant
from spanbook.errors import InputError

__all__ = ["Step", "draw", "expect"]

T = TypeVar("T")
_SAMPLES = 16


@dataclass
class _Sitting:
    chance: random.Random
    questions: list[Question]
    own: Mapping[str, Answer]
    samples: Mapping[str, list[dict[str, float]]]


_SAMPLE_STUDENT = _Sitting(random.Random(0), [], {}, {})
_sitting = ContextVar("sitting", default=_SAMPLE_STUDENT)


@contextmanager
def _for_student(
    seed: bytes, own: Mapping[str, Answer] | None = None, issued: Sequence[Question] = ()
) -> Iterator[list[Question]]:
    """Draw from `seed`, and gather what is expected.

    `expect` returns the `own` answers, and samples a formula where the `issued` key did.
    """
    samples = {question.variable: question.samples for question in issued}
    token = _sitting.set(_Sitting(random.Random(seed), [], own or {}, samples))
    try:
        yield _sitting.get().questions
    finally:
        _sitting.reset(token)


class draw:
    """Choices that follow from the student's id and the course secret."""

    @staticmethod
    def choice(options: Sequence[T]) -> T:
        """One of the options."""
        # Only `random()` is promised to give the same numbers in every version of Python.
        return options[int(_sitting.get().chance.random() * len(options))]

    @staticmethod
    def between(low: float, high: float, step: float = 1) -> float:
        """A round number from `low` to `high` inclusive; an integer if `low` and `step` are."""
        start, end, stride = (Fraction(str(number)) for number in (low, high, step))
        if stride <= 0 or end < start:
            raise ValueError("draw.between needs low <= high and a positive step")
        value = start + stride * draw.choice(range((end - start) // stride + 1))
        return int(value) if isinstance(low, int) and isinstance(step, int) else float(value)

    @staticmethod
    def sheet(given: Mapping[str, float], steps: Sequence[Step]) -> Sheet:
        """A calculation sheet with one of its steps' errors planted in it."""
        return plant(given, steps, draw.choice)


class expect:
    """The key. Call one of these in the hidden part of each test cell.

    `slips` maps a sentence of feedback to a wrong answer that earns half marks.

    `formula` and `number` return the answer. Work later keys out from what they return: when a
    student's answer is wrong they return that instead, so that the error costs only once.
    """

    @staticmethod
    def formula(
        variable: str,
        answer: sp.Expr,
        *,
        slips: Mapping[str, sp.Expr] | None = None,
        ranges: Mapping[sp.Symbol, tuple[float, float]] | None = None,
    ) -> sp.Expr:
        """A formula, compared where each symbol lies in its range (0.1 to 10 unless given)."""
        answer = sp.sympify(answer).doit()
        samples = _sitting.get().samples.get(variable) or _samples(answer, ranges or {})
        foreseen = [
            Slip(reason=reason, values=_values(sp.sympify(wrong), samples), credit=HALF)
            for reason, wrong in (slips or {}).items()
        ]
        values = _values(answer, samples)
        _add(
            "formula", variable, answer=str(answer), samples=samples, values=values, slips=foreseen
        )
        if own := _sitting.get().own.get(variable):
            with suppress(*UNREADABLE):
                symbols = {symbol.name: symbol for symbol in answer.free_symbols}
                return Formula(own.unabridged or own.text).symbolic(symbols)
        return answer

    @staticmethod
    def number(
        variable: str,
        answer: float,
        unit: str = "",
        *,
        tolerance: float = 0.005,
        absolute: float = 0,
        slips: Mapping[str, float] | None = None,
        traps: Mapping[str, float] | None = None,
    ) -> float:
        """A number in `unit`, within a relative `tolerance` or an `absolute` one in that unit.

        `traps` are slips worth nothing.
        """
        if not 0 <= absolute < math.inf:
            raise ValueError("the absolute tolerance is a number, and not negative")
        in_unit(f"1 {unit}", unit)  # An unknown unit is better found now than at grading.
        if not 0 < tolerance < 1:
            raise ValueError("the tolerance is a fraction between 0 and 1")
        foreseen = [
            Slip(reason=reason, values=[float(wrong)], credit=credit)
            for group, credit in ((traps, 0), (slips, HALF))
            for reason, wrong in (group or {}).items()
        ]
        _add(
            "number",
            variable,
            answer=f"{float(answer):.5g} {unit}".strip(),
            values=[float(answer)],
            unit=unit,
            tolerance=tolerance,
            absolute=absolute,
            slips=foreseen,
        )
        if own := _sitting.get().own.get(variable):
            with suppress(InputError, ArithmeticError):
                return own.values[0] if own.values else in_unit(own.text, unit)
        return float(answer)

    @staticmethod
    def choice(variable: str, answer: int | str, *, reason: str = "") -> None:
        """A whole number or a word, in any letter case. The feedback gives the `reason`."""
        _add("choice", variable, answer=str(answer), reason=reason)


def _samples(
    answer: sp.Expr, ranges: Mapping[sp.Symbol, tuple[float, float]]
) -> list[dict[str, float]]:
    spread = random.Random(1)

    def value(symbol: sp.Symbol) -> float:
        # Over two decades each term of a sum leads somewhere, so none can hide behind another.
        size = spread.uniform(*ranges[symbol]) if symbol in ranges else 10 ** spread.uniform(-1, 1)
        return float(f"{size:.6g}")

    symbols = sorted(answer.free_symbols, key=str)
    return [{symbol.name: value(symbol) for symbol in symbols} for _ in range(_SAMPLES)]


def _values(formula: sp.Expr, samples: list[dict[str, float]]) -> list[float]:
    symbols = sorted(formula.free_symbols, key=str)
    function = sp.lambdify(symbols, formula, "mpmath", docstring_limit=0)
    with mpmath.workdps(60):
        values = [function(*(mpmath.mpf(repr(at[s.name])) for s in symbols)) for at in samples]
    if any(mpmath.im(value) or not math.isfinite(mpmath.re(value)) for value in values):
        raise ValueError(f"{formula} is not always real and finite; give its symbols `ranges`")
    return [float(mpmath.re(value)) for value in values]


def _add(kind: Any, variable: str, **fields: Any) -> None:
    if not (isinstance(variable, str) and variable.isidentifier()):
        raise ValueError("the first argument of expect is the name of the answer, in quotes")
    _sitting.get().questions.append(Question(kind=kind, variable=variable, **fields))
