"""The `spanbook` command. Each handler imports what it needs, so that start-up stays quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from importlib.util import find_spec

from spanbook.cli import audit, book, cases, check, classroom
from spanbook.cli.terminal import spell_out_what_is_lacking
from spanbook.errors import InputError, SpanbookError

# Kernels import most of these, which is too late to name a missing extra.
_REPORT = ("matplotlib", "sympy", "papermill", "nbconvert", "ipykernel", "sphinx-mathjax-offline")
_EXTRAS = {
    "report": _REPORT,
    "classroom": (*_REPORT, "nbgrader", "psutil"),
    "book": (*_REPORT, "jupyter_book", "sphinx_exercise", "Pynite", "skfem"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    spell_out_what_is_lacking()
    parser = argparse.ArgumentParser(
        prog="spanbook",
        description="Build and audit the book, and run your own structure through its solvers.",
        epilog="Exit codes: 0 done, 1 the work failed, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"spanbook {version('spanbook')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (cases, check, audit, book, classroom):
        group.register(commands)
    arguments = parser.parse_args(argv)
    try:
        _require_extra(getattr(arguments, "extra", None))
        return arguments.run(arguments) or 0
    except SpanbookError as error:
        print(f"spanbook: {error}", file=sys.stderr)
        return error.exit_code
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"spanbook: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _require_extra(extra: str | None) -> None:
    for module in _EXTRAS[extra] if extra else ():
        if not find_spec(module):
            raise InputError(
                f"this command needs the '{extra}' extra ({module} is missing). "
                f"Install the package again with [{extra}] after its path."
            )
