"""Following an error through the model solution, for a template whose keys cannot follow it.

The solution runs twice in one kernel, under a student's limits: as it stands, and with the
student's wrong answers in place of its own. The first run is the control for the second.
"""

import re
from contextlib import suppress

from spanbook.classroom.algebra import UNREADABLE, Formula
from spanbook.classroom.marking import Mark, carried, in_unit, mark
from spanbook.classroom.notebooks import Cell, Outline
from spanbook.classroom.records import Question, Run
from spanbook.classroom.results import Result
from spanbook.classroom.running import Code
from spanbook.errors import InputError

_MODEL, _REWORKED = "spanbook_model_", "spanbook_reworked_"


def plan(result: Result, issued: list[Cell], outline: Outline) -> tuple[list[Code], list[Question]]:
    """The code to run and the answers to record, or nothing if no error could be carried."""
    wrong = result.wrong
    own = {m.question.id: line for m in wrong[:-1] if (line := _substitution(m))}
    names = "|".join(outline.variables[name] for name in own)
    uses = (re.findall(rf"\b(?:{names})\b(?! *=)", text) for text in outline.solutions.values())
    if not (own and any(uses)):
        return [], []
    asked = {m.question.id: m.question for m in wrong}
    stated = "\n".join(f"{name} = {value!r}" for name, value in result.key.parameters.items())
    code = []
    for prefix in (_MODEL, _REWORKED):
        code.append(Code(stated or "pass", given=True))
        for cell in issued:
            if cell.is_code and cell.role == "given":
                code.append(Code(cell.source, given=True))
            elif cell.is_code and (ids := outline.answers.get(cell.name)):
                lines = [outline.solutions[ids[0]]]
                lines += [
                    f"{prefix}{asked[i].variable} = {asked[i].variable}" for i in ids if i in asked
                ]
                lines += [own[i] for i in ids if i in own and prefix == _REWORKED]
                code.append(Code("\n".join(lines)))
                if wrong[-1].question.id in ids:
                    break
    return code, [
        question.model_copy(update={"variable": prefix + question.variable})
        for prefix in (_MODEL, _REWORKED)
        for question in asked.values()
    ]


def follow(result: Result, run: Run) -> None:
    """Raise the marks of the answers that the model solution reaches from the student's own."""
    earlier: list[str] = []
    for first in result.wrong:
        question = first.question
        model, reworked = (run.answers.get(p + question.variable) for p in (_MODEL, _REWORKED))
        # A key that has collapsed to nothing would reward a row of zeros.
        if earlier and reworked and any(reworked.values) and mark(question, model).is_full:
            key = {"values": reworked.values, "answer": reworked.unabridged or reworked.text}
            second = mark(question.model_copy(update=key | {"slips": []}), first.answer)
            # A formula that is only rounded keeps the share that its handout promised.
            if second.score > first.score and not first.is_rounded:
                result.carried[question.id] = carried(first, second, earlier)
                if second.is_full:
                    continue
        earlier += [question.id] * bool(_substitution(first))


def _substitution(wrong: Mark) -> str:
    """Code that puts the student's answer in place of the model's, if it is plain arithmetic."""
    question, answer, name = wrong.question, wrong.answer, wrong.question.variable
    with suppress(InputError, *UNREADABLE):
        if answer and question.kind == "number":
            value = answer.values[0] if answer.values else in_unit(answer.text, question.unit)
            # A model answer that carries its own unit fails here, and so is not replaced.
            return f"float({name}); {name} = {value!r}" if value else ""
        if answer and any(
            Formula(text := answer.unabridged or answer.text).values(question.samples)
        ):
            symbols = f"{{symbol.name: symbol for symbol in {name}.free_symbols}}"
            return f"{name} = __import__('sympy').sympify({text!r}, {symbols})"
    return ""
