"""The author's side: one call that states a question and holds its key."""

import inspect
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict

import sympy as sp

from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import units
from spanbook.errors import InputError
from spanbook.practice import measures
from spanbook.practice.question import PLACEHOLDER, Given, Question, listed, value_of

Stated = str | float | tuple[str | float, float, float, float]


def ask(
    label: str,
    question: str,
    *,
    answer: sp.Expr | float,
    hint: str,
    unit: str = "",
    given: Mapping[sp.Symbol, Stated] | None = None,
    slips: Mapping[str, sp.Expr | float] | None = None,
    tolerance: float = 0.01,
    symbols: Iterable[sp.Symbol] = (),
    where: Mapping[sp.Symbol, sp.Expr] | None = None,
    assume: str = "",
) -> None:
    """Display a question, which a reader of the site can answer and have marked.

    Parameters
    ----------
    label
        A name that no other question in the book has. The reader's progress is kept under it.
    question, hint
        Markdown. In the question, ``[[L]]`` stands for the given symbol `L` with its value.
    answer
        The key, in SI units. If it has symbols and nothing is `given`, the answer is a formula.
    unit
        The unit in which a numerical key is shown. The reader may use any other.
    given
        Each symbol's value: ``"210 GPa"``, or ``("6 m", 4, 10, 0.5)`` for one that can be drawn
        again, from 4 m to 10 m in steps of 0.5 m.
    slips
        What to tell the reader, and the wrong answer that calls for it.
    tolerance
        The relative error allowed in a number.
    symbols
        The symbols to offer for a formula, if there are more than those of the answer.
    where
        Further symbols that a formula may use, and what each stands for.
    assume
        Ranges in which a formula need only hold, as the checker reads them: ``"0 < x < L"``.
    """
    from spanbook import page  # It needs Matplotlib, which the browser does not have.

    try:
        key = _expression(answer)
        wrong = {message: _expression(each) for message, each in (slips or {}).items()}
        meanings = {symbol: _expression(each) for symbol, each in (where or {}).items()}
        numbers = [_given(symbol, stated) for symbol, stated in (given or {}).items()]
        offered = [*symbols, *sorted(key.free_symbols, key=str), *meanings]
        record = Question(
            label=label,
            text=_stating(inspect.cleandoc(question), numbers),
            hint=inspect.cleandoc(hint),
            answer=sp.srepr(key),
            unit=unit,
            tolerance=tolerance,
            given=numbers,
            slips=[(" ".join(text.split()), sp.srepr(each)) for text, each in wrong.items()],
            symbols=[] if given else [(s.name, sp.latex(s)) for s in dict.fromkeys(offered)],
            where=[(symbol.name, sp.srepr(each)) for symbol, each in meanings.items()],
            assume=assume,
        )
        _validate(record, [key, *wrong.values(), *meanings.values()])
    except Unreadable as error:
        raise InputError(f"question {label}: {error}") from None
    page.emit(f"{record.statement()}\n\n*Hint.* {record.hint}", question=asdict(record))


def _expression(value: object) -> sp.Expr:
    formula = None if isinstance(value, str) else sp.sympify(value, strict=True)
    if not isinstance(formula, sp.Expr):
        raise Unreadable(f"{value!r} is not a SymPy expression or a number")
    return formula


def _given(symbol: sp.Symbol, stated: Stated) -> Given:
    first, *draw = stated if isinstance(stated, tuple) else (stated,)
    parts = units.split_quantity(str(first).replace("°", " deg").replace(" degC", " °C"))
    if not isinstance(symbol, sp.Symbol) or not parts:
        raise Unreadable(f'give {symbol} as a symbol with a value such as "6 m"')
    measures.unit_named(unit := parts[1].strip())
    steps = [float(each) for each in draw]
    if steps and not (len(steps) == 3 and 0 < steps[2] <= steps[1] - steps[0]):
        raise Unreadable(f"give the range of {symbol} as its least value, greatest value and step")
    return Given(symbol.name, sp.latex(symbol), float(parts[0]), unit, steps)


def _stating(text: str, given: list[Given]) -> str:
    """The question, ending with the numbers that it has not placed itself."""
    placed = set(PLACEHOLDER.findall(text))
    if unknown := placed - {each.name for each in given}:
        raise Unreadable(f"[[{min(unknown)}]] is not among the given symbols")
    if any(PLACEHOLDER.search(maths) for maths in re.findall(r"\$+[^$]+\$+", text)):
        raise Unreadable("write [[…]] outside the dollar signs")
    rest = [f"[[{each.name}]]" for each in given if each.name not in placed]
    return f"{text} Take {listed(rest)}." if rest else text


def _validate(question: Question, expressions: list[sp.Expr]) -> None:
    if not re.fullmatch(r"[\w-]+", question.label):
        raise Unreadable("a label has only letters, digits and hyphens")
    known = {each.name for each in question.given} | {name for name, _ in question.symbols}
    if missing := {s.name for each in expressions for s in each.free_symbols} - known:
        place = "symbols" if question.symbols else "given"
        raise Unreadable(f"`{place}` lacks {listed(sorted(missing))}")
    if question.symbols:
        if question.unit:
            raise Unreadable("an answer with a unit needs every symbol in `given`")
        return
    values = question.in_si(question.first_numbers)
    key = value_of(question.answer, values)
    if not math.isfinite(key):
        raise Unreadable("the answer has no real value")
    for message, slip in question.slips:
        if abs(value_of(slip, values) - key) <= question.tolerance * abs(key):
            raise Unreadable(f'the slip "{message}" gives the right answer')
    # The key must change with the size of each base unit as its own unit does.
    for base, power in enumerate(measures.unit_named(question.unit).powers):
        doubled = {
            each.name: values[each.name]
            * sp.Integer(2) ** measures.unit_named(each.unit).powers[base]
            for each in question.given
        }
        if values and not math.isclose(value_of(question.answer, doubled), key * 2.0**power):
            raise Unreadable(
                f"the answer does not have the dimension of {question.unit or 'a pure number'}; "
                "put every constant that has a unit in `given`"
            )
