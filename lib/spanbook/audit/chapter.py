"""What a notebook publishes to the library and records in the ledger."""

import os
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import sympy as sp
from matplotlib.figure import Figure

from spanbook import checker, page
from spanbook.audit import compare, publishing
from spanbook.audit.finding import Finding, UnsupportedVerdict, unfairness
from spanbook.audit.ledger import LEDGER_MIME, VERDICTS, title
from spanbook.audit.papers import papers
from spanbook.errors import InputError
from spanbook.project import Project

_CHECK_LABELS = {"misprint": "Reading checked", "illegible": "Reconstruction checked"}


class Chapter:
    """One notebook, which publishes formulas and records findings.

    Parameters
    ----------
    name : str
        The notebook is `notebooks/<name>.ipynb`.
    paper : str, optional
        The paper that it examines, whose data file is `notebooks/papers/<paper>.toml`.
    """

    def __init__(self, name: str, *, paper: str | None = None) -> None:
        self.name = name
        self.paper = paper or name
        self._project = Project.current()

    @property
    def printed(self) -> dict[str, Any]:
        """The `[printed]` table of the paper's data file, `notebooks/papers/<paper>.toml`."""
        known = papers(self._project.root)
        if self.paper not in known:
            raise InputError(
                f"there is no notebooks/papers/{self.paper}.toml in {self._project.label}"
            )
        return known[self.paper].printed

    def publish(
        self,
        name: str,
        expression: sp.Expr | tuple[sp.Expr, ...],
        arguments: Mapping[str, sp.Symbol],
        *,
        doc: str,
        equation: str | None = None,
        symbol: sp.Basic | str | None = None,
        summary: sp.Equality | None = None,
        written: bool = False,
    ) -> None:
        """Publish an expression as the book's `formulas.<chapter>.<name>(**arguments)`.

        With `symbol`, the page and reports show it as that symbol's equation. For one too long to
        read, reports show `summary`. If the text has `written` it out already, the Read view
        leaves it out. Outside `spanbook derive`, this only checks that the library still matches.
        """
        anchor = _slug(f"formula {self.name} {name}")
        origin = f"equation ({equation})" if equation else "not numbered in the paper"
        doc = " ".join(doc.split())
        source = publishing.function_source(
            name,
            expression,
            arguments,
            f"{doc}\n\nChapter {self.name}, {origin}. Derivation: {self._link(anchor)}",
        )
        if not os.environ.get(publishing.DERIVING):
            publishing.require_current(self.name, name, source)
        published = {"name": name, "doc": doc, "source": source, "anchor": self._link(anchor)}
        text = f"*In the library as* `formulas.{self.name}.{name}`."
        if summary is not None:
            published["latex"] = page.latex(summary)
        if symbol is not None:
            published["latex"] = f"{page.latex(symbol)} = {page.latex(expression)}"
            text = f"{page.equation_markdown(symbol, expression, number=equation)}\n\n{text}"
        classes = ["formula", *["for-code"] * written]
        page.emit(text, {publishing.FORMULA_MIME: published}, anchors=[anchor], classes=classes)

    def tie(
        self, name: str, expression: sp.Basic, symbols: Mapping[str, sp.Expr] | None = None
    ) -> None:
        """Fail unless the written line with the comment `% name: NAME` equals a SymPy result.

        Symbols are paired by name, and `symbols` maps any others, such as `{"B": E * I}`.
        The line is read from the saved notebook.
        """
        downloaded = Path(f"{self.name}.ipynb")
        saved = downloaded if downloaded.is_file() else self._project.notebook(self.name)
        checker.tie(saved, name, expression, symbols)

    def record(self, *findings: Finding) -> None:
        """Enter findings in the ledger, and show each one."""
        for finding in findings:
            self._enter(
                [finding], _paragraph(finding), classes=["verdict", f"verdict-{finding.verdict}"]
            )

    def record_folded(self, title: str, findings: Iterable[Finding]) -> None:
        """Enter many findings, such as a table's cells, folded under a count of their verdicts."""
        findings = list(findings)
        tally = Counter(finding.verdict for finding in findings)
        counts = ", ".join(f"{tally[verdict]} {verdict}" for verdict in VERDICTS if tally[verdict])
        # Cells often share an explanation, so each one is given once, under the table.
        notes = list(dict.fromkeys(filter(None, map(_explanation, findings))))
        rows = [
            [
                finding.cell or finding.item,
                "*In our words:* " * finding.comparison.paraphrase + finding.comparison.printed,
                finding.comparison.computed,
                finding.verdict,
                notes.index(note) + 1 if (note := _explanation(finding)) else "",
            ]
            for finding in findings
        ]
        table = page.table_markdown(["Entry", "Printed", "Computed", "Verdict", "Note"], rows)
        listed = "\n".join(f"{place}. {note}" for place, note in enumerate(notes, 1))
        self._enter(findings, f"{table}\n\n{listed}", fold=f"{title} ({counts})")

    def redraw(
        self,
        figure: Figure,
        *numbers: int,
        caption: str,
        alt: str,
        check: compare.Comparison,
        invented: bool = False,
        label: str | None = None,
    ) -> None:
        """Show a stand-in for figures that our copy lacks. `check` tests the data behind it.

        It is `invented` if the paper's text does not say enough to redraw them.
        """
        *others, last = map(str, numbers)
        names = f"Figures {', '.join(others)} and {last}" if others else f"Figure {last}"
        origin = f"Redrawn from the text that describes the paper's {names}."
        note = "Our copy has no figures, so this one is a reconstruction."
        if invented:
            origin = f"Our own illustration, and not the paper's {names}."
            note = "Our copy has no figures, and the text does not say enough to redraw this one."
        page.show(figure, caption=f"{caption.strip()} *{origin}*", alt=alt, label=label)
        drawn = compare.missing(" ".join(alt.split()))
        findings = [Finding(f"figure {n}", "illegible", drawn, note, check=check) for n in numbers]
        text = f"**{names} — illegible** (not in our copy). Our drawing checked: {check.method}."
        self._enter(findings, text, classes=["verdict", "verdict-illegible"])

    def _enter(self, findings: list[Finding], markdown: str, **layout: Any) -> None:
        for fault in filter(None, map(unfairness, findings)):
            if self._project.strict and self._project.notebook(self.name).exists():
                raise UnsupportedVerdict(fault)
            warnings.warn(fault, stacklevel=3)
        first = findings[0]
        anchor = _slug(f"{self.paper} {first.item} {first.cell or ''}")
        entries = [self._entry(finding, anchor) for finding in findings]
        layout["classes"] = [*layout.get("classes", ()), "ledger", "for-audit"]
        page.emit(markdown, {LEDGER_MIME: {"entries": entries}}, anchors=[anchor], **layout)

    def _entry(self, finding: Finding, anchor: str) -> dict[str, Any]:
        cause = finding.cause
        entry = {
            "paper": self.paper,
            "item": finding.item,
            "cell": finding.cell,
            "verdict": finding.verdict,
            "printed": finding.comparison.printed,
            "computed": finding.comparison.computed,
            "agrees": finding.comparison.agrees,
            "method": finding.comparison.method,
            "paraphrase": finding.comparison.paraphrase or None,
            "control": finding.comparison.control or None,
            "note": _line(finding.note),
            "check": finding.check and finding.check.method,
            "unknowns": list(finding.unknowns) or None,
            "impact": _line(finding.impact),
            "defence": _line(finding.defence),
            "cause": cause and _line(cause.title),
            "explanation": cause and _line(cause.explanation),
            "erratum": cause and _line(cause.erratum),
            "anchor": self._link(anchor),
        }
        return {key: value for key, value in entry.items() if value is not None}

    def _link(self, anchor: str) -> str:
        return f"notebooks/{self.name}.html#{anchor}"


