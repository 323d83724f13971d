"""The stricter rules for a book's own chapters, in which nothing may pass untested."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from spanbook.checker import answers, derivation
from spanbook.checker.derivation import Line
from spanbook.checker.limits import Unreadable
from spanbook.checker.reading import documents
from spanbook.checker.reading.documents import Source
from spanbook.checker.steps import Step
from spanbook.errors import InputError, SpanbookError

Notebook = str | Path | Mapping[str, Any]


def faults(notebook: Notebook) -> list[Step]:
    """The steps that should stop a build, from a path or a loaded notebook.

    They are those that fail or are unchecked, premises not marked as given, and formulas that only
    look like definitions.
    """
    return [step for step in strict_steps(notebook) if step.verdict in ("fails", "unchecked")]


def strict_steps(notebook: Notebook, macros: Sequence[Path] = ()) -> list[Step]:
    """Every step, with those that a chapter may not leave untested turned to `unchecked`."""
    lines = list(derivation.lines(_sources(notebook), macros=macros))
    code = "\n".join(source.text for source in _sources(notebook, "code"))
    return [_strictly(lines, place, code) for place in range(len(lines))]


def _sources(notebook: Notebook, kind: str = "markdown") -> list[Source]:
    if isinstance(notebook, Mapping):
        return documents.cells(notebook, "<notebook>", kind)
    return documents.open_file(Path(notebook), kind)


def _strictly(lines: list[Line], place: int, code: str) -> Step:
    line, step, reason = lines[place], lines[place].step, ""
    tied = {name for name in (*line.names, *line.labels) if _is_tied(name, code)}
    if step.verdict in ("fails", "unchecked"):
        return step
    if loose := set(line.names) - tied:
        reason = f"it is named {min(loose)}, but no code cell ties it"
    elif step.verdict == "premise" and not step.given and not tied:
        reason = "it is no identity: derive it with \\implies, tie it, or mark it as given"
    elif step.verdict == "definition" and not step.given and not tied:
        reason = _doubt(lines, place)
    return replace(step, verdict="unchecked", reason=reason) if reason else step


def _is_tied(name: str, code: str) -> bool:
    return bool(re.search(rf"""\btie\((?:[^()]*,)?\s*["']{re.escape(name)}["']""", code))


def _doubt(lines: list[Line], place: int) -> str:
    """Why a definition could hide a slip, if it could."""
    line = lines[place]
    if line.is_unknown:
        return f"{line.defines} occurs in a premise: derive it with \\implies, or mark it as given"
    if line.is_input or not line.step.opens:
        return ""
    names = {line.defines}
    for later in lines[place + 1 :]:
        if later.scope_number != line.scope_number:
            break
        carries_on = later is lines[place + 1] and not later.step.opens
        if carries_on or later.uses & names:
            if later.names or later.step.verdict != "definition":
                return ""
            names.add(later.defines)
    return f"nothing uses this formula for {line.defines}: derive it, tie it, or mark it as given"


def tie(
    notebook: Notebook, name: str, expression: Any, symbols: answers.Symbols | None = None
) -> None:
    """Raise `SpanbookError` unless the line with this name equals a SymPy result.

    The line's last side is compared with an expression or a number in SI units, and the whole line
    with an `Eq`. Symbols are paired by name; `symbols` maps any others, such as `{"B": E * I}`.
    """
    line = named(derivation.lines_near(_sources(notebook), name), name)
    place = line.step.place
    try:
        outcome = compare_line(line, expression, symbols)
    except Unreadable as error:
        raise SpanbookError(f"{place}: the line {name} cannot be tied: {error}") from None
    if not outcome.agrees:
        raise SpanbookError(f"{place}: the line {name} is not {expression}: {outcome.reason}")


def named(lines: list[Line], name: str) -> Line:
    found = [line for line in lines if name in (*line.names, *line.labels)]
    if len(found) != 1:
        raise InputError(f"{len(found) or 'no'} lines are named {name}, and one is needed")
    return found[0]


def compare_line(line: Line, expression: Any, symbols: answers.Symbols | None) -> answers.Match:
    if not line.equation or not line.scope:
        raise Unreadable(line.step.reason)
    return answers.match(line.equation, line.scope, expression, symbols)
