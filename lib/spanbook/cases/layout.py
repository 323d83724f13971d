"""Tables of finished text, laid out for a terminal or a page. A user's text stays text."""

import html
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from spanbook.cases.readings import Cells

# Under this type, a report's notebook hands its title and warnings back to the command.
SHEET_MIME = "application/vnd.spanbook.sheet+json"


def printable(text: str) -> str:
    """Text on one line, without the control characters that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text)


def as_text(title: str, tables: Iterable[Cells]) -> str:
    """Aligned columns under their titles."""
    lines = [printable(title)]
    for table in tables:
        rows = table.rows if table.header[0] == "Result" else [table.header, *table.rows]
        rows = [list(map(printable, row)) for row in rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines += ["", printable(table.title)] if table.title else []
        lines += ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join(lines)


def lists_as_text(lists: Mapping[str, Sequence[str]]) -> str:
    """Each list of sentences under its title, to follow the tables."""
    wrap = textwrap.TextWrapper(100, "  - ", "    ", break_on_hyphens=False).fill
    return "".join(
        "\n".join(["\n", title, *(wrap(printable(line)) for line in lines)])
        for title, lines in lists.items()
        if lines
    )


def lists_as_html(lists: Mapping[str, Sequence[str]]) -> str:
    """Each list of sentences under its title, if it has one."""
    parts = []
    for title, lines in lists.items():
        heading = f"<p><strong>{escape(title)}</strong></p>" if title else ""
        items = "".join(f"<li>{escape(line)}</li>" for line in lines)
        parts.append(f"\n{heading}<ul>{items}</ul>" if lines else "")
    return "".join(parts)


def escape(text: str) -> str:
    """Text for a page, where neither the browser nor MathJax will act on it."""
    # MathJax does not look for a closing delimiter beyond an element's edge.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(printable(text)))


def as_html(tables: Iterable[Cells], warnings: Sequence[str] = ()) -> str:
    """Warnings, then the tables."""
    notes = [f'<p class="warning"><strong>Warning:</strong> {escape(w)}</p>' for w in warnings]
    return "\n".join([*notes, *map(_table, tables)])


def _table(table: Cells) -> str:
    def row(tag: str, cells: list[str]) -> str:
        # A short cell, such as a number and its unit, stays on one line.
        styles = ["text-align:left" + ";white-space:nowrap" * (len(c) < 13) for c in cells]
        pairs = zip(styles, cells, strict=True)
        inner = "".join(f'<{tag} style="{style}">{escape(c)}</{tag}>' for style, c in pairs)
        return f"<tr>{inner}</tr>"

    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    body = "\n".join(row("td", cells) for cells in table.rows)
    return f"<table>{caption}<thead>{row('th', table.header)}</thead><tbody>{body}</tbody></table>"
