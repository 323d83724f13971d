"""Draw the handouts' sketches into the templates. Run this file after changing one.

They carry symbols, not numbers, so one drawing serves the whole class.
"""

import io
from base64 import b64encode
from pathlib import Path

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
        "^",
        c=style.INK,
        mfc="w",
        ms=9,
    )
    axes.plot([3.6, 3.6], [1.4, 3.1], "o", color=style.INK)
    label(axes, 6.8, 3.4, "girder 1, $EI$, loaded by $q$", style.LOAD)
    label(axes, 6.8, 1.7, "girder 2, $EI$")
    label(axes, 2.3, 2.25, "cross beam, $EI_c$")
    label(axes, 7.6, 0.2, "in plan; triangles are supports")
    sketch.dimension(axes, (0, 4.9), (3.6, 4.9), r"$\alpha L$")
    sketch.dimension(axes, (10, -0.4), (0, -0.4), "$L$")
    sketch.dimension(axes, (-0.5, 0), (-0.5, 1.4), r"$\beta B$")
    sketch.dimension(axes, (-0.5, 3.1), (-0.5, 4.5), r"$\beta B$")
    sketch.dimension(axes, (10.5, 4.5), (10.5, 0), "$B$")


def truss(axes: Axes) -> None:
    nodes = np.linspace(0, 10.5, 15)
    heights = 1.3 * (np.arange(15) % 2)
    for bars in (slice(None), slice(0, None, 2), slice(1, None, 2)):
        member(axes, nodes[bars], heights[bars], width=1.6)
    for node in zip(nodes, heights, strict=True):
        sketch.hinge(axes, node)
    simple_supports(axes, 10.5)
    sketch.arrow(axes, (3, 0), (3, -0.8))
    label(axes, 3.25, -0.6, "$F$", style.LOAD)
    for x, y, area in (
        (6, 1.55, "$A_t$"),
        (6.75, -0.28, "$A_b$"),
        (0.05, 0.75, "$A_d$"),
    ):
        label(axes, x, y, area)
    sketch.dimension(axes, (0.75, 1.6), (2.25, 1.6), "$a$")
    sketch.dimension(axes, (3, -1), (0, -1), "$j a$")
    sketch.dimension(axes, (10.5, -1.6), (0, -1.6), "$n a$")
    sketch.dimension(axes, (11, 1.3), (11, 0), "$h$")


def chain(axes: Axes) -> None:
    member(axes, [0, 3, 7, 10], [0, -1.2, -1.2, 0], style.STIFFENER, 2)
    for x in (3, 7):
        member(axes, [x, x], [0, -1.2], width=2)
        sketch.hinge(axes, (x, -1.2))
    member(axes, [0, 10], [0, 0])
    simple_supports(axes, 10)
    sketch.line_load(axes, 0, 10, 0.05, 0.45)
    label(axes, 8, 0.75, "$q$", style.LOAD)
    sketch.arrow(axes, (4.3, 1.3), (4.3, 0.05), "$F$")
    label(axes, 5, -0.28, "$EI$")
    label(axes, 5, -1.48, "$EA$")
    sketch.dimension(axes, (0, 1), (4.3, 1), r"$\beta L$")
    sketch.dimension(axes, (3, -1.6), (0, -1.6), r"$\alpha L$")
    sketch.dimension(axes, (10, -1.6), (7, -1.6), r"$\alpha L$")
    sketch.dimension(axes, (10, -2.2), (0, -2.2), "$L$")
    sketch.dimension(axes, (10.6, 0), (10.6, -1.2), "$f$")


def cage(axes: Axes) -> None:
    axes.fill(
        [0, 7, 7, 0], [0, 0, 4, 4], facecolor="#f0f0f0", edgecolor=style.INK, ls="--"
    )
    for y, outward in ((0, -0.35), (4, 0.35)):
        member(axes, [0, 7], [y, y], style.GREY, 5)
        label(axes, 3.5, y + outward, f"clamped, $y = {'b' if y else 0}$")
    for x in (0.3, 6.7):
        axes.text(
            x,
            2.7,
            f"hinged, $x = {'a' if x > 1 else 0}$",
            rotation=90,
            ha="center",
            va="center",
        )
    member(axes, [0, 7], [1.4, 1.4], style.STIFFENER)
    label(axes, 3.5, 1.05, "rib, $EI$")
    axes.plot(3.5, 2.7, "o", color=style.LOAD)
    label(axes, 3.85, 2.7, "$F$", style.LOAD)
    label(axes, 3.5, 3.5, "$q$ over the whole cell", style.LOAD)
    sketch.dimension(axes, (-0.4, 0), (-0.4, 1.4), r"$\alpha b$")
    sketch.dimension(axes, (-1.1, 0), (-1.1, 2.7), r"$\beta b$")
    sketch.dimension(axes, (7.4, 4), (7.4, 0), "$b$")
    sketch.dimension(axes, (7, -0.75), (0, -0.75), "$a$")


def ridge(axes: Axes) -> None:
    member(axes, [0, 10], [0, 0])
    for start, end, size, load in (
        (0, 3.2, 0.45, "$q$"),
        (3.2, 6.8, 0.8, r"$(1 + \mu) q$"),
        (6.8, 10, 0.45, "$q$"),
    ):
        sketch.line_load(axes, start, end, 0.05, size, load)
    for wall, post in ((0, 3.2), (10, 6.8)):
        sketch.support(axes, (wall, 0), 0.7, "fixed")
        sketch.support(axes, (post, 0), 0.3, "roller")
    sketch.arrow(axes, (3.75, -0.15), (3.75, -0.65), color=style.INK)
    label(axes, 5, -0.4, "both posts drop by $s$")
    label(axes, 1.6, -0.3, "$EI$")
    sketch.dimension(axes, (3.2, -0.95), (0, -0.95), r"$\alpha L$")
    sketch.dimension(axes, (10, -0.95), (6.8, -0.95), r"$\alpha L$")
    sketch.dimension(axes, (10, -1.55), (0, -1.55), "$L$")


def main() -> None:
    for draw in (grid, truss, chain, cage, ridge):
        figure, axes = style.subplots(height=3.4)
        sketch.blank(axes)
        draw(axes)
        full, small = io.BytesIO(), io.BytesIO()
        figure.savefig(full, dpi=100, bbox_inches="tight")
        # JupyterLab shows no SVG attachment. Few colours keep the PNG small.
        Image.open(full).convert("RGB").quantize(64).save(small, "png", optimize=True)
        path = Path(__file__).with_name(f"{draw.__name__}.ipynb")
        notebook = nbformat.read(path, 4)
        (cell,) = (c for c in notebook.cells if "attachment:sketch.png" in c.source)
        cell.attachments = {
            "sketch.png": {"image/png": b64encode(small.getvalue()).decode()}
        }
        nbformat.write(notebook, path)


if __name__ == "__main__":
    main()
