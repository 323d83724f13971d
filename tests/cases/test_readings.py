import numpy as np

from spanbook.cases import layout
from spanbook.cases.dimensions import FORCE, SMALL_LENGTH
from spanbook.cases.readings import Listing, Reading, Readings


def test_readings_in_engineering_units():
    readings = [
        Reading("Section", np.array([0.05, 0.125]), SMALL_LENGTH),
        Reading("Posts", [], SMALL_LENGTH),
        Reading("Force", 1500.0, FORCE, at=(1.0, 2.5)),
        Reading("Passes", np.True_),
    ]
    assert Readings("", readings).cells(imperial=False).rows == [
        ["Section", "50 mm, 125 mm", ""],
        ["Posts", "none", ""],
        ["Force", "1.5 kN", "x = 1 m, y = 2.5 m"],
        ["Passes", "yes", ""],
    ]


def test_a_listing_has_its_units_in_the_header_and_its_text_escaped():
    listing = Listing("Beams", [("Name", None), ("Depth", SMALL_LENGTH)], [["<i>", 0.254]])
    cells = listing.cells(imperial=True)
    assert (cells.header, cells.rows) == (["Name", "Depth (in)"], [["<i>", "10"]])
    assert "&lt;i&gt;" in layout.as_html([cells])
