"""A small class, and what its students do to their notebooks."""

import csv
import json
from pathlib import Path

from spanbook import sources
from spanbook.classroom import probe
from spanbook.classroom.issuing import assign
from spanbook.classroom.records import Answer, Incident, Run

DATA = Path(__file__).parent / "data"
TEMPLATE = DATA / "cantilever.ipynb"
PROPPED = sources.ROOT / "book" / "manual" / "teaching-template.ipynb"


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


def run_here(cells, questions, *_):
    """Stands in for a kernel, which is slow to start. Answers are read at the end."""
    names, incidents = {}, []
    for step in cells:
        try:
            exec(step.source, names)
        except Exception as error:
            incidents.append(Incident(status="error", message=f"{type(error).__name__}: {error}"))
    answers = {
        q.variable: Answer(**probe.describe(names[q.variable], q.kind, q.samples))
        for q in questions
        if names.get(q.variable) is not None
    }
    return Run(answers=answers, incidents=incidents)


def edit(root, changes, delimiter=",", encoding="utf-8-sig"):
    rows = [row | changes.get(student, {}) for student, row in gradebook(root).items()]
    with (root / "gradebook.csv").open("w", newline="", encoding=encoding) as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=delimiter)
        writer.writeheader()
        writer.writerows(rows)


def upload(root):
    """The last cell of each row of the upload, by the first."""
    with (root / "upload.csv").open(newline="", encoding="utf-8") as file:
        return {row[0]: row[-1] for row in list(csv.reader(file))[1:]}


def feedback(root, stem):
    return (root / "feedback" / f"{stem}.html").read_text(encoding="utf-8")


def gradebook(root):
    with (root / "gradebook.csv").open(newline="", encoding="utf-8-sig") as file:
        return {row["id"]: row for row in csv.DictReader(file)}
