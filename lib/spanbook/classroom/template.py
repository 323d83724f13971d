"""An assignment's source: an nbgrader notebook whose numbers and key are drawn for each student."""

import ast
import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from itertools import takewhile
from types import CodeType
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import utils
from nbgrader.nbgraderformat import MetadataValidator, ValidationError
from nbgrader.nbgraderformat.common import SchemaMismatchError
from papermill.translators import PythonTranslator

from spanbook.classroom import authoring
from spanbook.classroom.gradebook import RESERVED
from spanbook.classroom.records import Answer, Key, Question
from spanbook.errors import InputError

IDENTITY = "identity"
_PLACEHOLDER = re.compile(r"\{\{([^{}\n]*)\}\}")
_HIDDEN = re.compile(
    r"BEGIN HIDDEN TESTS.*?$(.*?)^[^\n]*END HIDDEN TESTS", re.DOTALL | re.MULTILINE
)


@dataclass(frozen=True)
class Drawn:
    """One student's key, and the text that replaces the template's, by cell id."""

    key: Key
    sources: dict[str, str]


class Template:
    """A checked template. Its code is the teacher's own, and runs in this process.

    Once it has been `issued`, a placeholder that is not understood is left as the class saw it.
    """

    def __init__(self, text: str, label: str, *, issued: bool = False) -> None:
        self.text, self.label, self._issued = text, label, issued
        self.notebook = _read(text, label)
        self.title = next(_headings(self.notebook.cells), label)
        self._code = {cell.id: self._compile(cell) for cell in self._cells("code")}
        self._needs_solution = self._drawn_before = False
        graded = [cell for cell in self.notebook.cells if _is_graded(cell)]
        if not graded:
            raise InputError(f"{label} has no nbgrader test cell, so nothing would be marked")
        for cell in graded:
            if (name := cell.metadata.nbgrader.grade_id).casefold() in RESERVED:
                raise InputError(f"{label}: the cell id {name!r} is a column of the gradebook")

    def draw(self, seed: bytes) -> Drawn:
        """Draw the parameters and work out the key."""
        try:
            return self._draw(seed)
        except InputError as error:
            # The model solution is slow, so it is run only for a key that uses its results.
            if self._needs_solution or not isinstance(error.__cause__, NameError):
                raise
            self._needs_solution = True
            return self._draw(seed)

    def follow(self, seed: bytes, issued: Key, own: Mapping[str, Answer]) -> Key:
        """The key if a student's `own` answers were right, without what cannot then be found."""
        if not self._drawn_before:
            self.draw(seed)
        return self._draw(seed, own, issued.questions).key

    def _draw(
        self, seed: bytes, own: Mapping[str, Answer] | None = None, issued: Sequence[Question] = ()
    ) -> Drawn:
        names: dict[str, Any] = {"__name__": "__main__"}
        drawn = Drawn(Key(parameters={}, questions=[], seed=seed.hex()), {})
        with (
            authoring._for_student(seed, own, issued) as expected,
            redirect_stdout(io.StringIO()),
            warnings.catch_warnings(action="ignore") if own else nullcontext(),
        ):
            for number, cell in enumerate(self.notebook.cells, 1):
                try:
                    self._visit(cell, names, drawn, expected)
                except Exception as error:
                    if own:
                        continue
                    cause = f"{type(error).__name__}: {error}"
                    raise InputError(f"{self.label}, cell {number}: {cause}") from error
        variables = [question.variable for question in drawn.key.questions if question.variable]
        if repeated := [name for name in variables if variables.count(name) > 1]:
            raise InputError(f"{self.label}: two questions use the variable {repeated[0]!r}")
        self._drawn_before = True
        return drawn

    def _visit(
        self, cell: NotebookNode, names: dict[str, Any], drawn: Drawn, expected: list[Question]
    ) -> None:
        expected.clear()
        if cell.cell_type == "markdown":
            drawn.sources[cell.id] = _PLACEHOLDER.sub(lambda m: self._fill(m, names), cell.source)
            if has_tag(cell, "teacher") and has_tag(cell, "method"):
                if not drawn.key.questions:
                    raise ValueError("a method cell must follow its question's test cell")
                drawn.key.questions[-1].method = drawn.sources[cell.id]
        elif cell.cell_type == "code" and (self._needs_solution or not utils.is_solution(cell)):
            exec(self._code[cell.id], names)
        if has_tag(cell, "parameters"):
            drawn.sources[cell.id] = "\n".join(_given(cell, names, drawn.key.parameters))
        if not _is_graded(cell):
            return
        if utils.is_solution(cell) or utils.is_task(cell):
            expected[:] = [Question(kind="written")]
        if len(expected) != 1:
            raise ValueError("the hidden part of a test cell must call `expect` exactly once")
        question, marks = expected[0], cell.metadata.nbgrader
        earlier = list(takewhile(lambda other: other is not cell, self.notebook.cells))
        question.id, question.points = marks.grade_id, float(marks.points)
        question.title = [marks.grade_id, *_headings(earlier)][-1]
        drawn.key.questions.append(question)
        prose = [c.id for c in earlier if c.cell_type == "markdown" and _is_handed_out(c)]
        if prose:
            drawn.sources[prose[-1]] += f"\n\n{_instruction(question)}"

    def _fill(self, found: re.Match[str], names: dict[str, Any]) -> str:
        before, inside = found.string[: found.start()], found[1]
        in_maths = len(re.findall(r"(?<!\\)\$\$?", before)) % 2
        grouping = "\\" in inside or re.search(r"([_^}]|\\[A-Za-z]+)$", before)
        if in_maths and grouping and not (inside[:1] == inside[-1:] == " "):
            return found[0]  # These braces are LaTeX's own, as in x^{{2}}.
        expression, style = re.findall(r"^(.*?)(?::([.,\d]*[defg%]))?$", inside.strip())[0]
        try:
            return _shown(eval(expression, names), style)
        except Exception as error:
            if self._issued:
                return found[0]
            cause = "is not set by any cell above" if isinstance(error, NameError) else ""
            raise ValueError(f"{found[0]} {cause or f'is not understood ({error})'}") from None

    def _cells(self, kind: str) -> list[NotebookNode]:
        return [cell for cell in self.notebook.cells if cell.cell_type == kind]

    def _compile(self, cell: NotebookNode) -> CodeType:
        source = cell.source
        if utils.is_grade(cell) and not utils.is_solution(cell):
            source = "\n".join(_HIDDEN.findall(source))
        try:
            return compile(re.sub(r"(?m)^[%!].*", "", source), self.label, "exec")
        except SyntaxError as error:
            number = self.notebook.cells.index(cell) + 1
            raise InputError(f"{self.label}, cell {number}: SyntaxError: {error.msg}") from None


