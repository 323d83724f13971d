"""Short calculation sheets, each with one planted error."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp

_FUNCTIONS = {"sqrt", "pi", "sin", "cos", "tan", "exp", "log"}
# An error must stand well clear of the rounding on the sheet and of the marking tolerance.
_LEAST_EFFECT = 0.04


@dataclass(frozen=True)
class Step:
    """A line of a sheet: `symbol = formula`. `errors` maps wrong formulas to what is wrong."""

    words: str
    symbol: str
    formula: str
    unit: str
    errors: Mapping[str, str]


@dataclass(frozen=True)
class Sheet:
    """A sheet as the student sees it (`table`, `printed`), and what the key needs of it."""

    table: str
    printed: dict[int, float]
    faulty_line: int
    reason: str
    printed_result: float
    right_result: float
    working: str


def plant(
    given: Mapping[str, float], steps: Sequence[Step], choose: Callable[[Sequence[Any]], Any]
) -> Sheet:
    """Work through the steps with one error, which the later lines carry forward."""
    sound = [step.formula for step in steps]
    right = _work(given, steps, sound)
    options = []
    for place, step in enumerate(steps):
        drafts = []
        for wrong, reason in step.errors.items():
            formulas = [*sound[:place], wrong, *sound[place + 1 :]]
            values = _work(given, steps, formulas)
            if all(abs(values[i] - right[i]) > _LEAST_EFFECT * abs(right[i]) for i in (place, -1)):
                drafts.append((place, reason, formulas, values))
        options += [drafts] if drafts else []
    if not options:
        raise ValueError(f"no error of the sheet changes its result by {_LEAST_EFFECT:.0%}")
    place, reason, formulas, values = choose(choose(options))
    # Personal line numbers make a neighbour's answer useless.
    first = choose(range(11, 90))
    rows = [
        f"| {line} | {step.words} | ${_latex(step.symbol)} = {_latex(formula)}$ "
        f"| {_typeset(value)} {step.unit} |"
        for line, (step, formula, value) in enumerate(
            zip(steps, formulas, values, strict=True), first
        )
    ]
    return Sheet(
        table="\n".join(["| Line | Step | Formula | Value |", "|--:|:--|:--|:--|", *rows]),
        printed={line: float(f"{value:.4g}") for line, value in enumerate(values, first)},
        faulty_line=first + place,
        reason=f"{reason} The line should read {steps[place].symbol} = {sound[place]}.",
        printed_result=values[-1],
        right_result=right[-1],
        working="\n\n".join(
            f"{step.words}: {step.symbol} = {step.formula.replace('**', '^').replace('*', '·')}"
            f" = {value:.4g} {step.unit}."
            for step, value in zip(steps, right, strict=True)
        ),
    )


def _work(given: Mapping[str, float], steps: Sequence[Step], formulas: list[str]) -> list[float]:
    known = dict(given)
    for step, formula in zip(steps, formulas, strict=True):
        names, function = _function(formula)
        known[step.symbol] = float(function(*(known[name] for name in names)))
    return [known[step.symbol] for step in steps]


def _parse(formula: str, evaluate: bool = True) -> sp.Expr:
    # E, I, N and gamma are symbols here, whatever SymPy means by them.
    names = set(re.findall(r"\b[A-Za-z]\w*", formula)) - _FUNCTIONS
    return sp.sympify(formula, locals={name: sp.Symbol(name) for name in names}, evaluate=evaluate)


@cache
def _function(formula: str) -> tuple[list[str], Callable[..., float]]:
    expression = _parse(formula)
    symbols = list(expression.free_symbols)
    return [symbol.name for symbol in symbols], sp.lambdify(symbols, expression, "math")


@cache
def _latex(formula: str) -> str:
    as_written = sp.latex(_parse(formula, evaluate=False), order="none")
    return as_written.replace(r"\frac", r"\dfrac")


def _typeset(value: float) -> str:
    digits, _, power = f"{value:#.4g}".partition("e")
    digits = digits.rstrip(".")
    return rf"${digits} \times 10^{{{int(power)}}}$" if power else f"${digits}$"
