"""The parts of a calculation sheet, as the report's notebook displays them."""

import json
import re
from collections.abc import Iterator
from datetime import date
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from IPython.display import publish_display_data
from matplotlib.figure import Figure

from spanbook import page, sources
from spanbook.audit.ledger import stored
from spanbook.audit.publishing import FORMULA_MIME
from spanbook.cases import kinds, layout
from spanbook.cases.case import Case, build_case, parse_toml
from spanbook.cases.columns import held_type
from spanbook.cases.links import SERVED
from spanbook.cases.readings import Cells
from spanbook.cases.schema import Schema
from spanbook.cases.solution import solve
from spanbook.errors import SpanbookError


class Sheet:
    """The solved case. Each method displays one part, with the user's text escaped."""

    def __init__(self, case_text: str, case_path: str, book: str) -> None:
        self._path, self._book = Path(case_path), book
        self.case: Case = build_case(parse_toml(case_text), self._path.parent)
        self.solution = solve(self.case)
        self._kind = kinds.load(self.case.kind)

    def heading(self) -> None:
        """The title, the source, the version, and any warnings."""
        title, warnings = self.solution.title, self.solution.warnings
        origin = (
            f"{self._kind.title}. Calculated from {self._path.name} by Spanbook "
            f"{version('spanbook')} on {date.today().isoformat()}."
        )
        html = f'<h1>{layout.escape(title)}</h1>\n<p class="origin">{layout.escape(origin)}</p>'
        record = {"title": layout.printable(title), "warnings": list(warnings)}
        _display(
            html + layout.as_html([], warnings), f"{title}\n{origin}", {layout.SHEET_MIME: record}
        )

    def inputs(self) -> None:
        """Every key as it was typed, with its meaning."""
        rows = list(_input_rows(self._kind.schema, self.case._given))
        _tables([Cells("", ["Key", "Meaning", "Value"], rows)])

    def sketch(self) -> None:
        """The structure."""
        _figure(self.solution.sketch(), self._kind.sketch_caption)

    def results(self) -> None:
        """The results in engineering units."""
        _tables(self.solution._tables())

    def diagrams(self) -> None:
        """The diagrams of the result."""
        _figure(self.solution.diagrams(), self._kind.diagrams_caption)

    def formulas(self) -> None:
        """The formulas behind the results, each linked to its derivation."""
        page.say("The symbols of each formula are explained where it is derived.")
        for name in self._kind.formulas(self.case.structure):
            formula = published(name)
            link = f"[Derivation of `{name}`](<{self._book}{formula['anchor']}>)"
            page.emit(f"{formula['doc']} {link}\n\n{_shown(formula)}")
        if self._book == SERVED:
            page.say(
                "The links open the book on your own machine, while `spanbook serve` is running. "
                "`spanbook build` makes the book; `spanbook report --book` links to another copy."
            )

    def assumptions(self) -> None:
        """What the calculation takes for granted, and what it does not check."""
        lists = {"": self.solution.assumptions, "Not checked": self.solution.not_checked}
        _display(layout.lists_as_html(lists), layout.lists_as_text(lists).strip("\n"))


def published(name: str) -> dict[str, str]:
    """What a chapter recorded when it published the formula `chapter.function`."""
    chapter, function = name.split(".")
    if function not in (formulas := _chapter_formulas(chapter)):
        raise SpanbookError(f"the chapter {chapter} publishes no formula {function}")
    return formulas[function]


@cache
def _chapter_formulas(chapter: str) -> dict[str, dict[str, str]]:
    text = (sources.ROOT / "notebooks" / f"{chapter}.ipynb").read_text(encoding="utf-8")
    return {formula["name"]: formula for formula in stored(json.loads(text), FORMULA_MIME)}


def _shown(formula: dict[str, str]) -> str:
    if "latex" in formula:
        return f"$$\n{formula['latex']}\n$$"
    # The chapter gave this one no single equation, so the sheet shows what is evaluated.
    code = re.sub(r'(?s) *r""".*?"""\n', "", formula["source"])
    return f"<details><summary>As the library computes it</summary>\n\n```\n{code}```\n\n</details>"


def _input_rows(schema: type[Schema], table: Any, prefix: str = "") -> Iterator[list[str]]:
    values = {schema.spelling(name): value for name, value in table.items()}
    for name, field_name in schema.names().items():
        if name not in values:
            continue
        value, field = values[name], schema.model_fields[field_name]
        inner = held_type(field.annotation)
        if not issubclass(inner, Schema) or value == []:
            yield [prefix + name, field.description or "", _typed(value)]
        elif isinstance(value, dict):
            yield from _input_rows(inner, value, f"{prefix}{name}.")
        else:
            for place, item in enumerate(value, 1):
                yield from _input_rows(inner, item, f"{prefix}{name}.{place}.")


def _typed(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} = {_typed(item)}" for name, item in value.items())
    if isinstance(value, list):
        items = (f"({_typed(v)})" if isinstance(v, list) else _typed(v) for v in value)
        return "; ".join(items) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _tables(tables: list[Cells]) -> None:
    _display(layout.as_html(tables), layout.as_text("", tables).strip("\n"))


def _figure(figure: Figure, caption: str) -> None:
    page.show(figure, caption=caption, alt=caption)


def _display(html: str, text: str, data: dict[str, Any] | None = None) -> None:
    publish_display_data({"text/html": html, "text/plain": text, **(data or {})})
