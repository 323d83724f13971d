"""Computed prose, equations, tables and figures for a notebook.

Everything is Markdown or PNG, so it shows alike in Jupyter, on the site and in the PDF. Anchors,
folds and captions travel in each output's metadata, for `spanbook.site.renderer`.
"""

import base64
import inspect
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import sympy as sp
from IPython.display import publish_display_data
from matplotlib.figure import Figure
from PIL import Image

from spanbook import typography


def emit(markdown: str, data: Mapping[str, Any] | None = None, **layout: Any) -> None:
    """Display Markdown with machine-readable `data` (by MIME type) beside it.

    The book's layout options are `anchors`, `classes`, `fold` (a title) and `notebook_only`.
    """
    publish_display_data({"text/markdown": markdown, **(data or {})}, {"spanbook": layout})


def say(text: str) -> None:
    """Display a paragraph whose numbers were computed.

    Parameters
    ----------
    text : str
        Markdown. Its common indentation is removed.
    """
    emit(inspect.cleandoc(text))


def latex(expression: Any) -> str:
    """LaTeX for a SymPy object. A string is taken to be LaTeX already."""
    return expression if isinstance(expression, str) else typography.latex(expression)


def equation_markdown(*sides: Any, number: str | None = None) -> str:
    """A displayed equation whose sides are joined by equals signs."""
    label = rf" \qquad \text{{[paper: {number}]}}" if number else ""
    return f"$$\n{' = '.join(map(latex, sides))}{label}\n$$"


def equation(*sides: sp.Basic | sp.MatrixBase | float | str, number: str | None = None) -> None:
    """Display an equation.

    Parameters
    ----------
    *sides : SymPy object or str
        They are joined by equals signs. A string is taken to be LaTeX.
    number : str, optional
        The number that it has in the paper.
    """
    emit(equation_markdown(*sides, number=number))


def table_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table. The caller formats the numbers, and so chooses the digits."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(str(cell).replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def table(header: Sequence[str], rows: Iterable[Sequence[object]], caption: str = "") -> None:
    """Display a table under its caption.

    Parameters
    ----------
    header : sequence of str
        The columns' headings, with their units.
    rows : iterable of sequences
        The cells. The caller formats the numbers, and so chooses the digits.
    caption : str, optional
        Markdown.
    """
    emit(f"{inspect.cleandoc(caption)}\n\n{table_markdown(header, rows)}".lstrip())


def show(figure: Figure, *, caption: str, alt: str, label: str | None = None) -> None:
    """Display a figure, and close it.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        What to display.
    caption, alt : str
        Its caption, and a description for readers who cannot see it.
    label : str, optional
        With one, the text can refer to the figure by number, through MyST's `numref` role.
    """
    caption, alt = (" ".join(text.split()) for text in (caption, alt))
    layout = {"caption": caption} | ({"label": label} if label else {})
    publish_display_data(
        {"image/png": base64.b64encode(_png(figure)).decode()},
        {"image/png": {"alt": alt}, "spanbook": layout},
    )
    emit(caption, notebook_only=True)


def _png(figure: Figure) -> bytes:
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=150, facecolor="white", bbox_inches="tight")
    plt.close(figure)
    # Outputs are committed, and a palette makes them about a third of the size.
    Image.open(full).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(small, "png")
    return small.getvalue()