def has_tag(cell: NotebookNode, tag: str) -> bool:
    """Whether the cell has the tag."""
    return tag in cell.metadata.get("tags", ())


def locked(name: str) -> NotebookNode:
    """nbgrader's metadata for a read-only cell."""
    flags = {"grade": False, "solution": False, "task": False, "locked": True}
    return nbformat.from_dict({**flags, "grade_id": name, "schema_version": 3})


def _read(text: str, label: str) -> NotebookNode:
    try:
        notebook = nbformat.reads(text, as_version=4)
        MetadataValidator().validate_nb(notebook)
    except (ValidationError, SchemaMismatchError, ValueError, AttributeError, KeyError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(f"{label} is not an nbgrader notebook: {cause}") from None
    for number, cell in enumerate(notebook.cells, 1):
        cell.id = f"cell-{number}"
        # Outputs and stray metadata could hold a solution, so only what is known is kept.
        kept = {key: cell.metadata[key] for key in ("nbgrader", "tags") if key in cell.metadata}
        cell.metadata = nbformat.from_dict(kept)
        cell.metadata.get("nbgrader", {}).pop("checksum", None)
        plain = not (utils.is_solution(cell) or utils.is_grade(cell))
        if cell.cell_type == "code" and plain and cell.source.strip():
            cell.metadata.nbgrader = locked(f"given-{number}")
    return notebook


def _is_graded(cell: NotebookNode) -> bool:
    return utils.is_grade(cell) or utils.is_task(cell)


def _is_handed_out(cell: NotebookNode) -> bool:
    return not (has_tag(cell, "teacher") or utils.is_solution(cell))


def _headings(cells: list[NotebookNode]) -> Iterator[str]:
    for cell in cells:
        if cell.cell_type == "markdown" and _is_handed_out(cell):
            yield from re.findall(r"(?m)^#+ +(.+)", cell.source)


def _shown(value: Any, style: str) -> str:
    if style:
        return format(int(value) if style.endswith("d") else float(value), style)
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _given(cell: NotebookNode, names: dict[str, Any], record: dict[str, Any]) -> Iterator[str]:
    """The lines of a parameters cell, with the values in place of the draws."""
    lines = cell.source.splitlines()
    for statement in ast.parse(cell.source).body:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]):
                record[name] = _literal(name, names[name])
                rest = lines[(statement.end_lineno or 1) - 1].encode()[statement.end_col_offset :]
                comment = rest.decode() if rest.strip().startswith(b"#") else ""
                yield (
                    PythonTranslator.assign(name, PythonTranslator.translate(record[name]))
                    + comment
                )
            case _:
                raise ValueError("each line of a parameters cell must be `name = value`")


def _literal(name: str, value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_literal(name, item) for item in value]
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {key: _literal(name, item) for key, item in value.items()}
    if not isinstance(value, int | float | str):
        raise ValueError(f"the parameter {name} must be a number, text, or a list of them")
    return value


def _instruction(question: Question) -> str:
    """What to hand in. It is made from the key, so the stated tolerance is the one applied."""
    marks = f"**{question.points:g} mark{'s' * (question.points != 1)}.**"
    start = f"{marks} Set `{question.variable}` to"
    if question.kind == "formula":
        symbols = ", ".join(f"`{name}`" for name in question.samples[0])
        return f"{start} a SymPy expression{f' in {symbols}' * bool(symbols)}."
    if question.kind == "number":
        unit = f" in {question.unit}" * bool(question.unit)
        return f"{start} a number{unit}, within {question.margin}."
    return f"{start} your choice." if question.kind == "choice" else marks
