"""The commands for your own structure: `example`, `solve`, `report` and `sweep`."""

import argparse
import json
import sys
from pathlib import Path


def register(commands: argparse._SubParsersAction) -> None:
    """Add the commands."""
    solve = commands.add_parser("solve", help="solve a case file")
    solve.add_argument("case", type=Path, metavar="CASE.toml")
    solve.add_argument("--json", action="store_true", help="print one JSON object, in SI units")
    solve.set_defaults(run=_solve)


def _solve(arguments: argparse.Namespace) -> None:
    from spanbook.cases.solution import solve

    solution = solve(arguments.case)
    print(json.dumps(solution.summary(), indent=1) if arguments.json else solution)
    for warning in solution.warnings:
        print(f"spanbook: warning: {warning}", file=sys.stderr)
