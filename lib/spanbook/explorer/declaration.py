"""One declaration, from which come both the page's explorer and its static stand-in."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from spanbook import page
from spanbook.errors import InputError
from spanbook.explorer import standin
from spanbook.explorer.controls import Choice, Readout, Slider
from spanbook.explorer.panels import Curve, Panel, Points, Segments
from spanbook.explorer.program import Program

EXPLORER_MIME = "application/vnd.spanbook.explorer+json"


class Explorer:
    """Controls, read-outs and panels, all as SymPy expressions.

    Parameters
    ----------
    name : str
        Lower-case letters, digits, hyphens and underscores.
    controls : sequence of Slider or Choice
        What the reader sets.
    readouts : sequence of Readout
        The numbers that answer.
    panels : sequence of Panel
        The drawings that answer.
    define : mapping, optional
        Intermediate results, in order: `{k: ..., w(x): ...}`.
    warnings : mapping, optional
        `{condition: text}`. Each text shows while its condition is true.

    Examples
    --------
    >>> from sympy import Symbol
    >>> from spanbook.explorer import Explorer, Readout, Slider
    >>> L = Symbol("L")
    >>> span = Slider(L, "Span", "m", 2, 12, step=1, value=6)
    >>> peak = Readout("M", "Moment", 10 * L**2 / 8, "kN·m")
    >>> explorer = Explorer(
    ...     "beam", controls=[span], readouts=[peak], panels=[]
    ... )
    >>> float(explorer.evaluate({"L": 8})["M"])
    80.0
    """

    def __init__(
        self,
        name: str,
        *,
        controls: Sequence[Slider | Choice],
        readouts: Sequence[Readout],
        panels: Sequence[Panel],
        define: Mapping[sp.Expr, sp.Basic | float] | None = None,
        warnings: Mapping[sp.Basic, str] | None = None,
    ) -> None:
        if not re.fullmatch("[a-z0-9_-]+", name):
            raise InputError(f"an explorer's name is lower-case letters and digits, not {name!r}")
        marks = [mark for panel in panels for mark in panel.marks]
        _require_distinct([control.symbol.name for control in controls])
        _require_distinct([each.name for each in readouts] + [mark.name for mark in marks])
        self._controls = controls
        self._program = Program([control.symbol for control in controls], define or {})
        add = self._program.add
        # Under the keys "value", "when", "range", "over", "where", "along" and "points" stands
        # the number of the program's function that computes them.
        self._layout: dict[str, Any] = {
            "name": name,
            "controls": [control.describe() for control in controls],
            "readouts": [
                _fields(each, "name", "label", "unit", "decimals")
                | {"value": add(each.name, [each.expression])}
                for each in readouts
            ],
            "warnings": [
                {"text": text, "when": add(f"the warning {text!r}", [condition])}
                for condition, text in (warnings or {}).items()
            ],
            "panels": [self._panel(panel) for panel in panels],
        }
        if "$" in json.dumps(self._layout):
            raise InputError("an explorer's labels are plain text: write α, not $\\alpha$")

    def describe(self) -> dict[str, Any]:
        """The layout and the generated JavaScript, for `site/static/explorer.js`."""
        return {"layout": self._layout, "program": self._program.javascript()}

    def evaluate(self, values: Mapping[str, float] | None = None) -> dict[str, Any]:
        """Each read-out's number and each mark's points, by name, computed in Python.

        `values` holds symbols' values by name; the others keep their starting values.
        """
        return standin.evaluate(self._layout, self._functions(values or {}))

    def show(self, *, caption: str, alt: str) -> None:
        """Display the explorer. Jupyter and the PDF show it at its starting values."""
        functions = self._functions({})
        settings = "; ".join(f"{control.label}: {control.shown}" for control in self._controls)
        page.emit(
            f"*The website has sliders here. The figure is drawn for these settings.* "
            f"{settings}.\n\n{standin.readouts(self._layout, functions)}",
            {EXPLORER_MIME: self.describe()},
        )
        page.show(standin.figure(self._layout, functions), caption=caption, alt=alt)

    def _functions(self, values: Mapping[str, float]) -> standin.Functions:
        starts = {control.symbol.name: control.start for control in self._controls}
        if unknown := values.keys() - starts.keys():
            raise InputError(f"no control is named {min(unknown)!r}; there are {', '.join(starts)}")
        return self._program.python(list({**starts, **values}.values()))

    def _panel(self, panel: Panel) -> dict[str, Any]:
        return _fields(panel, "title", "x", "y", "y_down", "to_scale", "height") | {
            "range": [self._program.add(panel.title, r) for r in (panel.x_range, panel.y_range)],
            "marks": [self._mark(mark) for mark in panel.marks],
        }

    def _mark(self, mark: Curve | Segments | Points) -> dict[str, Any]:
        indices = [index for index, _, _ in mark.over]

        def add(values: Sequence[Any], parameters: Sequence[Any] = indices) -> int:
            return self._program.add(mark.name, values, parameters)

        common = _fields(mark, "name", "role", "dashed", "label") | {
            "over": [add(each[1:], indices[:depth]) for depth, each in enumerate(mark.over)],
            "where": add([mark.where]),
        }
        if isinstance(mark, Segments):
            shape = "arrow" if mark.arrow else "line"
            return common | {"shape": shape, "points": add([*mark.start, *mark.end])}
        if isinstance(mark, Points):
            return common | {"shape": mark.marker, "points": add(mark.point)}
        return common | {
            "shape": "line",
            "samples": mark.samples,
            "along": add(mark.along[1:]),
            "points": add(mark.point, [*indices, mark.along[0]]),
        }


def _fields(source: object, *names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names}


def _require_distinct(names: list[str]) -> None:
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"the name {repeated[0]!r} is used twice in one explorer")
