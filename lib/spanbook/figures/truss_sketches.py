"""Free-body diagrams and other sketches for the steps of the truss chapters."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import sketch, style
from spanbook.figures.sketch import Point

_IMAGINED: dict[str, Any] = {"color": style.GREY, "ls": ":", "lw": 1.2}


def two_panels() -> Figure:
    """A Pratt truss of two panels, and the free bodies of its two left nodes."""
    figure, (whole, nodes) = style.subplots(1, 2, height=2.7, width_ratios=[1.7, 1])
    _blank(whole, nodes)
    _bars(whole, (0, 0), (8, 0), (8, 3), (0, 3), (0, 0), (0, 3), (4, 0), (8, 3), (4, 0), (4, 3))
    sketch.support(whole, (0, 0), 0.4)
    sketch.support(whole, (8, 0), 0.4, "roller")
    sketch.arrow(whole, (4, 0), (4, -1.3))
    _text(whole, (4.4, -1), "$F$", style.LOAD)
    _text(whole, (2.9, 0.3), r"$\alpha$")
    _text(whole, (2.3, 1.8), "$l_d$")
    sketch.dimension(whole, (0, 3.5), (4, 3.5), "$a$ = 4 m")
    sketch.dimension(whole, (-0.8, 0), (-0.8, 3), "$h$ = 3 m")
    _pulls(nodes, (0, 3), {"$N_t$": (1.6, 0), "$N_f$": (1.3, -0.975), "$N_v$": (0, -1.1)})
    _pulls(nodes, (0, -0.5), {"$N_b$": (1.6, 0), "$N_v$": (0, 1.1)})
    sketch.arrow(nodes, (0, -1.7), (0, -0.6), "$Q$", style.REACTION)
    return figure


def arm() -> Figure:
    """An arm of a Pratt span, with its panels numbered from the free end."""
    figure, axes = style.subplots(height=2.1)
    _blank(axes)
    for place, name in enumerate(("1", "2", "$i$", "", "$m$")):
        _panel(axes, place, crossed=False)
        _text(axes, (place + 0.5, 1), name)
    sketch.arrow(axes, (0, -0.55), (0, 0), "$Q$", style.REACTION)
    sketch.dimension(axes, (2.5, -0.2), (0.05, -0.2), r"$\mu a$")
    sketch.dimension(axes, (5, -0.6), (0.05, -0.6), "$L_a = ma$")
    axes.plot([2.5, 2.5], [-0.2, 0.85], **_IMAGINED)
    _text(axes, (-0.5, 0.4), "free\nend")
    _text(axes, (5.4, 0.4), "root")
    return figure


def cantilevers() -> Figure:
    """A Pratt and a Warren cantilever, each held by two pins."""
    figure, (pratt, warren) = style.subplots(1, 2, height=1.7, sharex=True, sharey=True)
    _blank(pratt, warren)
    for place in range(3):
        _panel(pratt, place, crossed=False)
        _bars(warren, (place, 0), (place + 0.5, 0.8), (place + 1, 0), color=style.STIFFENER)
    _bars(warren, (0, 0), (3, 0))
    _bars(warren, (0, 0.8), (2.5, 0.8))
    for axes, title in ((pratt, "Pratt"), (warren, "Warren")):
        sketch.support(axes, (-0.08, 0.4), 0.6, "fixed")
        for y in (0, 0.8):
            sketch.hinge(axes, (0, y))
        sketch.arrow(axes, (3, 0), (3, -0.5))
        _text(axes, (3.17, -0.35), "$F$", style.LOAD)
        _text(axes, (0, -0.4), "root")
        axes.set_title(title)
    return figure


def lacing() -> Figure:
    """The top of a box in plan, and the pulls of the lacing on one node."""
    figure, (plan, node) = style.subplots(1, 2, height=1.8, width_ratios=[1.6, 1])
    _blank(plan, node)
    for place in range(2):
        _panel(plan, place)
    _text(plan, (1, 0.92), "chord")
    _text(plan, (1, -0.14), "chord")
    _text(plan, (2.22, 0.4), "strut")
    _text(plan, (0.3, 0.09), r"$\alpha$")
    _bars(node, (-1.3, 0), (1.3, 0))
    _pulls(node, (0, 0), {"strut": (0, 1), "diagonal": (-1, 0.8)})
    _pulls(node, (0, 0), {"diagonal": (1, 0.8)})
    node.set(xlim=(-2.1, 2.1), ylim=(-0.3, 1.4))
    return figure


def top_node() -> Figure:
    """The free body of a top node, beside the vertical that it belongs to."""
    figure, (bars, node) = style.subplots(1, 2, height=2.0)
    _blank(bars, node)
    for place, name in enumerate(("$Q_L$, $X_L$", "$Q_R$, $X_R$")):
        _panel(bars, place)
        _text(bars, (place + 0.5, 0.95), name)
    sketch.hinge(bars, (1, 0.8))
    sketch.arrow(bars, (1, 0), (1, -0.4))
    _text(bars, (1.12, -0.3), "$P$", style.LOAD)
    _pulls(node, (0, 0), {"$N_r$": (-1, -0.8), "$N_v$": (0, -1), "$N_f$": (1, -0.8)})
    for side in (-1.2, 1.2):
        _pulls(node, (0, 0), {"chord": (side, 0)})
    return figure


def warren_panel() -> Figure:
    """A Warren arm, cut through the falling diagonal of its second panel."""
    figure, axes = style.subplots(height=2.1)
    _blank(axes)
    _bars(axes, (3.3, 0), (0, 0), (1, 1), (2, 0), (3, 1), (3.3, 0.7), (3, 1), (3.3, 1), (1, 1))
    axes.plot([3.3, 4, 5, 3.3, 5, 4, 3.3], [0, 0, 1, 1, 1, 0, 0.7], **_IMAGINED)
    for name, y, drop in (("t", 1.0, 0.0), ("f", 0.7, 0.4), ("b", 0.0, 0.0)):
        sketch.arrow(axes, (3.3, y), (3.8 - drop / 4, y - drop), color=style.COMPUTED)
        _text(axes, (3.8, y + (0.17 if name != "b" else -0.17) - drop / 2), f"$N_{name}$")
    for point in ((3, 1), (4, 0)):
        sketch.hinge(axes, point)
    sketch.arrow(axes, (0, -0.6), (0, 0), "$Q$", style.REACTION)
    sketch.dimension(axes, (4, -0.45), (2, -0.45), "$a$")
    sketch.dimension(axes, (5.2, 1), (5.2, 0), "$h$")
    _text(axes, (2.35, 0.13), r"$\alpha$")
    return figure


def imaginary_panels() -> Figure:
    """A cross-braced arm, with an imaginary panel beyond each end."""
    figure, axes = style.subplots(height=1.9)
    _blank(axes)
    for place, index in enumerate(("0", "1", "2", "", "m", "m+1")):
        _panel(axes, place, **(_IMAGINED if place in (0, 5) else {}))
        _text(axes, (place + 0.5, 1), rf"$\xi_{{{index}}}$" if index else "…")
    for x in (1, 5):
        axes.plot([x, x], [0, 0.8], color=style.COMPUTED, lw=3.5)
    sketch.arrow(axes, (1, -0.5), (1, 0), "$Q$", style.REACTION)
    _text(axes, (5, -0.2), "root")
    return figure


def slip() -> Figure:
    """A panel whose chords keep their length while its web strains."""
    figure, axes = style.subplots(height=2.1)
    _blank(axes)
    axes.plot([0, 1.4, 1.4, 0, 0], [0, 0, 1, 1, 0], **_IMAGINED)
    _bars(axes, (0, 1), (0, 0), (1.4, -0.25), (1.4, 0.75), (0, 1), (1.4, -0.25))
    sketch.arrow(axes, (-0.15, 0.2), (-0.15, 0.8), "$Q$")
    sketch.arrow(axes, (1.55, 0.7), (1.55, 0.15), "$Q$")
    sketch.dimension(axes, (1.55, 0), (1.55, -0.25), "")
    _text(axes, (1.8, -0.13), "slip")
    sketch.dimension(axes, (0, 1.15), (1.4, 1.15), r"$h/\tan\alpha$")
    sketch.dimension(axes, (-0.5, 0), (-0.5, 1), "$h$")
    return figure


def triangle() -> Figure:
    """The section of a triangular truss, and the free body of its loaded node."""
    figure, (section, node) = style.subplots(1, 2, height=2.2)
    _blank(section, node)
    _bars(section, (0, 0), (-0.6, 1), (0.6, 1), (0, 0))
    sketch.dimension(section, (-0.6, 1.12), (0.6, 1.12), "$b$")
    sketch.dimension(section, (-0.8, 0), (-0.8, 1), "$h$")
    sketch.dimension(section, (0.72, 0.93), (0.12, -0.07), r"$h_\mathrm{face}$")
    for side in (-0.6, 0.6):
        _pulls(node, (0, 0), {r"$F_\mathrm{face}$": (side, 1)})
    _pulls(node, (0, 0), {"$F$": (0, -1)})
    return figure


def free_boom() -> Figure:
    """The forces on one side of a stayed boom."""
    figure, axes = style.subplots(height=2.2)
    _blank(axes)
    _bars(axes, (0, 0), (14, 0))
    sketch.arrow(axes, (7, 0), (4, 1.5), color=style.COMPUTED)
    _text(axes, (3.7, 1.7), "$T$", style.COMPUTED)
    sketch.arrow(axes, (14, 1.6), (14, 0), "$F$")
    sketch.arrow(axes, (0, 1.6), (0, 0), "$R$", style.REACTION)
    sketch.arrow(axes, (-1.8, 0), (0, 0), "$H$", style.REACTION)
    sketch.dimension(axes, (7, -0.7), (0, -0.7), "inner arm, $L_k$")
    sketch.dimension(axes, (14, -0.7), (7, -0.7), "outer arm, $L - L_k$")
    return figure


def bottom_node() -> Figure:
    """The free body of a bottom node."""
    figure, axes = style.subplots(height=2.0)
    _blank(axes)
    _pulls(axes, (0, 0), {"falling: $H_f$, $s_f$": (-1.3, 0.8), "rising: $H_r$, $s_r$": (1.3, 1)})
    _pulls(axes, (0, 0), {"$N_v$": (0, 1), "$P$": (0, -0.7), "chord": (-1.3, 0)})
    _pulls(axes, (0, 0), {"chord": (1.3, 0)})
    return figure


def kinks() -> Figure:
    """A line with one kink, whose virtual moment does work on the angle."""
    figure, axes = style.subplots(height=1.7)
    _blank(axes)
    axes.plot([0, 8], [0, 0], **_IMAGINED)
    axes.plot([3, 5.5], [-0.7, -0.7 * 5.5 / 3], **_IMAGINED)
    _bars(axes, (0, 0), (3, -0.7), (8, 0))
    sketch.support(axes, (0, 0), 0.25)
    sketch.support(axes, (8, 0), 0.25, "roller")
    sketch.hinge(axes, (3, -0.7))
    _text(axes, (4.3, -0.77), r"$\theta$")
    return figure


def _blank(*each: Axes) -> None:
    for axes in each:
        sketch.blank(axes)


def _bars(axes: Axes, *points: Point, **look: Any) -> None:
    look = {"color": style.MEMBER, "lw": 1.8, **look}
    axes.plot(*zip(*points, strict=True), **look)


def _panel(axes: Axes, x: float, *, crossed: bool = True, **look: Any) -> None:
    _bars(axes, (x, 0), (x + 1, 0), (x + 1, 0.8), (x, 0.8), (x, 0), **look)
    for y in (0.8, 0)[: 1 + crossed]:
        _bars(axes, (x, y), (x + 1, 0.8 - y), **({"color": style.STIFFENER} | look))


def _text(axes: Axes, at: Point, text: str, colour: str = style.INK) -> None:
    axes.text(*at, text, ha="center", va="center", color=colour)


def _pulls(axes: Axes, node: Point, forces: dict[str, Point]) -> None:
    """Arrows away from a node, each labelled beyond its tip."""
    for label, (dx, dy) in forces.items():
        tip = (node[0] + dx, node[1] + dy)
        sketch.arrow(axes, node, tip, color=style.COMPUTED)
        across = "center" if dx == 0 else "left" if dx > 0 else "right"
        upright = "center" if dy == 0 else "bottom" if dy > 0 else "top"
        axes.text(*tip, label, ha=across, va=upright, color=style.COMPUTED)
    sketch.hinge(axes, node)
