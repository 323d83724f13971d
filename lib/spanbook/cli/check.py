"""The `check` command."""

import argparse
import json
import sys
from pathlib import Path

from spanbook.errors import InputError
from spanbook.files import write_atomically


def register(commands: argparse._SubParsersAction) -> None:
    """Add the command."""
    check = commands.add_parser(
        "check",
        help="check a derivation in LaTeX, Markdown or a notebook, line by line",
        description="Check each = in the displayed maths of .tex, .md and .ipynb files. A step "
        "that fails gets a counterexample and the small edits that would repair it.",
        epilog="Exit codes: 0 no step fails, 1 a step fails, 2 bad input.",
    )
    check.add_argument("files", nargs="+", type=Path, metavar="FILE")
    check.add_argument("--json", action="store_true", help="print every step, as JSON")
    check.add_argument("--all", action="store_true", help="list the sound steps too")
    check.add_argument(
        "--html",
        nargs="?",
        const=True,
        metavar="PAGE",
        help="write the steps typeset, with their marks (default: the first FILE's name, as .html)",
    )
    check.add_argument(
        "--strict",
        action="store_true",
        help="also fail on an unchecked step, or a premise that is not marked as given",
    )
    check.add_argument(
        "--macros",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="learn the macros of a preamble, or of a book's YAML configuration",
    )
    check.set_defaults(run=_check)


def _check(arguments: argparse.Namespace) -> int:
    from spanbook.checker import book, derivation, page, report
    from spanbook.checker.reading import documents
    from spanbook.mathjax import script

    files, target = arguments.files, _page(arguments)
    mathjax = script() if target else ""
    for path in files:  # Bad input is named before any work is done.
        documents.open_file(path)
    check = book.strict_steps if arguments.strict else derivation.check_file
    steps = [step for path in files for step in check(path, arguments.macros)]
    if arguments.json:
        print(json.dumps(report.as_json(steps), indent=1))
    else:
        encoding = sys.stdout.encoding or "utf-8"
        print(report.as_text(steps, arguments.all).encode(encoding, "replace").decode(encoding))
    if target:
        html = page.as_html(steps, ", ".join(path.name for path in files), mathjax)
        write_atomically(target, html.encode("utf-8", "replace"))
        print(f"Wrote {target}", file=sys.stderr)
    faulty = ("fails", "unchecked") if arguments.strict else ("fails",)
    return int(any(step.verdict in faulty for step in steps))


def _page(arguments: argparse.Namespace) -> Path | None:
    if arguments.html is None:
        return None
    first = arguments.files[0]
    target = first.parent / f"{first.stem}.html" if arguments.html is True else Path(arguments.html)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--html {target}: the page's name must end in .html")
    if not target.parent.is_dir() or target.is_dir():
        raise InputError(f"--html {target}: no file can be written there")
    return target
