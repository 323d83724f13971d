"""What an assignment folder stores. Later releases must read these: add optional fields only."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, FiniteFloat

FORMAT = 1
LONGEST_TEXT = 2000

Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
Platform = Literal["", "Canvas", "Moodle", "Blackboard", "Brightspace"]
Status = Literal[
    "ungraded", "missing", "corrupt", "blank", "foreign", "timeout", "memory", "crashed", "error",
    "altered", "renamed", "graded",
]  # fmt: skip


class Student(BaseModel):
    """`file` is the stem of the student's files, and `stamp` the public mark in their notebook."""

    id: str
    name: str
    file: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]*$")
    stamp: str
    columns: dict[str, str]


class GradeColumn(BaseModel):
    """A column of the platform's gradebook. One that is `in_use` held marks when exported."""

    heading: str
    out_of: float = 0
    in_use: bool = False


class Course(BaseModel):
    """One assignment, everyone to whom it was issued, and the teacher's settings."""

    format: int = FORMAT
    name: str
    title: str
    id_column: str
    students: list[Student] = []
    platform: Platform = ""
    grade_columns: list[GradeColumn] = []
    grade_column: str = ""
    withhold: bool = False
    tolerances: dict[str, dict[str, float]] = {}


class Slip(BaseModel):
    """A wrong answer that the author foresaw, and the share of the marks that it earns."""

    reason: str
    values: list[FiniteFloat]
    credit: float


class Question(BaseModel):
    """One marked answer. A formula is known by its `values` at its `samples`."""

    id: str = ""
    title: str = ""
    points: float = 0
    kind: Literal["formula", "number", "choice", "written"]
    variable: str = ""
    answer: str = ""
    reason: str = ""
    unit: str = ""
    tolerance: float = 0
    samples: list[dict[str, float]] = []
    values: list[FiniteFloat] = []
    slips: list[Slip] = []
    absolute: float = 0
    method: str = ""

    @property
    def least_margin(self) -> float:
        """The absolute tolerance. A key of zero has one unasked, to allow for round-off."""
        return self.absolute or (1e-6 if self.values and abs(self.values[0]) < 1e-14 else 0)

    @property
    def margin(self) -> str:
        """The tolerances in words. They do not give away that the key is zero."""
        absolute = f" or {self.absolute:g} {self.unit}".rstrip() * bool(self.absolute)
        return f"{100 * self.tolerance:g}%{absolute}"


class Key(BaseModel):
    """The teacher's record of one student's assignment."""

    parameters: dict[str, Any]
    questions: list[Question]
    seed: str = ""


class Answer(BaseModel):
    """What a student's process says of one variable. It is untrusted, so every field is bounded."""

    text: Text
    values: Annotated[list[FiniteFloat], Field(max_length=20)] = []
    symbols: Annotated[list[Text], Field(max_length=20)] = []
    fault: Text = ""
    unabridged: Annotated[str, Field(max_length=20_000)] = ""


class Incident(BaseModel):
    """A cell that did not run to its end."""

    status: Status
    message: str
    source: str = ""


class Run(BaseModel):
    """The outcome of executing one submission, kept so that it is executed only once.

    `answers` are as their own cells left them, and `revised` as the next question found them.
    """

    fingerprint: str = ""
    limits: str = ""
    answers: dict[str, Answer] = {}
    incidents: list[Incident] = []
    revised: dict[str, Answer] = {}


class Carried(BaseModel):
    """By question, the score and comment that follow from a student's own earlier answers."""

    fingerprint: str
    marks: dict[str, tuple[float, str]]


class Edits(BaseModel):
    """By student and column: the gradebook as last written, and what the teacher has changed.

    `held` and `released` have, by student, a token for the work and the doubts about it.
    """

    written: dict[str, dict[str, str]] = {}
    manual: dict[str, dict[str, str]] = {}
    held: dict[str, str] = {}
    released: dict[str, str] = {}
