"""The audit page's causes, errata, scorecards and table, and the ledger's two downloads."""

import json
import re
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from sphinx.application import Sphinx

from spanbook.audit.causes import Group, by_cause
from spanbook.audit.ledger import ERRORS, VERDICTS, Entry, collect, title
from spanbook.audit.papers import Paper, papers
from spanbook.cases.tables import csv_text
from spanbook.page import table_markdown
from spanbook.site.extension import maths
from spanbook.site.extension.anchors import link
from spanbook.site.extension.generated import Generated

KINDS = {"statements": "Equations and claims", "cells": "Table cells", "figures": "Figures"}
_FIRST_COLUMNS = ("paper", "item", "cell", "verdict", "printed", "computed")


def kind_of(entry: Entry) -> str:
    """Which scorecard counts an entry. A large table must not outweigh a paper's argument."""
    return {"table": "cells", "figure": "figures"}.get(entry["item"].split()[0], "statements")


def ledger_csv(entries: list[Entry]) -> str:
    """The ledger for a spreadsheet, with a column for every key."""
    columns = list(dict.fromkeys([*_FIRST_COLUMNS, *(key for entry in entries for key in entry)]))
    return csv_text(columns, [[_csv_cell(entry.get(key)) for key in columns] for entry in entries])


def _csv_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    return "; ".join(value) if isinstance(value, list) else value


def _paper(root: Path, name: str) -> Paper:
    return papers(root).get(name, Paper(name))


def _literal(text: str) -> str:
    """Text from a data file, as MyST that shows just that text."""
    return re.sub(r"([^\w\s])", r"\\\1", " ".join(text.split()))


def _under_papers(root: Path, blocks: dict[str, list[str]]) -> str:
    parts = [
        part
        for paper, found in blocks.items()
        for part in (f"```{{rubric}} {_literal(_paper(root, paper).subject)}\n```", *found)
    ]
    return "\n\n".join(parts) or "There are none."


def _badge(verdict: str) -> str:
    return f'<span class="badge-verdict verdict-{verdict}">{verdict}</span>'


class Verdicts(Generated):
    """`{ledger-verdicts}`: what each verdict means."""

    def markdown(self, root: Path) -> str:
        return table_markdown(["Verdict", "Meaning"], [(_badge(v), m) for v, m in VERDICTS.items()])


class Scorecard(Generated):
    """`{ledger-scorecard} KIND`: the verdicts on each paper, for one of `KINDS`."""

    required_arguments = 1

    def markdown(self, root: Path) -> str:
        (kind,) = self.arguments
        if kind not in KINDS:
            raise self.error(f"the scorecards are {', '.join(KINDS)}")
        tallies: dict[str, Counter[str]] = {}
        for entry in collect(root):
            if kind_of(entry) == kind:
                tallies.setdefault(entry["paper"], Counter())[entry["verdict"]] += 1
        rows = [self._row(root, kind, paper, tally) for paper, tally in tallies.items()]
        table = table_markdown(["Paper", *VERDICTS, "all"], rows)
        return f"```{{div}} scorecard\n{table}\n```" if rows else "There are no such entries."

    def _row(self, root: Path, kind: str, paper: str, tally: Counter[str]) -> list[str]:
        def count(number: int, **verdict: str) -> str:
            query = escape(urlencode({"paper": paper, "kind": kind, **verdict}))
            return f'<a href="?{query}#ledger">{number}</a>' if number else "–"

        bar = "".join(f'<i class="verdict-{v}" style="flex: {tally[v]}"></i>' for v in VERDICTS)
        name = f'{_literal(_paper(root, paper).subject)}<span class="score-bar">{bar}</span>'
        return [name, *(count(tally[v], verdict=v) for v in VERDICTS), count(tally.total())]


class Findings(Generated):
    """`{ledger-findings}`: the entries that would change a design, paper by paper."""

    def markdown(self, root: Path) -> str:
        blocks: dict[str, list[str]] = {}
        for entry in collect(root):
            if "impact" in entry:
                name = title(entry["item"], entry.get("cell"))
                blocks.setdefault(entry["paper"], []).append(
                    f"```{{div}} verdict verdict-{entry['verdict']}\n"
                    f"{link(name, entry['anchor'])} — **{entry['verdict']}.** "
                    f"{entry['impact']}\n```"
                )
        return _under_papers(root, blocks)


