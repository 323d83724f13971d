"""The build's check of the steps that the chapters write by hand."""

import sys
from pathlib import Path

from spanbook import checker, sources
from spanbook.errors import SpanbookError
from spanbook.project import Project


def check_written_steps(root: Path) -> None:
    """Stop at steps that are not shown to hold or, if the project is not strict, warn of them."""
    report = "\n".join(
        f"{notebook.name}, cell {step.cell}, line {step.line}: {step.verdict}: {step.reason}\n"
        f"  {step.source.strip()}"
        for notebook in sources.chapters(root)
        for step in checker.faults(notebook)
    )
    if report and (Project.at(root) or Project(root)).strict:
        raise SpanbookError(f"a written step is not shown to hold.\n{report}")
    if report:
        print(f"warning: {report}", file=sys.stderr)
