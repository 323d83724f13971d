"""The figures that teach the beam chapter."""

from matplotlib.figure import Figure

from spanbook.figures import envelope, sketch, style
from spanbook.structures.beam import BeamResult


def piece() -> Figure:
    """The free-body diagram of a piece under a linearly varying load."""
    figure, axes = style.subplots(height=2.3)
    sketch.blank(axes)
    axes.plot([0, 6], [0, 0], color=style.MEMBER, lw=8, solid_capstyle="butt")
    axes.plot([0, 6], [0.7, 1.3], color=style.LOAD, lw=1)
    for i in range(7):
        sketch.arrow(axes, (i, 0.7 + 0.1 * i), (i, 0.12), {0: "$q$", 6: "$q + gx$"}.get(i, ""))
    sketch.arrow(axes, (-0.3, -0.6), (-0.3, 0.6), "$V_0$", style.REACTION)
    sketch.arrow(axes, (6.3, 0.6), (6.3, -0.6), color=style.REACTION)
    axes.text(6.3, -0.9, "$V$", color=style.REACTION, ha="center")
    for x, side, label in ((-0.7, -1, "$M_0$"), (6.7, 1, "$M$")):
        bent = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={0.7 * side}"}
        axes.annotate("", (x, 0.5), (x, -0.5), arrowprops={"color": style.REACTION, **bent})
        axes.text(x + 0.7 * side, 0, label, color=style.REACTION, ha="center", va="center")
    sketch.dimension(axes, (0, -0.8), (6, -0.8), "$x$")
    axes.set(xlim=(-1.9, 7.9), ylim=(-1.1, 1.8))
    return figure


def influence_lines(result: BeamResult, section: float) -> Figure:
    """For two spans: the middle reaction, the moment over it, and the moment at a section."""
    figure, axes = style.subplots(3, height=5, sharex=True)
    middle = result.model.reactions_at[1]
    lines = {
        "Middle reaction\n(kN per kN)": result.influence_line("reactions", index=1),
        f"Moment at {middle:g} m\n(kN·m per kN)": result.influence_line("moment", middle),
        f"Moment at {section:g} m\n(kN·m per kN)": result.influence_line("moment", section),
    }
    for panel, (label, line) in zip(axes, lines.items(), strict=True):
        envelope.influence(panel, line, label)
        panel.label_outer()
    return figure
