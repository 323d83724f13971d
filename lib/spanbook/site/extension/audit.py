"""The audit page's scorecards, findings and table, and the ledger's two downloads."""

import json
from collections import Counter
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from sphinx.application import Sphinx

from spanbook.audit.ledger import VERDICTS, collect, title
from spanbook.cases.tables import csv_text
from spanbook.page import table_markdown
from spanbook.papers import PAPERS
from spanbook.site.extension import maths
from spanbook.site.extension.anchors import link
from spanbook.site.extension.generated import Generated

Entry = dict[str, Any]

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


def _subject(paper: str) -> str:
    return PAPERS[paper].subject if paper in PAPERS else paper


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
        rows = [self._row(kind, paper, tally) for paper, tally in tallies.items()]
        table = table_markdown(["Paper", *VERDICTS, "all"], rows)
        return f"```{{div}} scorecard\n{table}\n```" if rows else "There are no such entries."

    def _row(self, kind: str, paper: str, tally: Counter[str]) -> list[str]:
        def count(number: int, **verdict: str) -> str:
            query = escape(urlencode({"paper": paper, "kind": kind, **verdict}))
            return f'<a href="?{query}#ledger">{number}</a>' if number else "–"

        bar = "".join(f'<i class="verdict-{v}" style="flex: {tally[v]}"></i>' for v in VERDICTS)
        name = f'{_subject(paper)}<span class="score-bar">{bar}</span>'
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
        return "\n\n".join(
            "\n\n".join([f"```{{rubric}} {_subject(paper)}\n```", *found])
            for paper, found in blocks.items()
        )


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
                "kind": kind_of(entry),
                "href": top + entry["anchor"],
                "title": parser.renderInline(title(entry["item"], entry.get("cell"))),
                **{
                    key: parser.renderInline(entry.get(key, ""))
                    for key in ("printed", "computed", "note")
                },
            }
            for entry in entries
        ]
        filters = {
            "paper": {entry["paper"]: _subject(entry["paper"]) for entry in entries},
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
            f"```{{only}} latex\nEach of the {len(rows)} entries is printed in its chapter. The "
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
    for directive in (Verdicts, Scorecard, Findings, Table):
        app.add_directive(f"ledger-{directive.__name__.lower()}", directive)
    app.connect("build-finished", _write_downloads)
