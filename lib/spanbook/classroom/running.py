"""Executing a student's code within limits, so that one bad cell costs only itself."""

import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from spanbook.classroom.records import Answer, Incident, Question, Run

if TYPE_CHECKING:
    from spanbook.classroom.kernel import Kernel

# A whole notebook may take this many times the limit for one cell.
CELLS_PER_NOTEBOOK = 6
# The teacher's cells import libraries, which a short limit on a busy machine must not break.
_GIVEN_SECONDS = 60


@dataclass(frozen=True)
class Code:
    """A cell to run. A `given` one is the teacher's.

    `follows` has the ids of earlier questions, and `answers` those that the cell is meant for.
    """

    source: str
    given: bool = False
    follows: tuple[str, ...] = ()
    answers: tuple[str, ...] = ()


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

    sitting = _Sitting(cells, questions, limits, stop or threading.Event())
    answers: dict[str, Answer] = {}
    finished = False
    while not finished and sitting.seconds_left > 0:
        kernel = Kernel(questions, limits, sitting.stop)
        with kernel.started():
            finished = sitting.work_through(kernel)
            answers |= kernel.answers()
    if sitting.stop.is_set():
        raise Stopped
    incidents = [sitting.failed[place] for place in sorted(sitting.failed)]
    if not finished:
        message = f"The notebook ran for {CELLS_PER_NOTEBOOK * limits.seconds} s and was stopped."
        incidents.append(Incident(status="timeout", message=message))
    answers |= sitting.settled
    revised = {name: a for name, a in answers.items() if sitting.taken.get(name, a) != a}
    return Run(answers=answers | sitting.taken, revised=revised, incidents=incidents)


class _Sitting:
    """What is remembered of one notebook from one kernel to the next."""

    def __init__(
        self,
        cells: Sequence[Code],
        questions: Sequence[Question],
        limits: Limits,
        stop: threading.Event,
    ) -> None:
        self.cells, self.questions, self.limits, self.stop = cells, questions, limits, stop
        self.seconds_left = float(CELLS_PER_NOTEBOOK * limits.seconds)
        self.failed: dict[int, Incident] = {}
        self.taken: dict[str, Answer] = {}
        self.settled: dict[str, Answer] = {}

    def work_through(self, kernel: "Kernel") -> bool:
        """Run every cell that has not broken a limit before, and say whether all were reached."""
        barred = {place for place, incident in self.failed.items() if incident.status != "error"}
        queue = [place for place in range(len(self.cells)) if place not in barred]
        while queue:
            for place in queue:
                if not kernel.usable or self.seconds_left <= 0:
                    return False
                self._execute(kernel, place)
            # A cell that stands above what it needs gets another turn, while that helps any.
            early = [p for p in queue if p in self.failed and _lacks_a_name(self.failed[p])]
            queue = early if len(early) < len(queue) else []
        if kernel.usable:
            # Answers that stood behind one that was too slow to evaluate are recorded now.
            kernel.execute("pass", self.limits.seconds)
        return True

    def _execute(self, kernel: "Kernel", place: int) -> None:
        cell, limit = self.cells[place], self.limits.seconds
        if cell.follows:
            # A later part may use an answer's name for something else.
            self.settled = self._answers(kernel, cell.follows) | self.settled
        began = time.monotonic()
        incident = kernel.execute(cell.source, max(limit, _GIVEN_SECONDS) if cell.given else limit)
        if self.stop.is_set():
            raise Stopped
        if incident or not cell.given:
            self.seconds_left -= min(time.monotonic() - began, limit)
        self.failed.pop(place, None)
        if incident:
            self.failed[place] = incident
        elif cell.answers:
            self.taken |= self._answers(kernel, cell.answers)

    def _answers(self, kernel: "Kernel", ids: tuple[str, ...]) -> dict[str, Answer]:
        names = {question.variable for question in self.questions if question.id in ids}
        return {name: answer for name, answer in kernel.answers().items() if name in names}


def _lacks_a_name(incident: Incident) -> bool:
    return incident.message.startswith("NameError")
