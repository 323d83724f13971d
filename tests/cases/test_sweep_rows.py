"""A sweep solves no row that is not a design, and drops nothing in silence."""

import tracemalloc

import openpyxl
import pytest

from spanbook.cases import tables
from spanbook.cases.sweep import Sweep
from spanbook.errors import InputError

BEAM = 'kind="beam"\nlength="4 m"\nE="200 GPa"\nI="1 m4"\nends=["fixed","free"]\n'
LOAD = 'loads=[{force="1 kN", at="2 m"}]'
TABLE = "name,loads.1.force (kN)\na,10\nb,20\n"


@pytest.fixture
def sweep(tmp_path):
    """The force that each solved row had, the sweep's warnings, and those of its rows."""

    def sweep(table=None):
        (tmp_path / "beam.toml").write_text(BEAM + LOAD)
        if table:
            (tmp_path / "table").write_text(table, encoding="utf-8")
        sweep = Sweep(tmp_path / "beam.toml", tmp_path / "table")
        outcomes = sweep.run(lambda done, total: None)
        forces = [each.error or round(each.results["reactions.1"], 6) for each in outcomes]
        return forces, " ".join(sweep.warnings), " ".join(w for o in outcomes for w in o.warnings)

    return sweep


@pytest.mark.parametrize(
    "last",
    ["Total,30", "GRAND TOTAL:,30", "Итого,30", ",Total", "Source: site survey", "Note: rev, 2"],
)
def test_totals_and_notes_are_left_out_with_a_warning(sweep, last):
    forces, warnings, _ = sweep(TABLE + last)
    assert forces == [10e3, 20e3] and "row 4" in warnings and "left out" in warnings


@pytest.mark.parametrize(
    "last, doubt",
    [(",30", "like a total"), ("Roof total,30", "like a total"), ("as drawn,", "sets no key")],
)
def test_a_row_that_may_be_a_design_is_solved_with_a_warning(sweep, last, doubt):
    forces, _, warnings = sweep(TABLE + last)
    assert len(forces) == 3 and doubt in warnings


@pytest.mark.parametrize(
    "table", [f"Study, 2 of 3\n{TABLE}c,30", "loads.1.force\n10 kN\n20 kN\n30 kN"]
)
def test_a_title_and_a_series_raise_no_doubt(sweep, table):
    assert sweep(table) == ([10e3, 20e3, 30e3], "", "")


def test_what_stands_outside_the_table_is_named(sweep):
    _, warnings, _ = sweep("z,7,\nname,loads.1.force (kN),\na,12,5\n")
    assert "row 1 stands above the header" in warnings and "cell C3 ('5')" in warnings


@pytest.mark.parametrize("units", [",kN,", "unit,[kN],-", ",(kN),"])
def test_a_row_of_units_is_read(sweep, units):
    assert sweep(f"name,loads.1.force,ends.1\n{units}\na,12,fixed\n") == ([12e3], "", "")


def test_a_row_of_units_may_not_contradict_the_header(sweep):
    with pytest.raises(InputError, match="row 2 gives another unit"):
        sweep("name,loads.1.force (N)\n,kN\na,12\n")


def test_semicolons_put_points_and_commas_in_doubt(sweep):
    forces, _, warnings = sweep("name;loads.1.force (N)\na;12.500\nb;1,250 kip\n")
    assert forces[0] == 12.5 and "12500 N" in warnings and "ambiguous" in forces[1]


def test_a_number_in_a_workbook_is_never_in_doubt(sweep, tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "loads.1.force (kN)"], ["a", 1.125], ["b", "2,5"]):
        book.active.append(row)
    book.save(tmp_path / "table")
    assert sweep() == ([1125, 2500], "", "")


def test_a_huge_table_is_refused_without_keeping_its_rows(sweep, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 100)
    sweep(TABLE)  # The imports are not to be counted.
    table = "length\n" + "1\n" * 1_000_000
    tracemalloc.start()
    with pytest.raises(InputError, match="more rows than the limit"):
        sweep(table)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * len(table)
