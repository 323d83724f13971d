"""The ledger: every finding, read from the outputs of the executed notebooks."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from spanbook import sources
from spanbook.papers import PAPERS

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


def collect(root: Path = sources.ROOT) -> list[dict[str, Any]]:
    """Every entry of the book whose sources are under `root`."""
    entries = [
        entry
        for path in sources.chapters(root)
        for record in stored(json.loads(path.read_text(encoding="utf-8")), LEDGER_MIME)
        for entry in record["entries"]
    ]
    order = {paper: place for place, paper in enumerate(PAPERS)}
    return sorted(entries, key=lambda entry: order.get(entry["paper"], len(order)))
