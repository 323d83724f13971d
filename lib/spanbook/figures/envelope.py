"""Envelopes and influence lines along a member."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanbook.figures import member, style
from spanbook.structures.envelope import Envelope
from spanbook.structures.piecewise import Piecewise


def band(axes: Axes, envelope: Envelope, name: str, scale: float = 1.0) -> None:
    """Shade a field's envelope, times `scale`, behind a diagram, and mark its two peaks."""
    x, low, high = envelope.sample(name)
    axes.fill_between(
        x, scale * low, scale * high, color=style.ORANGE, alpha=0.25, lw=0, zorder=0.6
    )
    axes.plot(x, scale * low, x, scale * high, color=style.ORANGE, lw=1.2, zorder=1.5)
    peaks = envelope.peaks(name)
    values = [scale * worst.value for worst in peaks]
    axes.plot(
        [worst.at or 0 for worst in peaks], values, "D", color=style.ORANGE, mec=style.INK, ms=4
    )
    axes.set_title(f"Envelope (orange) {values[0]:.4g} to {values[1]:.4g}", loc="left", fontsize=9)


def influence(axes: Axes, line: Piecewise, label: str) -> None:
    """Draw an influence line, which is already in the units of `label`."""
    member.diagram(axes, line, label)
    axes.set_xlabel("Position of the unit force (m)")


def influence_line(line: Piecewise, label: str = "Effect of a unit force") -> Figure:
    """An influence line as a figure of its own."""
    figure, axes = style.subplots(height=2.4)
    influence(axes, line, label)
    return figure
