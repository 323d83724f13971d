"""Reading a returned notebook, however damaged, and deciding which of its code to run."""

import json
import re
from dataclasses import dataclass
from itertools import islice
from typing import Any

from spanbook.classroom.running import Code

_MOST_SALVAGED = 500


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


def as_written(cells: list[Cell]) -> list[Code]:
    """The code of a notebook that was issued to somebody else, with nothing restored."""
    return [Code(cell.source) for cell in cells if cell.is_code and cell.role != "test"]


def restore(cells: list[Cell], issued: list[Cell]) -> tuple[list[Code], list[str]]:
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
    ranked = iter(sorted(order))
    plan = [Code(originals[p].source, given=True) for p in absent if originals[p].role == "given"]
    for place, cell in zip(places, code, strict=True):
        if place is None:
            plan.append(Code(cell.source))
            continue
        original = originals[place := next(ranked)]
        changed = by_place[place].words != original.words
        earlier = [] if original.role == "test" else originals[:place]
        follows = tuple(other.name for other in earlier if other.role == "test")
        if changed or original.role == "solution":
            plan.append(Code(by_place[place].source, follows=follows))
        if original.role == "given":
            # As papermill does, the teacher's values follow the student's and override them.
            plan.append(Code(original.source, given=True, follows=follows))
            notes += ["a given cell was changed, and was restored"] * changed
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
