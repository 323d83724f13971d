"""A solved structure, ready to be read, plotted or passed on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from spanbook.cases import kinds, layout
from spanbook.cases.case import Case, names_in, read_case
from spanbook.cases.messages import restated, restating
from spanbook.cases.readings import Cells
from spanbook.errors import InputError, SpanbookError
from spanbook.structures.result import Result, Structure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What every result says about its own limits, and the headings under which it is shown.
LIMITS = {"assumptions": "Assumptions", "not_checked": "Not checked"}


@dataclass(frozen=True, repr=False)
class Solution:
    """What :func:`solve` returns. It prints, and displays in a notebook, as tables.

    Attributes
    ----------
    structure : structure
        What was solved.
    result : result
        What the structure's own `solve` returns, such as a :class:`BeamResult`.
    title : str
        The case's, or else its kind's.
    imperial : bool
        Whether it displays in imperial units. Its numbers are in SI units either way.
    """

    structure: Structure
    result: Result
    title: str
    imperial: bool
    _kind: kinds.Kind = field(repr=False)
    _doubts: tuple[str, ...] = field(default=(), kw_only=True)
    _names: Sequence[str] = field(default=(), kw_only=True)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the input, then what the solver wants its user to know."""
        return (*self._doubts, *self._said("warnings"))

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        return self._said("assumptions")

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        return self._said("not_checked")

    def summary(self) -> dict[str, Any]:
        """What `spanbook solve --json` prints, in SI units."""
        with restating(self.imperial, self._names):
            results = _plain(self.result.summary())
            notes = {name: list(getattr(self.result, name)) for name in (*LIMITS, "warnings")}
        notes["warnings"][:0] = self._doubts
        return {"kind": self._kind.name, **results, **notes}

    def sketch(self) -> "Figure":
        """The structure with its dimensions."""
        return self._draw("structure", self.structure)

    def diagrams(self) -> "Figure":
        """The diagrams of the result."""
        return self._draw("diagrams", self.result)

    def as_text(self) -> str:
        """What `spanbook solve` prints, without the warnings."""
        return layout.as_text(self.title, self._tables()) + layout.lists_as_text(self._limits())

    def _said(self, name: str) -> tuple[str, ...]:
        with restating(self.imperial, self._names):
            sentences = getattr(self.result, name)
        return tuple(restated(each, self.imperial, self._names) for each in sentences)

    def _draw(self, function: str, subject: Any) -> "Figure":
        if not find_spec("matplotlib"):
            raise SpanbookError("figures need the 'report' extra; install spanbook[report]")
        import matplotlib.pyplot as plt

        from spanbook.figures import units

        draw = getattr(import_module(f"spanbook.figures.{self._kind.name}"), function)
        with units.system(self.imperial):
            figure = draw(subject)
        if "inline" in plt.get_backend():
            plt.close(figure)  # A notebook would show it twice: as the cell's value, and as open.
        return figure

    def _tables(self) -> list[Cells]:
        with restating(self.imperial, self._names):
            blocks = self._kind.readings(self.structure, self.result)
        return [block.cells(self.imperial) for block in blocks]

    def _limits(self) -> dict[str, tuple[str, ...]]:
        return {title: getattr(self, name) for name, title in LIMITS.items()}

    def __repr__(self) -> str:
        return "\n\n".join([self.as_text(), *(f"Warning: {text}" for text in self.warnings)])

    def _repr_html_(self) -> str:
        return layout.as_html(self._tables(), self.warnings) + layout.lists_as_html(self._limits())


def solve(
    source: Case | str | PathLike[str] | Structure,
    *,
    imperial: bool | None = None,
    progress: kinds.Progress | None = None,
) -> Solution:
    """Solve a case file, a case or a structure.

    Parameters
    ----------
    source : path, Case or structure
        A structure is a `Beam`, `Grid`, `Truss`, `Chain`, `Plate`, `Ridge` or `Cage`.
    imperial : bool, optional
        Chooses the units of tables, figures and messages, which otherwise follow the file.
    progress : callable, optional
        A long search calls `progress(done, total)`.

    Raises
    ------
    InputError
        If the input cannot be used.

    Examples
    --------
    >>> import spanbook
    >>> beam = spanbook.Beam(
    ...     length=6, E=210e9, I=8e-5,
    ...     ends=("pinned", "pinned"),
    ...     loads=[spanbook.Distributed(10e3)],
    ... )
    >>> solution = spanbook.solve(beam)
    >>> round(solution.summary()["max_moment"])
    45000
    """
    case = read_case(source, imperial=imperial) if isinstance(source, str | PathLike) else source
    if not isinstance(case, Case):
        case = Case(source, "", False, _kind_of(source), {})  # type: ignore[arg-type]
    kind = case._kind
    units, names = case.imperial if imperial is None else imperial, names_in(case._given)
    with restating(units, names):
        result = kind.solve(case.structure, progress or (lambda done, total: None))
    return Solution(
        case.structure,
        result,
        case.title or kind.title,
        units,
        kind,
        _doubts=case.warnings,
        _names=names,
    )


def _kind_of(structure: object) -> kinds.Kind:
    for ancestor in type(structure).__mro__:
        name = ancestor.__name__.lower()
        if name in kinds.NAMES and ancestor.__module__.startswith("spanbook.structures."):
            return kinds.load(name)
    raise InputError(f"solve takes a path, a case or a structure, not {type(structure).__name__}")


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError("a result is not finite: the sizes differ too widely; check their units")
    return list(map(_plain, value)) if isinstance(value, list | tuple) else value
