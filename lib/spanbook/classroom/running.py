"""Executing a student's code within limits, so that one bad cell costs only itself."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass

from spanbook.classroom.records import Incident, Question, Run

# A whole notebook may take this many times the limit for one cell.
CELLS_PER_NOTEBOOK = 6
# The teacher's cells import libraries, which a short limit on a busy machine must not break.
_GIVEN_SECONDS = 60


@dataclass(frozen=True)
class Code:
    """A cell to run. A `given` one is the teacher's."""

    source: str
    given: bool = False


@dataclass(frozen=True)
class Limits:
    """Seconds for a cell, memory for a notebook, and a command that the kernel is started under."""

    seconds: int = 30
    megabytes: int = 2000
    sandbox: tuple[str, ...] = ()


class Stopped(Exception):
    """The teacher interrupted the grading."""


def run(
    cells: Sequence[Code],
    questions: Sequence[Question],
    limits: Limits,
    stop: threading.Event | None = None,
) -> Run:
    """Run the cells in order. If one takes the kernel with it, start again without that one."""
    # nbgrader takes seconds to import, which a regrade with nothing to run need not spend.
    from spanbook.classroom.kernel import Kernel

    outcome, stop = Run(), stop or threading.Event()
    failed: dict[int, Incident] = {}
    budget = float(CELLS_PER_NOTEBOOK * limits.seconds)
    again = True
    while again and budget > 0:
        kernel = Kernel(questions, limits, stop)
        skipped = {place for place, incident in failed.items() if incident.status != "error"}
        queue = [place for place in range(len(cells)) if place not in skipped]
        with kernel.started():
            early: list[int] = []
            progress = False
            while queue and kernel.usable and budget > 0:
                cell, began = cells[place := queue.pop(0)], time.monotonic()
                seconds = max(limits.seconds, _GIVEN_SECONDS) if cell.given else limits.seconds
                incident = kernel.execute(cell.source, seconds)
                if stop.is_set():
                    raise Stopped
                if incident or not cell.given:
                    budget -= min(time.monotonic() - began, limits.seconds)
                failed.pop(place, None)
                if incident:
                    failed[place] = incident
                # A cell that stands above what it needs gets another turn at the end.
                if incident and incident.message.startswith("NameError"):
                    early.append(place)
                else:
                    progress = True
                if not queue and progress:
                    queue, early, progress = early, [], False
            again = bool(queue)
            if kernel.usable:
                # Answers that stood behind one that was too slow to evaluate are recorded now.
                kernel.execute("pass", limits.seconds)
        outcome.answers |= kernel.answers
    if stop.is_set():
        raise Stopped
    outcome.incidents = [failed[place] for place in sorted(failed)]
    if again:
        message = f"The notebook ran for {CELLS_PER_NOTEBOOK * limits.seconds} s and was stopped."
        outcome.incidents.append(Incident(status="timeout", message=message))
    return outcome
