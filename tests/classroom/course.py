"""A small class, and what its students do to their notebooks."""

import csv
import json
from pathlib import Path

from spanbook.classroom.issuing import assign

DATA = Path(__file__).parent / "data"
TEMPLATE = DATA / "cantilever.ipynb"


def issue(tmp_path, ids, template=TEMPLATE, **options):
    """Issue to students with these ids, or (id, name) pairs, and return the folder."""
    roster = tmp_path / "roster.csv"
    rows = [(entry, f"Student {entry}") if isinstance(entry, str) else entry for entry in ids]
    with roster.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("id", "name"), *rows])
    assign(roster, template, tmp_path / "course", **{"secret": "lintel-and-corbel", **options})
    return tmp_path / "course"


def solved(root, stem):
    return read(root / "teacher" / "solutions" / f"{stem}.ipynb")


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def hand_in(root, name, notebook):
    path = root / "returned" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook, indent=1), encoding="utf-8")
    return path


def cell(notebook, name):
    (found,) = (
        c for c in notebook["cells"] if c["metadata"].get("nbgrader", {}).get("grade_id") == name
    )
    return found


def code(source):
    return {"cell_type": "code", "metadata": {}, "source": source, "outputs": []}


def gradebook(root):
    with (root / "gradebook.csv").open(newline="", encoding="utf-8-sig") as file:
        return {row["id"]: row for row in csv.DictReader(file)}