def _line(text: object) -> str | None:
    return " ".join(str(text or "").split()) or None


def _slug(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")


def _explanation(finding: Finding) -> str:
    parts = [" ".join(finding.note.split())]
    if finding.comparison.method.startswith("within"):
        parts.append(f"Compared {finding.comparison.method}.")
    if finding.unknowns:
        parts.append(f"Not given: {', '.join(finding.unknowns)}.")
    if finding.check:
        parts.append(f"{_CHECK_LABELS.get(finding.verdict, 'Confirmed')}: {finding.check.method}.")
    controls = [each.control for each in (finding.comparison, finding.check) if each]
    parts += [f"Control: {control}." for control in dict.fromkeys(filter(None, controls))]
    if finding.defence:
        parts.append(f"*A defence, on the authors' behalf:* {_line(finding.defence)}")
    if finding.cause:
        parts.append(f"*Cause:* {finding.cause.title.rstrip('.')}.")
    return " ".join(filter(None, parts))


def _paragraph(finding: Finding) -> str:
    name = title(finding.item, finding.cell)
    heading = f"**{name} — {finding.verdict}.** {_explanation(finding)}".strip()
    sides = finding.comparison
    if finding.verdict == "holds" and sides.method == "symbolic identity":
        return heading if finding.note else f"{heading} Identical to the derived form."
    theirs = "The paper, in our words" if sides.paraphrase else "Printed"
    ours = "Here" if sides.method == compare.UNTESTED else "Computed"
    return f"{heading}\n\n*{theirs}:* {sides.printed}\n\n*{ours}:* {sides.computed}"
