"""Reading a returned notebook, however damaged, and deciding which of its code to run."""

import ast
import json
import re
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from spanbook.classroom.records import Key
from spanbook.classroom.running import Code

_MOST_SALVAGED = 500
GIVEN_CHANGED = "a given cell was changed"


@dataclass(frozen=True)
class Cell:
    """A cell's text, with its nbgrader id and role if it has them."""

    source: str
    is_code: bool
    name: str = ""
    role: str = ""

    @property
    def words(self) -> str:
        """The text without its spacing, which editors change."""
        return " ".join(self.source.split())


@dataclass(frozen=True)
class Outline:
    """How a template's cells and questions go together.

    By cell, `follows` has the earlier questions and `answers` those that it is meant for. By
    question, `variables` has the answer's name and `solutions` the model solution.
    """

    follows: dict[str, tuple[str, ...]] = field(default_factory=dict)
    answers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    variables: dict[str, str] = field(default_factory=dict)
    solutions: dict[str, str] = field(default_factory=dict)

    def code(self, source: str, name: str, given: bool = False) -> Code:
        """The code to run in the place of the issued cell with this name."""
        return Code(source, given, self.follows.get(name, ()), self.answers.get(name, ()))


def read_outline(template: str, key: Key) -> Outline:
    """The outline comes from the template, since a handout leaves out its empty test cells."""
    outline = Outline(variables={q.id: q.variable for q in key.questions if q.variable})
    asked: tuple[str, ...] = ()
    solution = None
    for number, cell in enumerate(read_cells(template)[0], 1):
        if cell.role == "test":
            asked += (cell.name,)
            if solution:
                outline.answers[solution.name] = (
                    *outline.answers.get(solution.name, ()),
                    cell.name,
                )
                model = re.sub(r"(?m)^.*(BEGIN|END) SOLUTION.*\n?", "", solution.source)
                outline.solutions[cell.name] = model.strip()
        elif cell.is_code:
            solution = cell if cell.role == "solution" else solution
            outline.follows[cell.name if cell.role == "solution" else f"given-{number}"] = asked
    return outline


def assigns(source: str, variable: str) -> bool:
    """Whether a line of the text sets the variable."""
    line = rf"(?m)^[ \t`]*(\w+, ?)*{re.escape(variable)}(, ?\w+)* *=(?!=|\s*(None|\.\.\.))"
    return bool(re.search(line, source[:100_000]))


def read_cells(text: str) -> tuple[list[Cell], bool]:
    """The cells that can be read, and whether the notebook was whole."""
    try:
        found = json.loads(text, strict=False)["cells"]
        whole = isinstance(found, list)
    except (ValueError, KeyError, TypeError, RecursionError):
        whole = False
    cells = [_cell(item) for item in (found if whole else _salvage(text))]
    return [cell for cell in cells if cell], whole and all(cells)


def is_blank(cells: list[Cell], issued: list[Cell]) -> bool:
    """Whether the student has written nothing."""
    return {cell.words for cell in cells} <= {"", *(cell.words for cell in issued)}


def as_written(cells: list[Cell], outline: Outline) -> list[Code]:
    """The code of a notebook from top to bottom, with nothing restored."""
    code = (cell for cell in cells if cell.is_code and cell.source.strip())
    return [outline.code(cell.source, cell.name) for cell in code]


def revive(cells: list[Cell], outline: Outline) -> tuple[list[Cell], list[str]]:
    """Turn an answer cell back from text into code, if it is Python and no other code answers."""
    revived, notes = [], []
    for place, cell in enumerate(cells):
        ids = () if cell.is_code else outline.answers.get(cell.name, ())
        names = [outline.variables[name] for name in ids if name in outline.variables]
        source = _code_in(cell.source[:100_000]) if names else ""
        # A later answer cell that uses the name is working on something else.
        rivals = (c for n, c in enumerate(cells) if c.is_code and (n < place or not c.role))
        elsewhere = any(assigns(other.source, name) for other in rivals for name in names)
        if any(assigns(source, name) for name in names) and not elsewhere and _is_python(source):
            cell = replace(cell, source=source, is_code=True)
            notes.append(f"the answer to {ids[0]} was in a text cell, and was run as code")
        revived.append(cell)
    return revived, notes


def _code_in(text: str) -> str:
    """The fenced blocks of a text cell, or else all of it, without its line magics."""
    fenced = re.split(r"(?m)^```.*", text)[1::2]
    return re.sub(r"(?m)^%(matplotlib|pip|config)\b.*", "", "\n".join(fenced) or text)


def _is_python(source: str) -> bool:
    try:
        return len(source) < 20_000 and bool(ast.parse(source).body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False


def restore(
    cells: list[Cell], issued: list[Cell], outline: Outline
) -> tuple[list[Code], list[str]]:
    """The code to run, with the given cells as issued and in order, and what had to be mended."""
    originals = [cell for cell in issued if cell.is_code and cell.role]
    code = [cell for cell in cells if cell.is_code]
    places = _recognise(code, originals)
    order = [place for place in places if place is not None]
    absent = [place for place in range(len(originals)) if place not in order]
    notes = ["cells were reordered"] * (order != sorted(order))
    if any(originals[place].role != "test" for place in absent):
        notes.append("cells were deleted or replaced")
    # Issued cells go back into their order; cells that the student added stay where they are.
    by_place = dict(zip(places, code, strict=True))
    anchored = {name for p in order for name in outline.answers.get(originals[p].name, ())}
    ranked = iter(sorted(order))
    plan = [Code(originals[p].source, given=True) for p in absent if originals[p].role == "given"]
    for place, cell in zip(places, code, strict=True):
        if place is None:
            plan.append(Code(cell.source))
            continue
        original = originals[place := next(ranked)]
        changed = by_place[place].words != original.words
        if changed or original.role == "solution":
            plan.append(outline.code(by_place[place].source, original.name))
        if original.role == "test" and original.name not in anchored:
            # An editor has lost the answer cell's id, so the check below it shows where it ends.
            plan.append(Code("pass", answers=(original.name,)))
        if original.role == "given":
            # As papermill does, the teacher's values follow the student's and override them.
            plan.append(outline.code(original.source, original.name, given=True))
            notes += [GIVEN_CHANGED] * changed
    return [step for step in plan if step.source.strip()], list(dict.fromkeys(notes))


def _recognise(code: list[Cell], originals: list[Cell]) -> list[int | None]:
    """Which issued cell each cell is: by nbgrader's id, or by its text if an editor lost that."""
    by_name = {cell.name: place for place, cell in enumerate(originals)}
    by_text = {c.words: place for place, c in enumerate(originals) if c.role != "solution"}
    places: list[int | None] = []
    for cell in code:
        place = by_name.get(cell.name, by_text.get(cell.words))
        places.append(None if place is None or place in places else place)
    return places


def _salvage(text: str) -> list[Any]:
    decoder, found = json.JSONDecoder(strict=False), []
    for start in islice(re.finditer(r'\{\s*"cell_type"', text), _MOST_SALVAGED):
        try:
            found.append(decoder.raw_decode(text, start.start())[0])
        except (ValueError, RecursionError):
            continue
    return found


def _cell(item: Any) -> Cell | None:
    try:
        source = "".join(item["source"]).encode(errors="replace").decode()
        is_code = item["cell_type"] == "code"
    except (KeyError, TypeError):
        return None
    match item:
        case {"metadata": {"nbgrader": {"grade_id": str(name)} as flags}}:
            role = (
                "solution" if flags.get("solution") else "test" if flags.get("grade") else "given"
            )
            return Cell(source, is_code, name, role)
    return Cell(source, is_code)
