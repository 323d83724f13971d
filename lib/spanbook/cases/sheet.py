"""The parts of a calculation sheet, as the report's notebook displays them."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from IPython.display import publish_display_data
from matplotlib.figure import Figure

from spanbook import page
from spanbook.cases import kinds, layout, load_cases
from spanbook.cases.case import Case, build_case, parse_toml
from spanbook.cases.columns import held_type, is_table
from spanbook.cases.links import SERVED
from spanbook.cases.messages import restated
from spanbook.cases.readings import Cells
from spanbook.cases.schema import Schema
from spanbook.cases.solution import solve
from spanbook.cases.working import Working, worked
from spanbook.cases.working.page import as_html, as_text, link
from spanbook.structures.checks import verdict


class Sheet:
    """The solved case. Each method displays one part, with the user's text escaped."""

    def __init__(
        self, case_text: str, case_path: str, book: str, imperial: bool | None = None
    ) -> None:
        self._path, self._book = Path(case_path), book
        self.case: Case = build_case(parse_toml(case_text), self._path.parent, imperial)
        self.solution = solve(self.case)
        self._kind = kinds.load(self.case.kind)

    @cached_property
    def _working(self) -> Working:
        return worked(self.case.kind, self.solution.result, self.solution.imperial)

    def heading(self) -> None:
        """The title block, the verdict, and any warnings."""
        title, credits, checks = self.solution.title, self.case._credits, self._working.checks
        failed = [check.name for check in checks if not check.holds]
        warnings = [
            *(f"A hand check does not agree: {name}. Do not use these results." for name in failed),
            *self.solution.warnings,
        ]
        system = "Imperial" if self.solution.imperial else "Metric"
        block = [
            {"Project": credits.get("project", ""), "Structure": self._kind.title, "Units": system},
            {"Author": credits.get("author", ""), "Signed": "", "Date": ""},
            {"Checker": credits.get("checker", ""), "Signed": "", "Date": ""},
        ]
        rows = (
            "".join(f"<td><small>{name}</small> {layout.escape(v)}</td>" for name, v in row.items())
            for row in block
        )
        origin = (
            f"Calculated from {self._path.name} by Spanbook {version('spanbook')} "
            f"on {date.today().isoformat()}."
        )
        agreed = f"Of {len(checks)} hand checks of the solution, {len(checks) - len(failed)} agree."
        outcome = f"{restated(_verdict(self.solution.result), self.solution.imperial)} {agreed}"
        html = (
            f'<h1>{layout.escape(title)}</h1>\n<table class="block"><tr>'
            f'{"</tr><tr>".join(rows)}</tr></table>\n<p class="origin">{layout.escape(origin)}</p>'
            f'\n<p class="verdict">{outcome}</p>'
        )
        running = " · ".join(filter(None, (credits.get("project"), title)))
        record = {"title": layout.printable(title), "running": running, "warnings": warnings}
        text = f"{title}\n{origin}\n{outcome}"
        _display(html + layout.as_html([], warnings), text, {layout.SHEET_MIME: record})

    def inputs(self) -> None:
        """Every key as it was typed, with its meaning, and any load cases."""
        rows = list(_input_rows(self._kind.schema, self.case._given))
        cases = load_cases.blocks(self.case.structure)
        typed = Cells("", ["Quantity", "As typed", "Key"], rows)
        _tables([typed, *(block.cells(self.solution.imperial) for block in cases)])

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
        """The calculation with its checks, and links to the derivations of the solver's method."""
        names = self._kind.formulas(self.case.structure)
        links = (link(n, self._book, n.partition(".")[2].replace("_", " ")) for n in names)
        said = f"The book derives the solver's method: {', '.join(links)}."
        if self._book == SERVED:
            said += " These links open the book on a machine that is serving it."
        html = f'{as_html(self._working, self._book)}\n<p class="origin links">{said}</p>'
        _display(html, as_text(self._working))

    def assumptions(self) -> None:
        """What the calculation takes for granted, and what it does not check."""
        lists = {"": self.solution.assumptions, "Not checked": self.solution.not_checked}
        _display(layout.lists_as_html(lists), layout.lists_as_text(lists).strip("\n"))


def _verdict(result: Any) -> str:
    """Which checks pass, at what load factor, and the one that governs."""
    if said := getattr(result, "verdict", None):
        return str(said)
    if not (used := getattr(result, "utilisation", None)):
        return "No limit was checked, so this sheet does not say that the structure passes."
    governing = max(used, key=used.get)
    combined = " That is on top of the combinations' factors." * bool(
        getattr(result.model, "combinations", ())
    )
    return (
        f"{verdict(used, result.model.load_factor, result._gaps)}{combined} "
        f"The highest utilisation is {used[governing]:.3f}, for {governing}."
    )


def _input_rows(schema: type[Schema], table: Any) -> Iterator[list[str]]:
    """A row for each key, and one for each load, spring or other table."""
    values = {schema.spelling(name): value for name, value in table.items()}
    for name, field_name in schema.names().items():
        if name not in values:
            continue
        value, field = values[name], schema.model_fields[field_name]
        inner, meaning = held_type(field.annotation), field.description or ""
        if not is_table(inner) or value == []:
            yield [meaning, _typed(value), name]
            continue
        for place, item in enumerate([value] if isinstance(value, dict) else value, 1):
            said = ". ".join(f"{what}: {typed}" for what, typed, _ in _input_rows(inner, item))
            number = "" if isinstance(value, dict) else f" {place}"
            yield [meaning + (number and f", no.{number}"), said, name + number]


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
