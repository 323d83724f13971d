"""Checked steps as one web page, which is typeset without a network."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from string import Template

from spanbook.checker import report
from spanbook.checker.steps import Step
from spanbook.checker.typesetting import safe_latex


def as_html(steps: Sequence[Step], title: str, mathjax: str) -> str:
    """The page, given the text of MathJax's script."""
    parts = []
    for file, group in groupby(steps, key=lambda step: step.file):
        rows = "\n".join(map(_row, group))
        parts.append(f"<h2>{escape(file)}</h2>\n<ol>\n{rows}\n</ol>")
    template = Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.substitute(
        title=escape(title), tally=report.tally(steps), steps="\n".join(parts), mathjax=mathjax
    )


def _maths(latex: str) -> str:
    return rf'<span class="maths">\(\displaystyle {escape(safe_latex(latex))}\)</span>'


def _row(step: Step) -> str:
    place = (f"cell {step.cell}, " if step.cell else "") + f"line {step.line}"
    shown = f"<code>{escape(step.source[:400])}</code>"
    if report.is_typeset(step):
        shown = _maths(report.written(step))
    remarks = [f"<b>{step.verdict}</b>: {escape(step.reason)}."]
    if example := report.counterexample(step):
        remarks.append(f"Counterexample: {escape(example)}.")
    for repair in step.repairs[:3]:
        remarks.append(f"Repair ({repair.kind}), on the {repair.side}: {_maths(repair.latex)}")
    return (
        f'<li class="{step.verdict}{"" if step.opens else " link"}">'
        f'<span class="place">{place}</span>'
        f'<span class="mark" aria-hidden="true">{report.MARKS[step.verdict]}</span>'
        f'<div class="step">{shown}</div>'
        f'<div class="remarks">{"".join(f"<p>{remark}</p>" for remark in remarks)}</div></li>'
    )
