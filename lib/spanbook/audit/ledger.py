"""The ledger: every finding, read from the outputs of the executed notebooks."""

import json
import re
import warnings
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from spanbook.errors import InputError
from spanbook.project import Project, in_reading_order

Entry = dict[str, Any]

LEDGER_MIME = "application/vnd.spanbook.ledger+json"

VERDICTS = {
    "holds": "follows as printed, by a test that could have failed",
    "definition": "a definition, an assumption or an input; there is nothing to test",
    "misprint": "a local slip; the entry shows the reading that works",
    "disputed": "fails under the reading most favourable to the authors; the entry shows their "
    "best defence, and the right result confirmed a second way",
    "illegible": "our copy is garbled or lacks it; the entry gives a reconstruction",
    "underdetermined": "inputs are not given; the entry names them and shows what assumptions give",
}
# The verdicts that say the paper is at fault.
ERRORS = ("misprint", "disputed")


def title(item: str, cell: str | None = None) -> str:
    """An entry's name for a reader."""
    name = re.sub(r"^eq ([\d.]+[a-z]?|[A-Z])\b", r"Equation (\1)", item)
    name = re.sub("^eq ", "Formula for ", re.sub("^claim ", "Claim: ", name))
    return name[0].upper() + name[1:] + (f", {cell}" if cell else "")


def stored(notebook: Mapping[str, Any], mime: str) -> Iterator[Any]:
    """The data of one MIME type in a notebook's outputs, in page order."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            if mime in output.get("data", ()):
                yield output["data"][mime]


def collect(root: str | PathLike[str] | None = None) -> list[Entry]:
    """Every entry of the book whose top folder is `root`, paper by paper, in reading order.

    By default that is the book around the working folder or, outside any, Spanbook. A folder
    with no notebooks, or with notebooks that have not been run, gives a warning.
    """
    top = Project.current().root if root is None else Path(root).expanduser()
    if not (paths := in_reading_order(top)):
        warnings.warn(
            f"there is no notebook in {top / 'notebooks'}; give the book's top folder", stacklevel=2
        )
    by_paper: dict[str, list[Entry]] = {}
    for path in paths:
        notebook = read_notebook(path)
        code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        if code and not any(cell.get("execution_count") for cell in code):
            warnings.warn(f"{path.name} has not been run; run `spanbook derive`", stacklevel=2)
        for record in stored(notebook, LEDGER_MIME):
            for entry in record["entries"]:
                by_paper.setdefault(entry["paper"], []).append(entry)
    return [entry for entries in by_paper.values() for entry in entries]


def read_notebook(path: Path) -> dict[str, Any]:
    """A notebook's JSON, or an error that names the file."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path} is not a notebook: {error}") from None
    if not (isinstance(notebook, dict) and "cells" in notebook):
        raise InputError(f"{path} is not a notebook: it has no cells")
    return notebook
