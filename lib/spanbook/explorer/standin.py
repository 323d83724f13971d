"""An explorer at one setting, computed in Python and drawn with Matplotlib."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.path import Path
from numpy.typing import NDArray

from spanbook.figures import sketch, style

Functions = Sequence[Callable[..., list[float]]]
Layout = Mapping[str, Any]

_COLOURS = {
    "member": style.MEMBER,
    "stiffener": style.STIFFENER,
    "computed": style.COMPUTED,
    "printed": style.PRINTED,
    "load": style.LOAD,
    "reaction": style.REACTION,
    "guide": style.GREY,
}
_TRIANGLE = Path([(0, 0), (-0.6, -1), (0.6, -1), (0, 0)], closed=True)
_MARKERS: dict[str, dict[str, Any]] = {
    "dot": {"marker": "o", "ms": 5},
    "hinge": {"marker": "o", "ms": 5, "mfc": "white"},
    "support": {"marker": _TRIANGLE, "ms": 18, "mfc": "white"},
}


def evaluate(layout: Layout, functions: Functions) -> dict[str, Any]:
    """Read-outs as numbers, and marks as arrays of shape (copies, points, 2)."""
    numbers = {each["name"]: functions[each["value"]]()[0] for each in layout["readouts"]}
    marks = [mark for panel in layout["panels"] for mark in panel["marks"]]
    return numbers | {mark["name"]: _points(mark, functions) for mark in marks}


def readouts(layout: Layout, functions: Functions) -> str:
    """The read-outs and warnings as a paragraph."""
    parts = []
    for each in layout["readouts"]:
        (value,) = functions[each["value"]]()
        shown = f"{value:z.{each['decimals']}f} {each['unit']}" if math.isfinite(value) else "–"
        parts.append(f"{each['label']}: **{shown.strip()}**")
    warnings = [each["text"] for each in layout["warnings"] if functions[each["when"]]()[0]]
    return " ".join(["; ".join(parts) + ".", *warnings])


def figure(layout: Layout, functions: Functions) -> Figure:
    """The panels, one above another."""
    heights = [panel["height"] / 100 + 0.2 for panel in layout["panels"]]
    drawing, grid = style.subplots(
        len(heights), height=sum(heights), height_ratios=heights, squeeze=False
    )
    for panel, axes in zip(layout["panels"], grid[:, 0], strict=True):
        for mark in panel["marks"]:
            _draw(axes, mark, _points(mark, functions))
        _frame(axes, panel, functions)
    return drawing


def _indices(mark: Layout, functions: Functions, outer: tuple = ()) -> Iterator[tuple[int, ...]]:
    if len(outer) < len(mark["over"]):
        first, last = functions[mark["over"][len(outer)]](*outer)
        for index in range(round(first), round(last) + 1):
            yield from _indices(mark, functions, (*outer, index))
    elif functions[mark["where"]](*outer)[0]:
        yield outer


def _points(mark: Layout, functions: Functions) -> NDArray[np.float64]:
    point, copies = functions[mark["points"]], []
    for at in _indices(mark, functions):
        if "along" in mark:
            first, last = functions[mark["along"]](*at)
            steps = np.linspace(first, last, mark["samples"]).tolist()
            copies.append(np.array([point(*at, step) for step in steps]))
        else:
            copies.append(np.reshape(point(*at), (-1, 2)))
    return np.array(copies, dtype=float) if copies else np.empty((0, 0, 2))


def _draw(axes: Axes, mark: Layout, copies: NDArray[np.float64]) -> None:
    colour = _COLOURS[mark["role"]]
    look: dict[str, Any] = {"color": colour, "label": mark["label"] or None}
    if mark["shape"] in _MARKERS:
        look |= {"ls": "", "zorder": 3, "clip_on": False, **_MARKERS[mark["shape"]]}
    else:
        thin = mark["role"] == "guide" or mark["shape"] == "arrow"
        look |= {"ls": "--" if mark["dashed"] else "-", "lw": 1 if thin else 1.7}
    for points in copies:
        axes.plot(*points.T, **look)
        look["label"] = None
        if mark["shape"] == "arrow":
            sketch.arrow(axes, tuple(points[0]), tuple(points[1]), color=colour)


def _frame(axes: Axes, panel: Layout, functions: Functions) -> None:
    x_range, y_range = (functions[number]() for number in panel["range"])
    axes.update_datalim([(x, 0) for x in x_range], updatey=False)
    axes.update_datalim([(0, y) for y in y_range], updatex=False)
    axes.autoscale_view()
    axes.set_title(panel["title"], loc="left")
    axes.set(xlabel=panel["x"], ylabel=panel["y"])
    for axis, side, label in ((axes.xaxis, "bottom", panel["x"]), (axes.yaxis, "left", panel["y"])):
        axis.set_visible(bool(label))
        axes.spines[side].set_visible(bool(label))
    if panel["y_down"]:
        axes.invert_yaxis()
    if panel["to_scale"]:
        axes.set_aspect("equal", adjustable="datalim")
    if axes.get_legend_handles_labels()[1]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
