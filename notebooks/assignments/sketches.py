"""Draw the handouts' sketches into the templates. Run this file after changing one.

They carry symbols, not numbers, so one drawing serves everybody with that layout.
"""

import io
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from spanbook.figures import sketch, style


def member(
    axes: Axes, xs: object, ys: object, color: str = style.MEMBER, width: float = 3
) -> None:
    axes.plot(
        np.asarray(xs), np.asarray(ys), color=color, lw=width, solid_capstyle="butt"
    )


def label(axes: Axes, x: float, y: float, text: str, color: str = style.INK) -> None:
    axes.text(x, y, text, color=color, ha="center", va="center")


def simple_supports(axes: Axes, span: float) -> None:
    sketch.support(axes, (0, 0), 0.3)
    sketch.support(axes, (span, 0), 0.3, "roller")


def grid(axes: Axes) -> None:
    member(axes, [0, 10], [3.1, 3.1])
    member(axes, [0, 10], [1.4, 1.4])
    member(axes, [3.6, 3.6], [0, 4.5], style.STIFFENER)
    axes.plot(
        [0, 10, 0, 10, 3.6, 3.6],
        [3.1, 3.1, 1.4, 1.4, 0, 4.5],
        "s",
        c=style.INK,
        mfc="w",
        ms=9,
    )
    axes.plot([3.6, 3.6], [1.4, 3.1], "o", color=style.INK)
    label(axes, 6.8, 3.4, "girder 1, loaded", style.LOAD)
    label(axes, 6.8, 1.7, "girder 2")
    label(axes, 2.3, 2.25, "cross beam, $EI_c$")
    label(axes, 7.6, 0.2, "in plan; squares are supports")
    sketch.dimension(axes, (0, 4.9), (3.6, 4.9), r"$\alpha L$")
    sketch.dimension(axes, (10, -0.4), (0, -0.4), "$L$")
    sketch.dimension(axes, (-0.5, 0), (-0.5, 1.4), r"$\beta B$")
    sketch.dimension(axes, (-0.5, 3.1), (-0.5, 4.5), r"$\beta B$")
    sketch.dimension(axes, (10.5, 4.5), (10.5, 0), "$B$")


def truss(axes: Axes, web: str, chord: str) -> None:
    panel, depth, shift = 1.7, 1.3, 0.5 * (web == "warren")
    lower = [(panel * i, 0.0) for i in range(7)]
    upper = [(panel * (i + shift), depth) for i in range(6 if shift else 7)]
    rises = {
        "pratt": (3, 4, 5),
        "howe": (0, 1, 2),
        "rising": range(6),
        "zigzag": (0, 2, 4),
    }.get(web, ())
    diagonals = [
        (lower[i], upper[i + 1]) if i in rises else (upper[i], lower[i + 1])
        for i in range(6)
    ]
    for bar in (lower, upper, *zip(lower, upper, strict=False), *diagonals):
        member(axes, *zip(*bar, strict=True), width=1.6)
    for node in (*lower, *upper):
        sketch.hinge(axes, node)
    simple_supports(axes, 6 * panel)
    x, y = lower[2] if chord == "bottom" else upper[1 if shift else 2]
    tail = y + 0.8 if y else 0
    sketch.arrow(axes, (x, tail), (x, tail - 0.75))
    label(axes, x + 0.25, tail - 0.45, "$F$", style.LOAD)
    label(axes, 7.6, 1.55, "$A_t$")
    label(axes, 7.6, -0.28, "$A_b$")
    label(axes, -0.4, 0.75, "$A_d$")
    sketch.dimension(axes, (4 * panel, -0.5), (3 * panel, -0.5), "$a$")
    sketch.dimension(axes, (x, -1), (0, -1), "$j a$")
    sketch.dimension(axes, (6 * panel, -1.6), (0, -1.6), "$n a$")
    sketch.dimension(axes, (10.8, depth), (10.8, 0), "$h$")


