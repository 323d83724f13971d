"""Plans, and the way from a cell to its edges."""

import math

import numpy as np
import pytest
import shapely

from spanbook.structures.cage import loadpath
from spanbook.structures.cage.layout import SHAPES, Layout, Pattern


def layouts(shape, count=8):
    """Half divide the floor evenly, or miss by a hair, which is where slivers appear."""
    rng = np.random.default_rng(SHAPES.index(shape))
    while count:
        length, width = rng.uniform(3, 9, 2)
        bays, cells = rng.uniform(1, 6), rng.uniform(2, 7)
        if count % 2:
            bays, cells = np.round([bays, cells]) * (1 + rng.choice([0, 1e-12, 1e-7, -1e-7], 2))
        spacing = float(length / bays)
        pattern = Pattern(shape, spacing, float(spacing * width / cells), rng.uniform(0.7, 1.5))
        if not pattern.fault(length, width):
            count -= 1
            yield Layout(pattern, float(length), float(width))


@pytest.mark.parametrize("shape", SHAPES)
def test_cells_tile_the_floor(shape):
    for layout in layouts(shape):
        cells = [(shapely.Polygon(cell.corners), cell.whole) for cell in layout.cells()]
        floor = shapely.box(0, 0, layout.length, layout.width)
        union = shapely.union_all([polygon for polygon, _ in cells], grid_size=1e-9)
        assert sum(polygon.area for polygon, _ in cells) == pytest.approx(floor.area, rel=1e-8)
        assert union.symmetric_difference(floor).area < 1e-7 * floor.area
        assert all(polygon.exterior.is_ccw for polygon, _ in cells)
        areas = [polygon.area for polygon, whole in cells if whole]
        assert areas and areas == pytest.approx([layout.pattern.area] * len(areas))


@pytest.mark.parametrize("shape", SHAPES)
def test_every_edge_of_every_cell_has_a_beam_or_a_wall(shape):
    for layout in layouts(shape):
        edges = sum(shapely.Polygon(cell.corners).length for cell in layout.cells())
        beams = sum(joist.length for joist in layout.joists()) + len(layout.girders) * layout.width
        assert edges == pytest.approx(2 * beams + 2 * (layout.length + layout.width), rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "spacing", "area", "sides"),
    [
        ("rectangle", 2, 3, [1.5, 1.5, 2, 2]),
        ("isosceles-triangle", 4, 12, [5, 5, 6]),
        ("right-triangle", 4, 6, [3, 4, 5]),
        ("parallelogram", 4, 8, [2, 2, 5, 5]),
        ("rhombus", 4, 20, [5, 5, 5, 5]),
        ("trapezoid", 4, 16, [1, 5, 5, 7]),
    ],
)
def test_shapes_are_what_they_are_called(shape, spacing, area, sides):
    pattern = Pattern(shape, spacing, area, math.atan2(4, 3))
    for number in range(-2, 3):
        found = sorted(math.dist(*edge) for edge in loadpath.edges(pattern.cell(number)))
        assert found == pytest.approx(sides)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_cell_is_in_equilibrium_with_its_edges(shape):
    for cell in next(layouts(shape)).cells():
        force = moment = 0
        profiles = loadpath.edge_loads(cell.corners, "nearest")
        for edge, profile in zip(loadpath.edges(cell.corners), profiles, strict=True):
            start, end = (complex(*corner) for corner in edge)
            for (t0, q0), (t1, q1) in zip(profile, profile[1:], strict=False):
                a, b = start + (end - start) * t0, start + (end - start) * t1
                force += abs(b - a) * (q0 + q1) / 2
                moment += abs(b - a) * (q0 * (2 * a + b) + q1 * (a + 2 * b)) / 6
        polygon = shapely.Polygon(cell.corners)
        assert force == pytest.approx(polygon.area)
        assert moment == pytest.approx(polygon.area * complex(*polygon.centroid.coords[0]))


def test_shares_match_a_count_of_nearest_points():
    corners = ((0, 0), (3, -1), (4, 1), (2, 2.5), (0, 1))
    x, y = np.meshgrid(np.arange(0.005, 4, 0.01), np.arange(-0.995, 2.5, 0.01))
    inside = shapely.contains_xy(shapely.Polygon(corners), x, y)
    points, edges = shapely.points(x[inside], y[inside]), loadpath.edges(corners)
    nearest = np.argmin([shapely.distance(points, shapely.LineString(e)) for e in edges], axis=0)
    shares = [
        math.dist(*edge) * np.trapezoid(*np.transpose(profile)[::-1])
        for edge, profile in zip(edges, loadpath.edge_loads(corners, "nearest"), strict=True)
    ]
    assert shares == pytest.approx(np.bincount(nearest) * 1e-4, rel=0.01)


@pytest.mark.parametrize("rule", loadpath.SHARING_RULES)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_bay_loses_no_load(shape, rule):
    for layout in layouts(shape):
        for bay in layout.bays:
            shares = loadpath.share(bay, rule)
            members = [*shares.joists.values(), *shares.sides]
            total = shares.walls + sum(patch.total for patches in members for patch in patches)
            assert total == pytest.approx((bay.right - bay.left) * bay.width, rel=1e-7, abs=1e-7)
