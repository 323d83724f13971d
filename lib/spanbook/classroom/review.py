"""The teacher's page: held work first, then how the class did."""

from collections import Counter
from statistics import mean
from typing import Any

from spanbook.classroom import similarity
from spanbook.classroom.feedback import page
from spanbook.classroom.gradebook import HELD, Cells
from spanbook.classroom.notebooks import Cell
from spanbook.classroom.records import Course
from spanbook.classroom.results import Result

_UNNAMED = ("Not correct", "No answer")


def review_page(
    course: Course,
    results: list[Result],
    rows: dict[str, Cells],
    issued: dict[str, list[Cell]],
    unclaimed: list[str],
) -> str:
    """The page. It shows the keys, so it is for the teacher alone."""
    own = {r.student.id: _own_cells(r, issued[r.student.id]) for r in results}
    code = {key: "\n".join(c.source for c in cells if c.is_code) for key, cells in own.items()}
    worked = [r for r in results if r.file and r.file.worked and r.status != "ungraded"]
    slips = Counter(
        (m.question.id, m.slip)
        for result in worked
        for m in result.marks
        if m.question.variable and not m.is_full
    )
    return page("review.html").render(
        title=course.title,
        held=[result for result in results if rows[result.student.id].get(HELD)],
        others=[result for result in results if not rows[result.student.id].get(HELD)],
        rows=rows,
        own=own,
        students={student.id: student for student in course.students},
        unclaimed=unclaimed,
        worked=len(worked),
        spread=[_spread(place, worked, rows) for place in range(len(results[0].key.questions))]
        if worked
        else [],
        # The slips that have a name tell the teacher most.
        slips=sorted(slips.most_common(), key=lambda slip: slip[0][1] in _UNNAMED)[:12],
        alike=similarity.alike(code),
        because=HELD,
    )


def _own_cells(result: Result, issued: list[Cell]) -> list[Cell]:
    given = {"", *(cell.words for cell in issued)}
    # On somebody else's copy the given cells differ too, and are still not the student's work.
    foreign = result.status == "foreign"
    return [
        cell
        for cell in (result.file.cells if result.file else [])
        if cell.words not in given
        and not (foreign and (cell.role in ("given", "test") or not (cell.is_code or cell.role)))
    ]


def _spread(place: int, worked: list[Result], rows: dict[str, Cells]) -> dict[str, Any]:
    question = worked[0].key.questions[place]
    scores = [float(cell) for r in worked if (cell := rows[r.student.id].get(question.id))]
    full, none = sum(score >= question.points for score in scores), scores.count(0)
    return {
        "question": question,
        "mean": mean(scores) if scores else None,
        "counts": {"full": full, "part": max(0, len(scores) - full - none), "none": none},
    }