def chain(axes: Axes, posts: int, anchor: float) -> None:
    feet = [(3, -1.2), *[(5, -1.5)] * (posts == 3), (7, -1.2)]
    tie = [(anchor, 0), *feet, (10 - anchor, 0)]
    member(axes, *zip(*tie, strict=True), style.STIFFENER, 2)
    for x, y in feet:
        member(axes, [x, x], [0, y], width=2)
        sketch.hinge(axes, (x, y))
    member(axes, [0, 10], [0, 0])
    simple_supports(axes, 10)
    label(axes, 7.6, 0.6, "your loads are given below", style.LOAD)
    sketch.arrow(axes, (4.3, 1.1), (4.3, 0.05), "$F$")
    label(axes, 6, -0.28, "$EI$")
    label(axes, 6, -1.65, "$EA$")
    sketch.dimension(axes, (0, 0.6), (4.3, 0.6), r"$\beta L$")
    sketch.dimension(axes, (3, -1.6), (0, -1.6), r"$\alpha L$")
    sketch.dimension(axes, (10, -1.6), (7, -1.6), r"$\alpha L$")
    sketch.dimension(axes, (10, -2.2), (0, -2.2), "$L$")
    sketch.dimension(axes, (10.6, 0), (10.6, -1.2), "$f$")


def cage(axes: Axes, ribs: str) -> None:
    axes.fill([0, 7, 7, 0], [0, 0, 4, 4], facecolor="#f0f0f0", edgecolor=style.INK)
    for y in (1.4, 2.6)[: ribs.count("x")]:
        member(axes, [0, 7], [y, y], style.STIFFENER)
        label(axes, 5, y + 0.3, "rib, $EI$")
    if "x" in ribs:
        sketch.dimension(axes, (-0.4, 0), (-0.4, 1.4), r"$\alpha b$")
    if "y" in ribs:
        member(axes, [2.45, 2.45], [0, 4], style.STIFFENER)
        label(axes, 3.2, 3.3, "rib, $EI$")
        sketch.dimension(axes, (0, 4.3), (2.45, 4.3), r"$\alpha a$")
    sketch.arrow(axes, (0.2, 0.2), (1, 0.2), color=style.INK)
    sketch.arrow(axes, (0.2, 0.2), (0.2, 0.9), color=style.INK)
    label(axes, 1.2, 0.25, "$x$")
    label(axes, 0.45, 0.95, "$y$")
    sketch.dimension(axes, (7.4, 4), (7.4, 0), "$b$")
    sketch.dimension(axes, (7, -0.4), (0, -0.4), "$a$")


def ridge(axes: Axes, right_end: str) -> None:
    member(axes, [0, 10], [0, 0])
    for x, bay in ((1.6, "left"), (5, "middle"), (8.4, "right")):
        label(axes, x, 0.35, f"{bay} bay")
    sketch.support(axes, (0, 0), 0.7, "fixed")
    sketch.support(axes, (10, 0), 0.7 if right_end == "fixed" else 0.3, right_end)
    for post in (3.2, 6.8):
        sketch.support(axes, (post, 0), 0.3, "roller")
        label(axes, post + 0.7, -0.35, "post")
    label(axes, 1.6, -0.3, "$EI$")
    sketch.dimension(axes, (3.2, -0.95), (0, -0.95), r"$\alpha L$")
    sketch.dimension(axes, (10, -0.95), (6.8, -0.95), r"$\alpha L$")
    sketch.dimension(axes, (10, -1.55), (0, -1.55), "$L$")


def close_grid(axes: Axes) -> None:
    for y in np.linspace(0, 4, 6)[1:-1]:
        member(axes, [0, 7], [y, y], width=1.6)
    for x in np.linspace(0, 7, 7)[1:-1]:
        member(axes, [x, x], [0, 4], style.STIFFENER, 1.6)
    axes.fill([0, 7, 7, 0], [0, 0, 4, 4], fill=False, edgecolor=style.INK, ls="--")
    label(axes, 6.4, 1.85, "$I_x$")
    label(axes, 4.95, 3.6, "$I_y$")
    sketch.dimension(axes, (-0.3, 0.8), (-0.3, 1.6), "$c$")
    sketch.dimension(axes, (7 / 6, 4.3), (7 / 3, 4.3), "$d$")
    sketch.dimension(axes, (7.4, 4), (7.4, 0), "$b$, along $y$")
    sketch.dimension(axes, (7, -0.4), (0, -0.4), "$a$, along $x$")


def boom(axes: Axes) -> None:
    for y in (0, 1.3):
        member(axes, [0, 10], [y, y], width=1.6)
    for x in range(0, 10, 2):
        member(axes, [x, x + 2, x + 2], [1.3, 0, 1.3], width=1.6)
    sketch.support(axes, (0, 0.65), 1.1, "fixed")
    sketch.arrow(axes, (10, 2.1), (10, 1.35), "$F$")
    for x, y, area in ((5, 1.55, "$A$"), (5, -0.25, "$A$"), (5.3, 0.85, "$A_d$")):
        label(axes, x, y, area)
    sketch.dimension(axes, (2, 1.6), (4, 1.6), "$a$")
    sketch.dimension(axes, (10, -0.7), (0, -0.7), "$n a$")
    sketch.dimension(axes, (10.5, 1.3), (10.5, 0), "$h$")


