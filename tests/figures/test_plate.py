import matplotlib.pyplot as plt
import pytest

from spanbook.figures import plate as draw
from tests.structures.plate.shapes import SQUARE, moved, parallelogram, plate, regular


@pytest.mark.parametrize(
    ("model", "stress_title"),
    [
        (plate(parallelogram(40)), "Stress unbounded"),
        (plate(regular(16), "clamped", load=-2), "Largest stress"),
        (plate(moved(parallelogram(90, 8), 1, 1.5, 5e5j)), "Largest stress"),
        (plate(SQUARE, load=0), "Largest stress 0 MPa"),
    ],
)
def test_any_plate_is_drawn_with_its_peaks_and_units(model, stress_title):
    result = model.solve()
    sketch, diagrams = draw.structure(model), draw.diagrams(result)
    sketch.canvas.draw()
    diagrams.canvas.draw()
    deflection, stress = diagrams.axes[:2]
    assert model.edges in sketch.axes[0].get_title()
    assert f"{1e3 * result.max_deflection:.4g} mm" in deflection.get_title()
    assert tuple(deflection.lines[0].get_xydata()[0]) == result.max_deflection_at
    assert stress.get_title().startswith(stress_title)
    assert [bar.get_ylabel() for bar in diagrams.axes[2:]] == ["Deflection (mm)", "Stress (MPa)"]
    plt.close(sketch)
    plt.close(diagrams)
