"""What the page asks of the Python in its worker. Requests and replies are JSON."""

import json
import random
import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from typing import Any

from spanbook.checker import derivation, report
from spanbook.checker.reading import documents
from spanbook.checker.steps import Step
from spanbook.checker.typesetting import safe_latex
from spanbook.practice import marking, numerical
from spanbook.practice.question import Question

Reply = dict[str, Any]


def serve(request: str, send: Callable[[str], object]) -> None:
    """Send each reply as soon as it is known, so that a check that is stopped keeps its steps."""
    asked = json.loads(request)
    for reply in check(asked["text"]) if asked["action"] == "check" else [_practise(**asked)]:
        send(json.dumps(reply))


def _practise(
    action: str, question: dict[str, Any], numbers: list[float] | None = None, text: str = ""
) -> Reply:
    asked = Question.load(question)
    if action == "draw":
        drawn = numerical.draw(asked, numbers or asked.first_numbers, random.Random())
        stated = [each.stated(number) for each, number in zip(asked.given, drawn, strict=True)]
        return {"numbers": drawn, "stated": stated}
    if action == "key":
        return {"key": marking.key(asked, numbers)}
    shown = {"preview": safe_latex(marking.preview(asked, text))}
    return shown | asdict(marking.mark(asked, text, numbers)) if action == "mark" else shown


def check(text: str) -> Iterator[Reply]:
    """Each step of a pasted derivation, and then the tally."""
    source = documents.from_text(text.lstrip("\n"))
    if source.bare and r"\\" not in text:
        # With no marks of LaTeX's own, each typed line is a row.
        rows = re.sub(r"(?m)^((?:[^%\n\\]|\\.)*[^%\s\\])(?= *(?:%.*)?\n)", r"\1 \\\\", source.text)
        source = replace(source, text=rows)
    skipped = len(text) - len(text.lstrip("\n"))
    steps = []
    for line in derivation.lines([source]):
        steps.append(line.step)
        yield {"step": _shown(line.step) | {"line": line.step.line + skipped}}
    yield {"tally": report.tally(steps)}


def _shown(step: Step) -> Reply:
    return {
        "verdict": step.verdict,
        "mark": report.MARKS[step.verdict],
        "reason": step.reason,
        "source": step.source[:400],
        "latex": safe_latex(report.written(step)) if report.is_typeset(step) else "",
        "counterexample": report.counterexample(step),
        "repairs": [
            {"edit": each.edit, "side": each.side, "latex": safe_latex(each.latex)}
            for each in step.repairs[:3]
        ],
    }
