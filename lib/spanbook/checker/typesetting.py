"""A step's LaTeX, made fit to be typeset by itself on a page."""

import re

from spanbook.checker.reading import tokens, units

# Commands that would make a link, set a style or redefine something on the page.
_ACTIVE = re.compile(
    r"\\(href|url|style|class|cssId|require|unicode|html\w+|let|[gex]?def|bbox|mmlToken"
    r"|\w*command|\w+environment)(?![a-zA-Z])"
)
_MARKS = {"<": r"\lt ", ">": r"\gt ", r"\|": r"\Vert ", "|_": r"\Big\vert_", "|": r"\vert "}
_PAIRS = {")": "(", "]": "[", r"\}": r"\{"}


def safe_latex(latex: str) -> str:
    """LaTeX that can only be maths, whether it stands in HTML or in a Markdown table."""
    latex = _ACTIVE.sub(r"\\operatorname{\1}", latex)
    latex = re.sub(r"\\(left|right)(\.|(?![a-zA-Z]))|\\num(?![a-zA-Z])", "", latex)
    latex = re.sub(r"\\mathrm\{(\\[^{}]*)\}", _unit, latex)
    latex = re.sub(r"(?<=[\w})]) +(?=\\(text|mathrm)\{)", r"\\,", latex)
    latex = _with_tall_brackets(latex) if r"\frac" in latex else latex
    for mark, command in _MARKS.items():
        latex = latex.replace(mark, command)
    return " ".join(re.sub(r"\\?[$`]", " ", latex).split()).rstrip("\\")


def _unit(match: re.Match[str]) -> str:
    """Spell out a unit written with the commands of siunitx."""
    text = units.spelling(tokens.split(match[1]))
    if not units.parse(text):
        return match.group()
    return r"\mathrm{" + text.replace(" ", r"\,").replace("%", r"\%") + "}"


def _with_tall_brackets(latex: str) -> str:
    parts = re.findall(r"\\sqrt\[[^]]*\]|\\[a-zA-Z]+|\\.|.", latex, re.S)
    waiting: list[int] = []
    for place, part in enumerate(parts):
        if part in ("{", *_PAIRS.values()):
            waiting.append(place)
        elif part in ("&", r"\\"):
            waiting.clear()
        elif waiting and part in ("}", *_PAIRS):
            start = waiting.pop()
            if parts[start] == _PAIRS.get(part):
                parts[start], parts[place] = r"\left" + parts[start], r"\right" + part
    return "".join(parts)
