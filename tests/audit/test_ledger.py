import json
from collections import Counter

import pytest

from spanbook import sources
from spanbook.audit import ledger
from spanbook.audit.causes import by_cause
from spanbook.audit.papers import papers, unexamined
from spanbook.cli import main

PAPERS = papers(sources.ROOT)


@pytest.fixture(scope="module")
def entries():
    return ledger.collect()


def test_the_catalogue_counts_what_the_papers_number():
    five = ("grid", "truss", "chain", "cage", "ridge")
    kinds = Counter(item.split()[0] for name in five for item in PAPERS[name].items)
    assert kinds == {"eq": 58, "table": 12, "figure": 29}


def test_every_numbered_item_has_an_entry(entries):
    assert unexamined(sources.ROOT, entries) == {}
    without = [entry for entry in entries if (entry["paper"], entry["item"]) != ("chain", "eq 2")]
    assert unexamined(sources.ROOT, without) == {"chain": ["eq 2"]}


def test_every_error_has_a_cause_with_one_erratum_and_every_dispute_a_defence(entries):
    for entry in entries:
        assert "erratum" in entry or entry["verdict"] not in ledger.ERRORS, entry
        assert "defence" in entry or entry["verdict"] != "disputed", entry
    for groups in by_cause(entries).values():
        assert [group.title for group in groups if len(group.told("erratum")) > 1] == []


def test_entries_are_whole_and_distinct(entries):
    names = Counter((entry["paper"], entry["item"], entry.get("cell")) for entry in entries)
    assert [name for name, times in names.items() if times > 1] == []
    for entry in entries:
        assert entry["paper"] in PAPERS and entry["verdict"] in ledger.VERDICTS
        assert entry["item"].split()[0] in ("eq", "table", "figure", "claim")
        assert entry["printed"] and entry["computed"] and "#" in entry["anchor"], entry


def test_the_command_prints_the_ledger(entries, capsys):
    assert main(["audit", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == entries
    assert main(["audit"]) == 0
    scorecard = capsys.readouterr().out
    assert all(
        entry["impact"] in " ".join(scorecard.split()) for entry in entries if "impact" in entry
    )
