"""Drawings of a plate."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from spanbook.cases.dimensions import (
    PRESSURE,
    SMALL_LENGTH,
    STRESS,
)
from spanbook.figures import style, units
from spanbook.structures.plate import PlateResult
from spanbook.structures.plate.arrays import Points
from spanbook.structures.plate.description import PlateDescription
from spanbook.structures.plate.outline import following

DECK = "#e3eef6"
_MOST_LABELLED = 12


def structure(plate: PlateDescription) -> Figure:
    """The plan, with its sides and angles."""
    figure, axes = style.subplots(height=3.6)
    plan(axes, plate)
    units.length_axis(axes.xaxis, "$x$")
    units.length_axis(axes.yaxis, "$y$")
    axes.set_aspect("equal", adjustable="datalim")
    # Room for the labels. An axes that is drawn to scale ignores its margins.
    room = 0.12 * np.ptp(plate.vertices, axis=0)
    axes.update_datalim([np.min(plate.vertices, 0) - room, np.max(plate.vertices, 0) + room])
    axes.autoscale_view()
    axes.grid(False)
    axes.set_title(
        f"{units.text(plate.thickness, SMALL_LENGTH)} thick, {plate.edges} all round, "
        f"under {units.text(plate.load, PRESSURE)}"
    )
    return figure


def plan(axes: Axes, plate: PlateDescription, *, size: float = 9) -> None:
    """Draw the outline to scale, with as many lengths and angles as there is room for."""
    corners, outline = _corners(plate), plate.outline
    edge = 3.5 if plate.edges == "clamped" else 1.3
    axes.add_patch(Polygon(_pairs(corners), facecolor=DECK, edgecolor=style.MEMBER, lw=edge))
    axes.autoscale_view()
    if len(corners) > _MOST_LABELLED:
        return
    for start, side in zip(corners, following(corners) - corners, strict=True):
        if abs(side) > 0.05 * outline.length * plate.width:
            upright = 90 - (90 - np.degrees(np.angle(side))) % 180
            outward = -1j * side / abs(side)
            _text(axes, units.text(abs(side)), start + side / 2, outward * size, size, upright)
    inward = outline.bisectors * outline.unit / plate.width
    roomy = np.minimum(outline.lengths, np.roll(outline.lengths, 1)) > 0.08 * outline.length
    for corner, angle, way in zip(
        corners[roomy], outline.angles[roomy], inward[roomy], strict=True
    ):
        if abs(angle - np.pi / 2) > 1e-6:
            away = -size * complex(2 * way.real, 1.1 * way.imag)
            _text(axes, f"{np.degrees(angle):.1f}°", corner, away, size, color=style.COMPUTED)


def diagrams(result: PlateResult) -> Figure:
    """Contours of deflection and of principal stress, with their peaks marked."""
    plate = result.plate
    across, up = np.ptp(plate.vertices, axis=0)
    stacked = across > 2.2 * up
    height = 2 * max(5.6 * up / across + 1.0, 2.0) if stacked else min(2.6 * up / across + 1.2, 5.0)
    figure, (first, second) = style.subplots(1 + stacked, 2 - stacked, height=height)
    points, mesh = _mesh(plate)

    sag = result.deflection(points.real, points.imag)
    _contours(
        first,
        plate,
        mesh,
        units.scale(SMALL_LENGTH) * sag,
        f"Deflection ({units.name(SMALL_LENGTH)})",
    )
    _mark(
        first,
        result.max_deflection_at,
        f"Largest deflection {units.text(result.max_deflection, SMALL_LENGTH)}",
    )

    stress = result.principal_stress(points.real, points.imag) * units.scale(STRESS)
    label = f"Stress ({units.name(STRESS)})"
    if result.max_stress is None or result.max_stress_at is None:
        # Colours are spent on the body of the plate, since the corners have no top.
        top = 1.5 * result.stress_at_max_deflection * units.scale(STRESS)
        _contours(second, plate, mesh, np.fmin(stress, 2 * top), label, top)
        second.plot(*np.transpose(result.singular_corners), "o", color=style.RED, clip_on=False)
        second.set_title("Stress unbounded at the red corners")
    else:
        _contours(second, plate, mesh, stress, label)
        _mark(
            second, result.max_stress_at, f"Largest stress {units.text(result.max_stress, STRESS)}"
        )
    return figure


def _mesh(plate: PlateDescription) -> tuple[Points, Triangulation]:
    """Copies of the outline, shrunk toward its middle, and the triangles between them."""
    corners = _corners(plate)
    sides = following(corners) - corners
    counts = np.ceil(140 * np.abs(sides) / np.abs(sides).sum()).astype(int)
    ring = np.concatenate(
        [
            corner + side * np.sin(np.pi / 2 * np.arange(count) / count) ** 2
            for corner, side, count in zip(corners, sides, counts, strict=True)
        ]
    )
    shrunk = np.sin(np.linspace(0.01, np.pi / 2, 32))[:, None]
    points = np.append((shrunk * ring + (1 - shrunk) * corners.mean()).ravel(), corners.mean())
    here = np.arange(len(points) - 1).reshape(len(shrunk), -1)
    here = np.vstack([np.full(len(ring), len(points) - 1), here])
    onward = np.roll(here, -1, axis=1)
    triangles = [(here[:-1], here[1:], onward[1:]), (here[1:-1], onward[2:], onward[1:-1])]
    indices = np.vstack([np.stack(each, axis=-1).reshape(-1, 3) for each in triangles])
    return points, Triangulation(points.real, points.imag, indices)


def _contours(
    axes: Axes,
    plate: PlateDescription,
    mesh: Triangulation,
    values: np.ndarray,
    label: str,
    top: float | None = None,
) -> None:
    values = np.nan_to_num(values)
    peak = top or values[np.abs(values).argmax()] or 1.0
    # Rounding leaves the edge a hair either side of zero, which would fray the lowest band.
    values = np.where(values / peak < 1e-6, 1e-6 * peak, values)
    levels = MaxNLocator(10).tick_values(min(peak, 0), max(peak, 0))
    filled = axes.tricontourf(mesh, values, levels, extend="max" if top else "neither")
    axes.add_patch(Polygon(_pairs(_corners(plate)), fill=False, color=style.MEMBER, clip_on=False))
    axes.figure.colorbar(filled, label=label, shrink=0.8, aspect=14, ticks=levels[::2])
    units.length_axis(axes.xaxis, "$x$")
    units.length_axis(axes.yaxis, "$y$")
    axes.set_aspect("equal", adjustable="datalim")
    axes.use_sticky_edges = False
    axes.grid(False)


def _mark(axes: Axes, at: tuple[float, float], title: str) -> None:
    axes.plot(*at, "P", mfc="white", mec=style.INK, ms=8, clip_on=False)
    axes.set_title(title)


def _text(
    axes: Axes,
    text: str,
    at: complex,
    offset: complex,
    size: float,
    rotation: float = 0,
    color: str = style.INK,
) -> None:
    axes.annotate(
        text,
        (at.real, at.imag),
        (offset.real, offset.imag),
        textcoords="offset points",
        annotation_clip=False,
        fontsize=size,
        rotation=rotation,
        color=color,
        ha="center",
        va="center",
    )


def _corners(plate: PlateDescription) -> Points:
    return plate.outline.origin + plate.outline.unit * plate.outline.corners


def _pairs(points: Points) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
