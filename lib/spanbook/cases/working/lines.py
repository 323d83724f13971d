"""A hand calculation: symbols with their values, the lines that combine them, and checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from spanbook.cases.dimensions import Dimension
from spanbook.cases.quantities import format_quantity, in_unit
from spanbook.cases.working import published, typeset

# Two ways to one number may differ by this share of its scale, and less than that is round-off.
_AGREE, _NOISE = 1e-6, 1e-10
_MOST_ROWS, _MOST_ADDED = 45, 8
# A term with more symbols than this is worked for one row, and its column is headed by its sum.
_SIMPLE = 3


class Entry(NamedTuple):
    """What a symbol stands for. Its value is in SI units, and is an array for a table's column."""

    meaning: str
    value: Any
    dimension: Dimension | None


class Term(NamedTuple):
    """A symbol for the sum of an expression over the rows of a table."""

    symbol: str
    meaning: str
    expression: Any
    dimension: Dimension | None


@dataclass(frozen=True)
class Line:
    """A result, as LaTeX: symbol, formula, numbers put in and value. `exact` is False for a zero
    that rounded numbers cannot reach. `sources` are the published formulas that it uses."""

    meaning: str
    symbol: str
    formula: str
    numbers: str
    value: str
    exact: bool = True
    sources: tuple[str, ...] = ()


@dataclass(frozen=True)
class Check:
    """Two ways to one number. `sides` gives both, with maths between dollar signs."""

    name: str
    sides: str
    holds: bool


@dataclass(frozen=True)
class Table:
    """The terms of sums. A heading is LaTeX and a unit, and each row starts with its label."""

    header: list[tuple[str, str]]
    rows: list[list[str]]


@dataclass
class Part:
    """One topic. `symbols` has the meaning and value of each one that it uses but does not find."""

    title: str
    introduction: str
    symbols: dict[str, tuple[str, str]] = field(default_factory=dict)
    items: list[Line | Check | Table] = field(default_factory=list)


