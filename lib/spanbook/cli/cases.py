"""The commands for your own structure: `example`, `solve`, `report` and `sweep`."""

import argparse
import io
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from spanbook.cases import kinds
from spanbook.cases.outputs import require_free, write_outputs
from spanbook.errors import InputError

_STDOUT = Path("-")
# Whether each system of units is imperial.
_SYSTEMS = {"metric": False, "si": False, "imperial": True}
_IMAGES = (".png", ".svg", ".pdf")


def register(commands: argparse._SubParsersAction) -> None:
    """Add the commands."""
    example = commands.add_parser(
        "example",
        help="write a starter case file",
        description="Write a commented case file that solves as it stands.",
    )
    example.add_argument(
        "kind", type=str.lower, choices=kinds.NAMES, metavar="KIND", help=", ".join(kinds.NAMES)
    )
    _add_output(example, "default: KIND.toml; - prints it")
    example.set_defaults(run=_example)

    solve = commands.add_parser(
        "solve",
        help="solve a case file and print the results",
        description="Print a summary in engineering units, metric or imperial to suit the case.",
    )
    solve.add_argument("case", type=Path, metavar="CASE.toml")
    solve.add_argument("--json", action="store_true", help="print one JSON object, in SI units")
    solve.add_argument("--csv", type=Path, metavar="FILE", help="also write the fields as CSV")
    solve.add_argument(
        "--image", type=Path, metavar="FILE", help="also write the diagrams, as .png, .svg or .pdf"
    )
    solve.add_argument("--force", action="store_true", help="replace an existing file")
    _add_units(solve, "tables, figures, fields and messages")
    solve.set_defaults(run=_solve)

    report = commands.add_parser(
        "report",
        help="write a calculation sheet for a case file",
        description="Write a self-contained HTML calculation sheet, and beside it the executed "
        "notebook.",
    )
    report.add_argument("case", type=Path, metavar="CASE.toml")
    _add_output(report, "default: CASE.html, beside the case")
    report.add_argument(
        "--book",
        metavar="ADDRESS_OR_DIR",
        help="the built book, for links to derivations "
        "(default: _build/html if it is built, or else the address of `spanbook serve`)",
    )
    _add_units(report, "the sheet and of messages")
    report.set_defaults(run=_report, extra="report")

    sweep = commands.add_parser(
        "sweep",
        help="solve a case for each row of a table",
        description="Each column replaces a key of the case, with its unit in the header or the "
        "cell. The results are CSV, in SI units. Bad rows are reported by number, the good ones "
        "are kept, and the exit code is then 2.",
    )
    sweep.add_argument("case", type=Path, metavar="CASE.toml")
    sweep.add_argument("variants", type=Path, metavar="VARIANTS.csv")
    _add_output(sweep, "default: print the CSV")
    sweep.add_argument(
        "--encoding", metavar="NAME", help="of the table, such as cp1250 (default: detected)"
    )
    sweep.add_argument(
        "--sheet", metavar="NAME", help="of a table in an .xlsx workbook (default: detected)"
    )
    _add_units(sweep, "warnings, errors and assumptions")
    sweep.set_defaults(run=_sweep)


def _add_output(command: argparse.ArgumentParser, default: str) -> None:
    command.add_argument("-o", "--out", type=Path, metavar="FILE", help=default)
    command.add_argument("--force", action="store_true", help="replace an existing file")


def _add_units(command: argparse.ArgumentParser, shown: str) -> None:
    command.add_argument(
        "--units",
        type=str.lower,
        choices=_SYSTEMS,
        help=f"the units of {shown} (default: those of the case)",
    )


def _example(arguments: argparse.Namespace) -> None:
    content = kinds.example(arguments.kind).read_bytes()
    out = arguments.out or Path(f"{arguments.kind}.toml")
    if out == _STDOUT:
        sys.stdout.buffer.write(content)
        return
    write_outputs({out: content}, force=arguments.force)
    _print(f"Wrote {out}")


