"""The book's figure style: one size, and colours that mean the same thing in every chapter."""

from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.figure import Figure

# The Okabe-Ito palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
)
INK, GREY = "#222222", "#8a8a8a"

MEMBER = INK
STIFFENER = ORANGE
LOAD = RED
REACTION = GREEN
COMPUTED = BLUE
PRINTED = RED
FIELD = "viridis"

WIDTH = 7.2

_STYLE: dict[Any, Any] = {
    "font.size": 10,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, PURPLE, SKY]),
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "legend.fontsize": 9,
    "image.cmap": FIELD,
}


def subplots(
    rows: int = 1, columns: int = 1, *, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """A figure as wide as the page, and its axes. Options go to Matplotlib's `subplots`."""
    plt.rcParams.update(_STYLE)
    return plt.subplots(rows, columns, figsize=(WIDTH, height), layout="constrained", **options)
