"""What the checker says about each step."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

Verdict = Literal["holds", "fails", "unchecked", "definition", "premise"]
VERDICTS: tuple[Verdict, ...] = ("holds", "fails", "unchecked", "definition", "premise")


@dataclass(frozen=True)
class Repair:
    """One small edit that makes a step true, and the side as it then reads."""

    kind: str
    edit: str
    latex: str
    side: str


@dataclass(frozen=True)
class Ruling:
    """A verdict and its grounds. `values` are the two sides at the counterexample."""

    verdict: Verdict
    reason: str
    counterexample: dict[str, Any] = field(default_factory=dict)
    values: tuple[str, ...] = ()
    repairs: tuple[Repair, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Step(Ruling):
    """One `=` of a document, and the ruling on it.

    Attributes
    ----------
    verdict, reason : str
        The verdict, such as `fails`, and its grounds.
    left, relation, right : str
        The step, in LaTeX.
    file : str
        Where it stands.
    cell, line, column : int
        Counted from 1. Outside a notebook, `cell` is None.
    counterexample : dict
        For a step that fails, values of the symbols at which the sides differ.
    values : tuple of str
        The two sides there.
    repairs : tuple
        Small edits that make the step true. Each has its `edit` in words, and the new `latex`.
    """

    file: str
    cell: int | None
    line: int
    column: int
    source: str
    left: str
    relation: str
    right: str
    opens: bool = True
    given: bool = False

    @property
    def place(self) -> str:
        cell = f"cell {self.cell}:" if self.cell else ""
        return f"{self.file}:{cell}{self.line}:{self.column}"

    def as_json(self) -> dict[str, Any]:
        keys = ["file", *["cell"] * bool(self.cell), "line", "column", "verdict", "reason"]
        keys += ["left", "right"]
        keys += ["counterexample", "values", "repairs"] * (self.verdict == "fails")
        record = asdict(self)
        return {key: record[key] for key in keys}
