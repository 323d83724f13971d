"""A catalogue's properties, recomputed from its dimensions."""

import numpy as np
import shapely
import shapely.affinity
from numpy.typing import NDArray

from spanbook.structures import sections

_ARC_SEGMENTS = 32
_GOST_SLOPES = {"I-beam": 0.12, "channel": 0.10}


def differences(catalogue: str) -> NDArray[np.float64]:
    """Recomputed over listed, less one: a row for each section, and columns for A, I and W."""
    rows = sections.rows(catalogue)
    listed = [[float(row[key]) for key in ("area_cm2", "I_cm4", "W_cm3")] for row in rows]
    return np.array([properties(outline(row)) for row in rows]) / listed - 1


def outline(row: dict[str, str], *, tapered: bool = False) -> shapely.Polygon:
    """A section in cm. GOST rows give no radii, so theirs are plain rectangles.

    With `tapered` their flanges slope, which matters for the weak axis alone.
    """
    h, b, web, flange, root, toe = (
        float(row[f"{key}_mm"] or 0) / 10 for key in ("h", "b", "web", "flange", "root", "toe")
    )
    family = row["name"].split()[0]
    if family == "angle":
        return shapely.box(0, 0, b, h) - shapely.box(web, flange, b, h)
    two_sided = family in ("I-beam", "IPE")
    if two_sided:
        b, web = b / 2, web / 2
    slope, gauge = 0.0, 0.0
    if family == "UPN":  # The flange has its nominal thickness at `gauge` from the toe.
        slope, gauge = (0.08, b / 2) if h <= 30 else (0.05, (b - web) / 2)
    elif tapered and family in _GOST_SLOPES:
        slope, gauge = _GOST_SLOPES[family], (b - web) / 2
    at_toe, at_root = flange - slope * gauge, flange + slope * (b - web - gauge)
    corners = np.array([(b, 0), (b, at_toe), (web, at_root), (web, h / 2)])
    lower = np.vstack([(0, 0), (b, 0), _fillet(corners[:3], toe), _fillet(corners[1:], root)])
    side = np.vstack([lower, lower[::-1] * (1, -1) + (0, h)])
    return shapely.Polygon(np.vstack([side, side[::-1] * (-1, 1)]) if two_sided else side)


def _fillet(corner: NDArray[np.float64], radius: float) -> NDArray[np.float64]:
    """Points of the arc that rounds the middle one of three points."""
    before, at, after = corner @ (1, 1j)
    back, on = (before - at) / abs(before - at), (after - at) / abs(after - at)
    half = np.angle(on / back) / 2
    centre = at + back * np.exp(1j * half) * radius / abs(np.sin(half))
    start = at + back * radius / abs(np.tan(half))
    turn = np.linspace(0, 2 * half - np.sign(half) * np.pi, _ARC_SEGMENTS + 1)
    arc = centre + (start - centre) * np.exp(1j * turn)
    return np.column_stack([arc.real, arc.imag])


def properties(shape: shapely.Polygon) -> tuple[float, float, float]:
    """A, and I and the least W about the horizontal axis through the centroid (Green's theorem)."""
    x, y = (shapely.get_coordinates(shape) - shapely.get_coordinates(shape.centroid)).T
    cross = x[:-1] * y[1:] - x[1:] * y[:-1]
    inertia = abs(cross @ (y[:-1] ** 2 + y[:-1] * y[1:] + y[1:] ** 2)) / 12
    return shape.area, inertia, inertia / np.abs(y).max()


def least_inertia(row: dict[str, str]) -> float:
    """I about the weakest axis, in cm⁴: the upright one, or for an equal angle a diagonal."""
    turn = -45 if row["name"].startswith("angle") else 90
    shape = outline(row, tapered=True)
    return min(properties(shapely.affinity.rotate(shape, way * turn))[1] for way in (1, -1))