class Causes(Generated):
    """`{ledger-causes}`: the origin of each error or gap, with all that it explains."""

    def markdown(self, root: Path) -> str:
        found = by_cause(collect(root))
        return _under_papers(root, {p: list(map(self._block, g)) for p, g in found.items()})

    def _block(self, group: Group) -> str:
        # One link to each item, since a table's cells are shown together.
        firsts = {entry["item"]: entry for entry in reversed(group.entries)}
        links = [link(title(item), firsts[item]["anchor"]) for item in group.told("item")]
        gravest = next((v for v in reversed(ERRORS) if v in group.verdicts), group.verdicts[-1])
        explanation = " ".join(group.told("explanation") or group.told("note")[:1])
        reach = f"This explains {group.reach} ({', '.join(group.verdicts)})"
        return (
            f"```{{div}} verdict verdict-{gravest}\n**{group.title.rstrip('.')}.** {explanation}"
            f"\n\n{reach}: {'; '.join(links)}.\n```"
        )


class Errata(Generated):
    """`{ledger-errata}`: for each paper, the corrections that its authors could publish."""

    def markdown(self, root: Path) -> str:
        blocks = {}
        for paper, groups in by_cause(collect(root)).items():
            if errata := [text for group in groups for text in group.told("erratum")]:
                listed = "\n".join(f"{place}. {text}" for place, text in enumerate(errata, 1))
                blocks[paper] = [_literal(_paper(root, paper).citation), listed]
        return _under_papers(root, blocks)


class Table(Generated):
    """`{ledger-table}`: every entry as data, which `ledger.js` filters and shows a page at a time.

    Typesetting all of their mathematics at once would take many seconds.
    """

    def markdown(self, root: Path) -> str:
        entries = collect(root)
        top = "../" * self.env.docname.count("/")
        parser = MarkdownIt("commonmark", {"html": False}).use(
            dollarmath_plugin, renderer=lambda latex, _: rf"\({escape(latex)}\)"
        )
        rows = [
            {
                **{key: entry[key] for key in ("paper", "verdict")},
                "paraphrase": entry.get("paraphrase", False),
                "kind": kind_of(entry),
                "href": top + entry["anchor"],
                "title": parser.renderInline(title(entry["item"], entry.get("cell"))),
                **{
                    key: parser.renderInline(entry.get(key, ""))
                    for key in ("printed", "computed", "note", "cause", "defence")
                },
            }
            for entry in entries
        ]
        filters = {
            "paper": {
                name: _paper(root, name).subject
                for name in dict.fromkeys(entry["paper"] for entry in entries)
            },
            "verdict": {verdict: verdict for verdict in VERDICTS},
            "kind": KINDS,
        }
        data = json.dumps({"filters": filters, "rows": rows}).replace("<", r"\u003c")
        maths.require(self.env)
        return (
            f"```{{raw}} html\n<p>Download all {len(rows)} entries as "
            f'<a href="{top}ledger.csv" download>CSV</a> or '
            f'<a href="{top}ledger.json" download>JSON</a>.</p>\n'
            f'<div id="ledger"><script type="application/json">{data}</script></div>\n'
            f'<script defer src="{top}_static/ledger.js"></script>\n```\n\n'
            f"```{{only}} latex\nEach of the {len(rows)} entries is printed in the appendix. The "
            "website gathers them in one table, which can be filtered and downloaded.\n```"
        )


def _write_downloads(app: Sphinx, failure: Exception | None) -> None:
    if failure is None and app.builder.format == "html":
        entries, out = collect(Path(app.srcdir)), Path(app.outdir)
        (out / "ledger.json").write_text(json.dumps(entries, indent=1) + "\n", encoding="utf-8")
        # Excel reads UTF-8 only after a byte order mark.
        (out / "ledger.csv").write_bytes(ledger_csv(entries).encode("utf-8-sig"))


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    for directive in (Verdicts, Scorecard, Findings, Causes, Errata, Table):
        app.add_directive(f"ledger-{directive.__name__.lower()}", directive)
    app.connect("build-finished", _write_downloads)
