"""The `audit` command."""

import argparse
import json
import sys
import textwrap
from collections import Counter

from spanbook.cli.book import announced_project


def register(commands: argparse._SubParsersAction) -> None:
    """Add the command."""
    audit = commands.add_parser(
        "audit",
        help="show what holds in each paper, what does not, and why",
        description="Read the ledger from the executed notebooks of the book around the working "
        "folder (outside any, of Spanbook). Print the causes of its errors, the findings that "
        "would change a design, and a scorecard.",
    )
    audit.add_argument("--json", action="store_true", help="print every entry, as a JSON list")
    audit.set_defaults(run=_audit)


def _audit(arguments: argparse.Namespace) -> None:
    from spanbook.audit import ledger
    from spanbook.audit.causes import by_cause
    from spanbook.audit.papers import unexamined

    root = announced_project().root
    entries = ledger.collect(root)
    for paper, items in unexamined(root, entries).items():
        print(f"warning: {paper} has no entry for {', '.join(items)}", file=sys.stderr)
    if arguments.json:
        print(json.dumps(entries, indent=1))
        return
    for paper, groups in by_cause(entries).items():
        print(f"Causes in {paper}:")
        for group in groups:
            _wrapped(f"{group.title}: {group.reach} ({', '.join(group.verdicts)})", hang="  ")
        print()
    if weighty := [entry for entry in entries if "impact" in entry]:
        print("Findings that would change a design:\n")
    for entry in weighty:
        print(f"{entry['paper']}, {entry['item']} ({entry['verdict']})")
        _wrapped(entry["impact"])
        print()
    tally = Counter((entry["paper"], entry["verdict"]) for entry in entries)
    names = list(dict.fromkeys(paper for paper, _ in tally))
    width = max(map(len, ["paper", *names]))
    print("paper".ljust(width), *ledger.VERDICTS, sep="  ")
    for name in names:
        print(name.ljust(width), *(f"{tally[name, v]:{len(v)}}" for v in ledger.VERDICTS), sep="  ")
    print(f"\nAll {len(entries)} entries: spanbook audit --json")


def _wrapped(text: str, hang: str = "") -> None:
    lines = textwrap.fill(text, 76, break_on_hyphens=False, subsequent_indent=hang)
    print(textwrap.indent(lines, "  "))
