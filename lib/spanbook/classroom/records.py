"""What an assignment folder stores. Later releases must read these: add optional fields only."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, FiniteFloat

FORMAT = 1
LONGEST_TEXT = 2000

Text = Annotated[str, Field(max_length=LONGEST_TEXT)]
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


class Course(BaseModel):
    """One assignment, and everyone to whom it was issued."""

    format: int = FORMAT
    name: str
    title: str
    id_column: str
    students: list[Student] = []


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


class Key(BaseModel):
    """The teacher's record of one student's assignment."""

    parameters: dict[str, Any]
    questions: list[Question]


class Answer(BaseModel):
    """What a student's process says of one variable. It is untrusted, so every field is bounded."""

    text: Text
    values: Annotated[list[FiniteFloat], Field(max_length=20)] = []
    symbols: Annotated[list[Text], Field(max_length=20)] = []
    fault: Text = ""


class Incident(BaseModel):
    """A cell that did not run to its end."""

    status: Status
    message: str
    source: str = ""


class Run(BaseModel):
    """The outcome of executing one submission, kept so that it is executed only once."""

    fingerprint: str = ""
    limits: str = ""
    answers: dict[str, Answer] = {}
    incidents: list[Incident] = []


class Edits(BaseModel):
    """By student and column: the gradebook as last written, and what the teacher has changed."""

    written: dict[str, dict[str, str]] = {}
    manual: dict[str, dict[str, str]] = {}
