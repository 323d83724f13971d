"""The `audit` command."""

import argparse
import json
import textwrap
from collections import Counter

from spanbook.audit import ledger
from spanbook.papers import PAPERS


def register(commands: argparse._SubParsersAction) -> None:
    """Add the command."""
    audit = commands.add_parser(
        "audit",
        help="show the verdict on every item of the five papers",
        description="Read the ledger from the executed notebooks, and print a scorecard with "
        "the findings that would change a design.",
    )
    audit.add_argument("--json", action="store_true", help="print every entry, as a JSON list")
    audit.set_defaults(run=_audit)


def _audit(arguments: argparse.Namespace) -> None:
    entries = ledger.collect()
    if arguments.json:
        print(json.dumps(entries, indent=1))
        return
    tally = Counter((entry["paper"], entry["verdict"]) for entry in entries)
    print("paper ", *ledger.VERDICTS, sep="  ")
    for paper in PAPERS:
        print(f"{paper:6}", *(f"{tally[paper, v]:{len(v)}}" for v in ledger.VERDICTS), sep="  ")
    print("\nFindings that would change a design:")
    for entry in entries:
        if "impact" in entry:
            print(f"\n{entry['paper']}, {entry['item']} ({entry['verdict']})")
            print(textwrap.indent(textwrap.fill(entry["impact"], 76, break_on_hyphens=False), "  "))
    print(f"\nAll {len(entries)} entries: spanbook audit --json")
