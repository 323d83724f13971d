import csv
import io

import pytest

from spanbook.audit import ledger
from spanbook.site.extension.audit import kind_of, ledger_csv
from spanbook.site.extension.download import plain_markdown
from spanbook.site.extension.views import audit_lines


@pytest.mark.parametrize(
    ("entry", "kind", "title"),
    [
        ({"item": "eq 4.3"}, "statements", "Equation (4.3)"),
        ({"item": "eq A"}, "statements", "Equation (A)"),
        ({"item": "eq the thrust"}, "statements", "Formula for the thrust"),
        ({"item": "claim table 2 is safe"}, "statements", "Claim: table 2 is safe"),
        ({"item": "table 2", "cell": "w(1,1)"}, "cells", "Table 2, w(1,1)"),
        ({"item": "figure 5"}, "figures", "Figure 5"),
    ],
)
def test_entries_are_sorted_and_named(entry, kind, title):
    assert (kind_of(entry), ledger.title(entry["item"], entry.get("cell"))) == (kind, title)


def test_csv_has_every_key_and_no_live_formula():
    entries = [{"printed": "=1+1", "agrees": True}, {"unknowns": ["E", "I"], "computed": "-2.5"}]
    first, second = csv.DictReader(io.StringIO(ledger_csv(entries)))
    assert (first["printed"], first["agrees"], first["unknowns"]) == ("'=1+1", "true", "")
    assert (second["unknowns"], second["computed"]) == ("E; I", "-2.5")


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        ("```{exercise} Sag\n:label: a\n\nFind $w$.\n```", "**Exercise: Sag**\n\n\nFind $w$."),
        ("```{solution-start} a\n:class: dropdown\n```\nSo.", "**Solution**\n\n\nSo."),
        ("```{solution-end}\n```", ""),
        ("````{note}\n```python\nx = 1\n```\n````", "**Note**\n\n```python\nx = 1\n```"),
        ("```{math}\n:label: a\nx\n```", "$$\nx\n$$"),
        ("(target)=\nSee {cite}`grid`, {ref}`this <that>`.", "See [grid], this."),
        ("[next](grid_design.ipynb#top) and [](../book/audit.md)", "next and audit"),
        ("[a page](https://example.org/a.md)", "[a page](https://example.org/a.md)"),
    ],
)
def test_download_reads_in_plain_jupyter(myst, plain):
    assert plain_markdown(myst) == plain


def test_the_code_view_keeps_the_derivation_and_leaves_out_the_judging():
    source = (
        "w = solve(x)\n"
        "# The paper's form.\n"
        "chapter.record(\n"
        "    found)\n"
        "for each in w:\n"
        "    show(each)\n"
        "    assert each\n"
    )
    assert audit_lines(source) == [2, 3, 4, 7]
    assert audit_lines("%time w") == []
