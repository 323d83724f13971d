"""A question as it is stored in a notebook and sent to the browser."""

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import sympy as sp

from spanbook.practice import measures

PLACEHOLDER = re.compile(r"\[\[(.+?)\]\]")


@dataclass(frozen=True)
class Given:
    """A number that a question states. `draw` is its least value, its greatest and their step."""

    name: str
    latex: str
    value: float
    unit: str
    draw: Sequence[float] = ()

    def stated(self, value: float) -> str:
        return f"{self.latex} = {measures.number_latex(value)}{measures.unit_latex(self.unit)}"

    def drawn(self, chance: random.Random) -> float:
        if not self.draw:
            return self.value
        low, high, step = self.draw
        return float(f"{low + step * chance.randint(0, int((high - low) / step + 1e-9)):.10g}")


@dataclass(frozen=True)
class Question:
    """Expressions are kept as SymPy's `srepr`. A question with no `symbols` asks for a number."""

    label: str
    text: str
    hint: str
    answer: str
    unit: str
    tolerance: float
    given: Sequence[Given]
    slips: Sequence[Sequence[str]]  # pairs of a message and a wrong answer
    symbols: Sequence[Sequence[str]]  # pairs of a name and its LaTeX
    where: Sequence[Sequence[str]]  # pairs of a name and what it stands for
    assume: str

    @classmethod
    def load(cls, record: Mapping[str, Any]) -> "Question":
        return cls(**{**record, "given": [Given(**each) for each in record["given"]]})

    @property
    def first_numbers(self) -> list[float]:
        return [each.value for each in self.given]

    @property
    def instruction(self) -> str:
        """The sentence that says what form the answer takes."""
        if self.symbols:
            return f"Answer with a formula in {listed([f'${s}$' for _, s in self.symbols])}."
        return ""

    def statement(self) -> str:
        """The question in Markdown, with its first numbers."""
        stated = {each.name: f"${each.stated(each.value)}$" for each in self.given}
        text = PLACEHOLDER.sub(lambda found: stated[found[1]], self.text)
        return f"{text} {self.instruction}".strip()

    def in_si(self, numbers: Sequence[float]) -> dict[str, sp.Expr]:
        """Exact values, so that rounding up a whole number does not add one."""
        return {
            each.name: sp.Rational(str(number)) * sp.Rational(measures.unit_named(each.unit).size)
            for each, number in zip(self.given, numbers, strict=True)
        }


@lru_cache(256)
def expression(stored: str) -> sp.Expr:
    """An author's expression. A reader's text never comes here, since this evaluates Python."""
    return sp.sympify(stored)


def value_of(stored: str, values: Mapping[str, sp.Expr]) -> float:
    """The real value of an author's expression, or NaN if it has none."""
    formula = expression(stored)
    try:
        return float(formula.xreplace({s: values[s.name] for s in formula.free_symbols}).doit())
    except (TypeError, ValueError, ZeroDivisionError):
        return float("nan")


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
