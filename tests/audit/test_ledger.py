import json
from collections import Counter

import pytest

from spanbook.audit import ledger
from spanbook.cli import main
from spanbook.papers import PAPERS


@pytest.fixture(scope="module")
def entries():
    return ledger.collect()


def test_the_catalogue_counts_what_the_papers_number():
    kinds = Counter(item.split()[0] for paper in PAPERS.values() for item in paper.items)
    assert kinds == {"eq": 58, "table": 12, "figure": 29}


@pytest.mark.parametrize("paper", PAPERS)
def test_every_numbered_item_has_an_entry(entries, paper):
    recorded = {entry["item"] for entry in entries if entry["paper"] == paper}
    assert set(PAPERS[paper].items) - recorded == set()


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
