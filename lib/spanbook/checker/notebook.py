"""Checking a derivation from Python, and showing it in a notebook."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import sympy as sp

from spanbook.checker import book, derivation, report
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import documents
from spanbook.checker.steps import Step
from spanbook.checker.typesetting import safe_latex
from spanbook.errors import InputError

if TYPE_CHECKING:
    from spanbook.audit.compare import Comparison


class Derivation:
    """Checked steps. In a notebook it shows them typeset, each with its mark.

    Attributes
    ----------
    steps : list of Step
        In reading order.
    """

    def __init__(self, lines: list[derivation.Line]) -> None:
        self._lines = lines
        self.steps: list[Step] = [line.step for line in lines]

    @property
    def failures(self) -> list[Step]:
        """The steps that fail."""
        return [step for step in self.steps if step.verdict == "fails"]

    def compare(
        self, line: str | int, expression: sp.Basic, symbols: Mapping[str, sp.Expr] | None = None
    ) -> "Comparison":
        """Compare a written line, by name or line number, with a SymPy result, for a `Finding`.

        The last side on the line is compared with an expression, and the whole line with an `Eq`.
        Symbols are paired by name; `symbols` maps any others, such as `{"B": E * I}`.
        """
        # The ledger needs NumPy, which the rest of the checker does without.
        from spanbook import typography
        from spanbook.audit.compare import Comparison

        found = book.named(self._lines, line) if isinstance(line, str) else self._numbered(line)
        try:
            outcome = book.compare_line(found, expression, symbols)
        except Unreadable as error:
            raise InputError(f"line {line} cannot be compared: {error}") from None
        last = found.step
        written = f"{last.left} {last.relation} {last.right}" if last.opens else last.right
        printed, computed = f"${safe_latex(written)}$", f"${typography.latex(expression)}$"
        return Comparison(outcome.agrees, printed, computed, outcome.reason)

    def _numbered(self, number: int) -> derivation.Line:
        found = [line for line in self._lines if line.step.line == number]
        if not found:
            raise InputError(f"no step stands on line {number}")
        return found[-1]

    def __repr__(self) -> str:
        return report.as_text(self.steps, everything=True)

    def _repr_markdown_(self) -> str:
        rows = ["| Line | Step | Verdict |", "| --- | --- | --- |"]
        for step in self.steps:
            remark = f"{report.MARKS[step.verdict]} **{step.verdict}**: {_text(step.reason)}."
            if example := report.counterexample(step):
                remark += f" {_text(example[0].upper() + example[1:])}."
            if step.repairs:
                remark += f" Try {' or '.join(_maths(r.latex) for r in step.repairs[:3])}."
            shown = _maths(report.written(step)) if report.is_typeset(step) else _text(step.source)
            rows.append(f"| {step.line} | {shown} | {remark} |")
        return "\n".join([*rows, "", report.tally(self.steps) + "."])


def check(source: str | Path) -> Derivation:
    r"""Check the displayed maths of LaTeX or Markdown, step by step.

    Parameters
    ----------
    source : str or pathlib.Path
        The text itself, or the `Path` of a file.

    Examples
    --------
    >>> from spanbook.checker import check
    >>> slip = check(r"$$ \frac{qL}{2} - \frac{qL}{8} = \frac{qL}{4} $$")
    >>> [step.verdict for step in slip.steps]
    ['fails']
    """
    if isinstance(source, Path):
        sources = documents.open_file(source)
    else:
        sources = [documents.from_text(source)]
    return Derivation(list(derivation.lines(sources, snapshots=True)))


def _maths(latex: str) -> str:
    return r"$\displaystyle " + safe_latex(latex) + "$"


def _text(text: str) -> str:
    return re.sub(r"[^\w\s,.;=()/+-]|_", lambda mark: f"&#{ord(mark.group())};", text)