def _solve(arguments: argparse.Namespace) -> None:
    from spanbook.cases.solution import solve

    table, image = arguments.csv, arguments.image
    if image and image.suffix.lower() not in _IMAGES:
        raise InputError(f"--image must be a file whose name ends in {', '.join(_IMAGES)}: {image}")
    if table and image and table.resolve() == image.resolve():
        raise InputError(f"--csv and --image both name {table}; give each a file of its own")
    if table == _STDOUT:
        raise InputError("--csv must be a file, since the summary is what is printed")
    for flag, path in (("--csv", table), ("--image", image)):
        paths = [path] if path else []
        require_free(paths, force=arguments.force, inputs=[arguments.case], flag=flag)
    with _progress("Searching") as progress:
        solution = solve(arguments.case, imperial=_SYSTEMS.get(arguments.units), progress=progress)
    contents = {table: _fields(solution)} if table else {}
    contents |= {image: _image(solution, image.suffix)} if image else {}
    write_outputs(contents, force=arguments.force)
    _print(json.dumps(solution.summary(), indent=1) if arguments.json else solution.as_text())
    _warn(solution.warnings)
    for path in contents:
        print(f"Wrote {path}", file=sys.stderr)


def _fields(solution: Any) -> bytes:
    from spanbook.cases.fields import as_csv

    return as_csv(solution._kind.name, solution.result, solution.imperial).encode("utf-8-sig")


def _image(solution: Any, suffix: str) -> bytes:
    figure, content = solution.diagrams(), io.BytesIO()
    figure.savefig(content, format=suffix[1:].lower(), dpi=200, bbox_inches="tight")
    return content.getvalue()


def _report(arguments: argparse.Namespace) -> None:
    from spanbook.cases.report import write_report

    page, notebook, warnings = write_report(
        arguments.case,
        arguments.out,
        book=arguments.book,
        force=arguments.force,
        imperial=_SYSTEMS.get(arguments.units),
    )
    _warn(warnings)
    _print(f"Wrote {page} and {notebook}")


def _sweep(arguments: argparse.Namespace) -> None:
    from spanbook.cases.sweep import Sweep

    out = None if arguments.out == _STDOUT else arguments.out
    inputs = [arguments.case, arguments.variants]
    require_free([out] if out else [], force=arguments.force, inputs=inputs)
    sweep = Sweep(
        *inputs,
        encoding=arguments.encoding,
        sheet=arguments.sheet,
        imperial=_SYSTEMS.get(arguments.units),
    )
    _warn(sweep.warnings)
    with _progress("Solving") as progress:
        outcomes = sweep.run(progress)
    text = sweep.as_csv(outcomes)
    if out:
        write_outputs({out: text.encode("utf-8-sig")}, force=arguments.force)
        _print(f"Wrote {out}")
    elif sys.stdout.isatty():
        _print(text.rstrip())
    else:  # A file or a program gets every letter, whatever the terminal has.
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    if warned := sum(bool(outcome.warnings) for outcome in outcomes):
        first = next(outcome for outcome in outcomes if outcome.warnings)
        count = f"{warned} of {len(outcomes)} rows have an entry in the column warnings"
        _warn([f"{count}, such as row {first.row.number}: {first.warnings[0]}"])
    if faults := [f"row {o.row.number}: {o.error}" for o in outcomes if o.error]:
        count = f"{len(faults)} of {len(outcomes)} rows of {arguments.variants} were not solved"
        raise InputError("\n  ".join([count, *faults]))


def _print(text: str) -> None:
    print(text, flush=True)


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"spanbook: warning: {warning}", file=sys.stderr)


@contextmanager
def _progress(label: str) -> Iterator[kinds.Progress]:
    """A bar on standard error, which appears only if the work reports progress and is slow."""
    bar: Any = None

    def update(done: int, total: int) -> None:
        nonlocal bar
        if bar is None:
            from tqdm import tqdm

            pace = 0.1 if sys.stderr.isatty() else 5
            bar = stack.enter_context(tqdm(None, label, total, False, mininterval=pace, delay=2))
        bar.total = total
        bar.update(done - bar.n)

    with ExitStack() as stack:
        yield update