class Working:
    """Collects the parts. A line's value comes from its own formula, never from the solver."""

    def __init__(self, imperial: bool) -> None:
        self.imperial = imperial
        self.parts: list[Part] = []
        self._entries: dict[sp.Symbol, Entry] = {}
        self._found: set[sp.Symbol] = set()
        self._sources: list[str] = []

    @property
    def checks(self) -> list[Check]:
        """Every check, in order."""
        return [item for part in self.parts for item in part.items if isinstance(item, Check)]

    def part(self, title: str, introduction: str = "") -> None:
        """Start a topic. The introduction may hold maths, so it must hold no text of the user's."""
        self.parts.append(Part(title, introduction))
        self._found = set()

    def text(self, value: float, dimension: Dimension) -> str:
        """A quantity for a sentence or a row's label."""
        return format_quantity(value, dimension, self.imperial)

    def given(self, name: str, meaning: str, value: Any, dimension: Dimension | None = None) -> Any:
        """A symbol for a known value, or for a column of them."""
        values = np.asarray(value, dtype=float)
        if values.ndim:
            values = _tidy(values, np.abs(values).max(initial=0))
        symbol = sp.Symbol(name)
        self._entries.pop(symbol, None)  # Symbols are listed in the order in which they are given.
        self._entries[symbol] = Entry(meaning, values[()], dimension)
        self._found.discard(symbol)
        return symbol

    def value(self, symbol: sp.Symbol) -> Any:
        """In SI units."""
        return self._entries[symbol].value

    def formula(self, name: str, *arguments: Any) -> Any:
        """A published formula, for the next line."""
        self._sources.append(name)
        return published.symbolic(name)(*map(sp.sympify, arguments))

    def result(
        self, name: str, meaning: str, expression: Any, dimension: Dimension | None = None
    ) -> Any:
        """Write a line, with as many digits put in as it takes to give the value shown."""
        expression = sp.sympify(expression)
        used = self._explain(expression)
        exact = {symbol: self.value(symbol) for symbol in used}
        terms = [_evaluate(term, exact) for term in sp.Add.make_args(expression)]
        value = float(_tidy(sum(terms), max(map(abs, terms))))
        return self._write(name, Entry(meaning, value, dimension), expression, exact)

    def _write(self, name: str, entry: Entry, expression: Any, exact: dict[Any, Any]) -> Any:
        units = {symbol: self._entries[symbol].dimension for symbol in exact}
        shown = self._number(entry.value, entry.dimension)
        for digits in range(4, 13 if entry.value else 5):
            put = {s: self._number(exact[s], units[s], digits) for s in exact}
            rounded = {s: float(put[s]) / self._scale(units[s]) for s in exact}
            if reached := self._number(_evaluate(expression, rounded), entry.dimension) == shown:
                break
        numbers = {s: self._quantity(put[s], units[s]) for s in exact}
        written = typeset.formula(expression), typeset.formula(expression, numbers)
        return self._line(name, entry, *written, exact=reached)

    def totals(self, labels: Sequence[str], *terms: Term) -> list[Any]:
        """Write a table with a row for each label, and a line for the sum of each term."""
        used = self._explain(sp.Tuple(*(term.expression for term in terms)))
        values = {symbol: self.value(symbol) for symbol in used}
        columns = {s: self._entries[s] for s in used if np.ndim(values[s])}
        for term in terms:
            each = np.broadcast_to(_evaluate(term.expression, values), len(labels))
            columns[term.expression] = Entry("", _tidy(each, abs(each).max()), term.dimension)
        self.parts[-1].items.append(self._table(labels, columns, terms))
        sums = []
        for term in terms:
            each = columns[term.expression].value
            if len(term.expression.free_symbols) > _SIMPLE and each.any():
                row = int(np.abs(each[: _MOST_ROWS - 1]).argmax())
                one = {s: v[row] if np.ndim(v) else v for s, v in values.items()}
                entry = Entry(
                    f"One term of the sum below: {labels[row]}", each[row], term.dimension
                )
                self._write("", entry, term.expression, one)
            sums.append(self._sum(term, each))
        return sums

    def check(
        self, name: str, ours: sp.Symbol, other: Any, scale: float = 0.0, within: float = _AGREE
    ) -> None:
        """Compare a symbol with another, or with the solver's number, to a share of `scale`."""
        _, value, dimension = self._entries[self._explain(ours)[0]]
        if isinstance(other, sp.Symbol):
            self._explain(other)
            source, other = f"${other.name} = ", self.value(other)
        else:
            source = "the solver's $"
        scale = max(abs(value), abs(other), scale)
        first, second = (
            self._quantity(self._number(float(_tidy(each, scale)), dimension), dimension)
            for each in (value, other)
        )
        sides = f"${ours.name} = {first}$ against {source}{second}$"
        sides += f", to within {100 * within:g}%" * (within != _AGREE)
        self.parts[-1].items.append(Check(name, sides, bool(abs(value - other) <= within * scale)))

    def repeat(self, name: str, ours: sp.Symbol, solver: float, scale: float) -> None:
        """The solver's own arithmetic, done again, is no check. It is shown only if it differs."""
        value = self.value(ours)
        if not abs(value - solver) <= _AGREE * max(abs(value), abs(solver), scale):
            self.check(name, ours, solver, scale)

    def _table(
        self, labels: Sequence[str], columns: dict[Any, Entry], terms: Sequence[Term]
    ) -> Table:
        added = {term.expression: rf"\text{{term of }} {term.symbol}" for term in terms}
        names = [added[e] if len(e.free_symbols) > _SIMPLE else typeset.formula(e) for e in columns]
        header = list(zip(names, (self._unit(e.dimension) for e in columns.values()), strict=True))
        count = len(labels) if len(labels) <= _MOST_ROWS else _MOST_ROWS - 1
        rows = [
            [label, *(self._number(e.value[row], e.dimension, 5) for e in columns.values())]
            for row, label in enumerate(labels[:count])
        ]
        if count < len(labels):
            rest = (
                self._number(e.value[count:].sum(), e.dimension, 5) if key in added else ""
                for key, e in columns.items()
            )
            rows.append([f"the other {len(labels) - count}, together", *rest])
        return Table(header, rows)

    def _sum(self, term: Term, values: Any) -> Any:
        total = float(_tidy(values.sum(), np.abs(values).sum()))
        written, numbers, reached = typeset.formula(term.expression), "", True
        if 1 < len(added := values[values != 0]) <= _MOST_ADDED:
            for digits in range(4, 13 if total else 5):
                put = [self._number(each, term.dimension, digits) for each in added]
                again = sum(map(float, put)) / self._scale(term.dimension)
                if reached := self._number(again, term.dimension) == self._number(
                    total, term.dimension
                ):
                    break
            bare = " + ".join(self._quantity(each, None) for each in put)
            numbers = f"({bare}){self._quantity('', term.dimension)}"
        written = rf"\left({written}\right)" if term.expression.is_Add else written
        entry = Entry(term.meaning, total, term.dimension)
        return self._line(
            term.symbol, entry, rf"\sum {written}", numbers.replace("+ -", "- "), exact=reached
        )

    def _line(self, name: str, entry: Entry, formula: str, numbers: str, *, exact: bool) -> Any:
        meaning, value, dimension = entry
        shown = self._quantity(self._number(value, dimension), dimension)
        sources, self._sources = tuple(dict.fromkeys(self._sources)), []
        numbers = "" if numbers in (shown, formula) else numbers
        self.parts[-1].items.append(Line(meaning, name, formula, numbers, shown, exact, sources))
        symbol = self.given(name, meaning[:1].lower() + meaning[1:], value, dimension)
        self._found.add(symbol)
        return symbol

    def _explain(self, expression: Any) -> list[sp.Symbol]:
        """List in this part the symbols that it has not met, and return all that are used."""
        used = [symbol for symbol in self._entries if symbol in expression.free_symbols]
        for symbol in used:
            if symbol not in self._found:
                meaning, value, dimension = self._entries[symbol]
                digits = "" if np.ndim(value) else self._number(value, dimension)
                shown = digits and self._quantity(digits, dimension)
                self.parts[-1].symbols[symbol.name] = meaning, shown
        return used

    def _scale(self, dimension: Dimension | None) -> float:
        return in_unit(1.0, dimension, self.imperial) if dimension else 1.0

    def _unit(self, dimension: Dimension | None) -> str:
        return dimension.unit(self.imperial) if dimension else ""

    def _number(self, value: float, dimension: Dimension | None, digits: int = 4) -> str:
        # Without the first rounding, round-off would decide which way 1687.5 goes.
        return typeset.number(float(f"{value * self._scale(dimension):.13g}"), digits)

    def _quantity(self, digits: str, dimension: Dimension | None) -> str:
        return typeset.quantity(digits, self._unit(dimension))


def _evaluate(expression: Any, values: Mapping[sp.Symbol, Any]) -> Any:
    if expression.is_Symbol:
        return values[expression]
    if not expression.free_symbols:
        return float(expression)
    parts = [_evaluate(each, values) for each in expression.args]
    if expression.is_Add or expression.is_Mul:
        return (np.sum if expression.is_Add else np.prod)(np.broadcast_arrays(*parts), axis=0)
    return {sp.Pow: np.power, sp.cos: np.cos, sp.Abs: np.abs}[expression.func](*parts)


def _tidy(values: Any, scale: float) -> Any:
    return np.where(np.abs(values) <= _NOISE * scale, 0.0, values)
