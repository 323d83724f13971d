"""The build's check of the steps that a chapter writes by hand."""

import sys
import threading
from pathlib import Path

from spanbook import checker
from spanbook.errors import SpanbookError
from spanbook.project import Project

# Notebooks are handled on several threads, and mpmath's precision is shared between them.
_ONE_AT_A_TIME = threading.Lock()


def check_written_steps(project: Project, notebook: Path) -> None:
    """Stop at a step that is not shown to hold or, if the project is not strict, warn of it."""
    with _ONE_AT_A_TIME:
        faults = checker.faults(notebook)
    report = "\n".join(
        f"{notebook.name}, cell {step.cell}, line {step.line}: {step.verdict}: {step.reason}\n"
        f"  {step.source.strip()}"
        for step in faults
    )
    if faults and project.strict:
        raise SpanbookError(f"a written step is not shown to hold.\n{report}")
    if faults:
        print(f"warning: {report}", file=sys.stderr)
