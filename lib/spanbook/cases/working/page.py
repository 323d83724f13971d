"""The working as HTML, with its maths between dollar signs."""

import html
import re
from itertools import groupby, pairwise

from spanbook.cases.layout import escape
from spanbook.cases.working import published
from spanbook.cases.working.lines import Check, Line, Part, Table, Working


def as_html(working: Working, book: str) -> str:
    """Each part: its symbols, then its tables, lines and checks. Links start with `book`."""
    parts = (_part(number, part, book) for number, part in enumerate(working.parts, 1))
    return f'<div class="working">{"".join(parts)}</div>'


def as_text(working: Working) -> str:
    """The lines and checks, in LaTeX."""
    said = []
    for part in working.parts:
        said.append(part.title)
        for item in part.items:
            if isinstance(item, Line):
                said.append(f"  {item.meaning}: {' '.join(sides(item))}")
            elif isinstance(item, Check):
                said.append(f"  {item.name}: {item.sides}: {_outcome(item)}")
    return "\n".join(said)


def sides(line: Line) -> list[str]:
    """A line in the pieces between which it may break."""
    numbers = _pieces(f"= {line.numbers}") if line.numbers else []
    sign = "=" if line.exact else r"\approx"
    return [f"{line.symbol} = {line.formula}".removeprefix(" = "), *numbers, f"{sign} {line.value}"]


def _pieces(latex: str) -> list[str]:
    """Split before each plus or minus sign that no fraction or tall bracket encloses."""
    depth, cuts = 0, [0]
    for found in re.finditer(r"\\left|\\right|[{}]|(?<!=) [+-] ", latex):
        depth += (found[0] in ("{", r"\left")) - (found[0] in ("}", r"\right"))
        if not depth and found[0].startswith(" "):
            cuts.append(found.start())
    return [latex[start:end].strip() for start, end in pairwise([*cuts, len(latex)])]


def link(name: str, book: str, text: str) -> str:
    """A link to where a formula is derived."""
    return f'<a href="{html.escape(book + published.anchor(name))}">{text}</a>'


def _part(number: int, part: Part, book: str) -> str:
    found = [f"<h3>{number}. {part.title}</h3>"]
    found += [f"<p>{part.introduction}</p>"] if part.introduction else []
    symbols = "".join(
        f"<li>${name}{f' = {value}' if value else ''}$ &ensp;{escape(meaning)}</li>"
        for name, (meaning, value) in part.symbols.items()
    )
    found = [f'<div class="opening">{"".join(found)}<ul class="symbols">{symbols}</ul></div>']
    for is_table, items in groupby(part.items, key=lambda item: isinstance(item, Table)):
        rows = "\n".join(_item(item, book) for item in items)
        found.append(rows if is_table else f'<table class="lines">{rows}</table>')
    return "\n".join(found)


def _item(item: Line | Check | Table, book: str) -> str:
    if isinstance(item, Table):
        head = "".join(f"<th>${name}$<br>{unit}</th>" for name, unit in item.header)
        rows = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in item.rows)
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f'<table class="terms"><thead><tr><th></th>{head}</tr></thead>{body}</table>'
    if isinstance(item, Check):
        return (
            f'<tr class="check{"" if item.holds else " failed"}"><td>Check: {item.name}</td>'
            f"<td>{item.sides}: <strong>{_outcome(item)}</strong></td></tr>"
        )
    source = f" {link(item.sources[0], book, '[derivation]')}" if item.sources else ""
    maths = "<wbr>".join(rf"$\displaystyle {{}}{side}$" for side in sides(item))
    return f"<tr><td>{escape(item.meaning)}{source}</td><td>{maths}</td></tr>"


def _outcome(check: Check) -> str:
    return "agrees" if check.holds else "DOES NOT AGREE"
