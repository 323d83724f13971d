"""Steps as a compiler would report them, and as JSON."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from spanbook.checker.steps import VERDICTS, Step

MARKS = {"holds": "✓", "fails": "✗", "unchecked": "?", "definition": "≔", "premise": "▸"}
_NOUNS = {
    "holds": ("holds", "hold"),
    "fails": ("fails", "fail"),
    "unchecked": ("is unchecked", "are unchecked"),
    "definition": ("is a definition", "are definitions"),
    "premise": ("is a premise", "are premises"),
}
_WIDTH = 110


def tally(steps: Sequence[Step]) -> str:
    counts = Counter(step.verdict for step in steps)
    parts = [f"{counts[v]} {_NOUNS[v][counts[v] > 1]}" for v in VERDICTS if counts[v]]
    if not steps:
        return "No steps: there is no = in displayed maths"
    return f"{len(steps)} step{'s' * (len(steps) > 1)}: {', '.join(parts)}"


def counterexample(step: Step) -> str:
    if not step.values:
        return ""
    point = [f"{k} = {v}" for k, v in step.counterexample.items() if k not in ("left", "right")]
    where = f"at {', '.join(point)}, " if point else ""
    return f"{where}the left is {step.values[0]} and the right is {step.values[1]}"


def written(step: Step) -> str:
    return f"{step.left if step.opens else ''} {step.relation} {step.right}".strip()


def is_typeset(step: Step) -> bool:
    return bool(step.right) and written(step).count("{") == written(step).count("}")


def as_text(steps: Sequence[Step], everything: bool = False) -> str:
    """Each step that fails or is unchecked, with its line and a caret, then the tally."""
    lines = []
    for step in steps:
        if step.verdict in ("fails", "unchecked"):
            lines += [describe(step), ""]
        elif everything:
            lines.append(_printable(f"{step.place}: {step.verdict}: {step.reason}"))
    return "\n".join([*lines, tally(steps) + "."])


def describe(step: Step) -> str:
    start = max(0, step.column - _WIDTH // 2) if len(step.source) > _WIDTH else 0
    gutter = " " * (len(str(step.line)) + 2)
    lines = [
        f"{step.place}: {step.verdict}: {step.reason}",
        f"  {step.line} | {step.source[start : start + _WIDTH]}",
        f"{gutter} | {' ' * (step.column - 1 - start)}^",
    ]
    if example := counterexample(step):
        lines.append(f"  counterexample: {example}")
    for repair in step.repairs[:3]:
        side = "on the left, " * (repair.side == "left")
        lines.append(f"  repair: {side}{repair.edit}:  {repair.latex}")
    return "\n".join(map(_printable, lines))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def as_json(steps: Sequence[Step]) -> dict[str, Any]:
    counts = Counter(step.verdict for step in steps)
    return {"steps": [s.as_json() for s in steps], "counts": {v: counts[v] for v in VERDICTS}}