def tied_arch(axes: Axes) -> None:
    xs = np.linspace(0, 10, 9)
    heights = 2 * 4 * xs * (10 - xs) / 100
    member(axes, xs, heights, style.STIFFENER, 2)
    for x, y in zip(xs[1:-1], heights[1:-1], strict=True):
        member(axes, [x, x], [0, y], width=1)
        sketch.hinge(axes, (x, y))
    member(axes, [0, 10], [0, 0])
    sketch.hinge(axes, (5, 0))
    simple_supports(axes, 10)
    sketch.line_load(axes, 0, 5, 0.05, 0.35)
    label(axes, 3.1, 0.65, "$q$", style.LOAD)
    label(axes, 7, -0.3, "$A$, $W$")
    sketch.dimension(axes, (2.5, -0.65), (0, -0.65), "$L/4$")
    sketch.dimension(axes, (10, -1.3), (0, -1.3), "$L$")
    sketch.dimension(axes, (10.5, 2), (10.5, 0), "$f$")


def hatch(axes: Axes) -> None:
    member(axes, [0, 10], [0, 0], width=5)
    for x in (0, 10):
        sketch.support(axes, (x, 0), 0.7, "fixed")
    sketch.line_load(axes, 0, 10, 0.1, 0.5, "$p$")
    member(axes, [5, 5], [-1.2, -0.1], style.GREY, 0.8)
    label(axes, 2.4, -0.45, "a diameter; thickness $t$")
    sketch.dimension(axes, (7, -0.35), (5, -0.35), "$r$")
    sketch.dimension(axes, (10, -1), (5, -1), "$R$")


def roof(axes: Axes) -> None:
    member(axes, [0, 4, 8], [0, 2.6, 0])
    axes.fill([3.8, 4.2, 4.2, 3.8], [1.65, 1.65, 2.45, 2.45], color=style.STIFFENER)
    for x in (0, 8):
        sketch.support(axes, (x, 0), 0.3, "roller")
    member(axes, [0, 1.6], [0, 0], style.GREY, 0.8)
    label(axes, 1.1, 0.3, r"$\theta$")
    label(axes, 4, 1.05, "ridge beam,\n$b$ by $h$")
    label(axes, 7.6, 1.6, "tiles $g$, on the slope", style.LOAD)
    sketch.line_load(axes, 0, 8, 2.8, 0.4, "snow $p$, on the plan")
    sketch.dimension(axes, (8, -0.8), (0, -0.8), "$B$")


WEBS = ("warren", "pratt", "howe", "rising", "falling", "zigzag")
SKETCHES = {
    "grid": {"sketch": grid, "audit": close_grid},
    "truss": {
        f"sketch-{web}-{chord}": partial(truss, web=web, chord=chord)
        for web in WEBS
        for chord in ("top", "bottom")
    }
    | {"audit": boom},
    "chain": {
        f"sketch-{posts}{suffix}": partial(chain, posts=posts, anchor=anchor)
        for posts in (2, 3)
        for suffix, anchor in (("", 0), ("-inside", 0.8))
    }
    | {"audit": tied_arch},
    "cage": {f"sketch-{r}": partial(cage, ribs=r) for r in ("x", "y", "xy", "xx")}
    | {"audit": hatch},
    "ridge": {f"sketch-{e}": partial(ridge, right_end=e) for e in ("fixed", "pinned")}
    | {"audit": roof},
}


def picture(draw: Callable[[Axes], None]) -> dict[str, str]:
    figure, axes = style.subplots(height=3.4)
    sketch.blank(axes)
    draw(axes)
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, dpi=100, bbox_inches="tight")
    plt.close(figure)
    # JupyterLab shows no SVG in Markdown. Few colours keep the PNG small.
    Image.open(full).convert("RGB").quantize(64).save(small, "png", optimize=True)
    return {"image/png": b64encode(small.getvalue()).decode()}


def main() -> None:
    for chapter, drawings in SKETCHES.items():
        path = Path(__file__).with_name(f"{chapter}.ipynb")
        notebook = nbformat.read(path, 4)
        for kind in ("sketch", "audit"):
            (cell,) = (c for c in notebook.cells if f"attachment:{kind}" in c.source)
            cell.attachments = {
                f"{name}.png": picture(draw)
                for name, draw in drawings.items()
                if name.startswith(kind)
            }
        nbformat.write(notebook, path)


if __name__ == "__main__":
    main()
