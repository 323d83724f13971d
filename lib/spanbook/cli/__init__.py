"""The `spanbook` command. Each handler imports what it needs, so that start-up stays quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from spanbook.cli import audit, book, cases, classroom
from spanbook.errors import SpanbookError


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    parser = argparse.ArgumentParser(
        prog="spanbook",
        description="Build and audit the book, and run your own structure through its solvers.",
        epilog="Exit codes: 0 done, 1 the work failed, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"spanbook {version('spanbook')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in (cases, audit, book, classroom):
        group.register(commands)
    arguments = parser.parse_args(argv)
    try:
        return arguments.run(arguments) or 0
    except SpanbookError as error:
        print(f"spanbook: {error}", file=sys.stderr)
        return error.exit_code
    except ModuleNotFoundError as error:
        if not (extra := getattr(arguments, "extra", None)):
            raise
        print(
            f"spanbook: this command needs the '{extra}' extra ({error.name} is missing). "
            f"Install the package again with [{extra}] after its path.",
            file=sys.stderr,
        )
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"spanbook: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
