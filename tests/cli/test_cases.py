import csv
import io
import json
from pathlib import Path

import pytest

import spanbook
from spanbook.cases import kinds
from spanbook.cli import main

DEFLECTION = "discrete.max_deflection"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return main(arguments), *capsys.readouterr()

    run("example", "GRID")
    return run


@pytest.fixture
def sweep(run):
    def sweep(table, case="grid.toml"):
        Path("v.csv").write_text(table, encoding="utf-8")
        status, out, err = run("sweep", case, "v.csv")
        return status, list(csv.DictReader(io.StringIO(out))), err

    return sweep


def edit(old, new):
    Path("grid.toml").write_text(Path("grid.toml").read_text().replace(old, new))


def test_example_replaces_a_file_only_when_asked(run):
    Path("grid.toml").write_text("mine")
    status, _, err = run("example", "grid")
    assert (status, Path("grid.toml").read_text()) == (2, "mine") and "--force" in err
    assert run("example", "grid", "--force")[0] == 0
    assert run("example", "grid", "--out", "-")[1] == Path("grid.toml").read_text()
    assert [path.name for path in Path().iterdir()] == ["grid.toml"]


@pytest.mark.parametrize("out, cause", [("absent/g.toml", "no folder"), (".", "not a file")])
def test_an_impossible_output_is_refused(run, out, cause):
    status, _, err = run("example", "grid", "--force", "--out", out)
    assert status == 2 and cause in err


def test_solve_answers_in_the_units_of_the_case(run):
    assert "56.96 mm" in run("solve", "grid.toml")[1]
    edit(' m"', ' ft"')
    edit("cm^4", "in^4")
    assert "kip·ft   x = 15 ft, y = 12 ft" in run("solve", "grid.toml")[1]


def test_warnings_go_to_stderr_and_into_the_json(run):
    edit("bays_x = 6", "bays_x = 2")
    status, out, err = run("solve", "grid.toml", "--json")
    (warning,) = json.loads(out)["warnings"]
    assert (status, err) == (0, f"spanbook: warning: {warning}\n")


def test_a_title_cannot_steer_the_terminal(run):
    edit("Roof over", r"\u001b[31mRoof\nover")
    assert run("solve", "grid.toml")[1].startswith(" [31mRoof over a hall\n")


def test_sweep_keeps_good_rows_and_numbers_the_bad(sweep):
    status, rows, err = sweep(
        "Roof study\n\nName;Span X [ft];load\n=A1;30 m;\n;;\nb;30,000;\nc;100;2,5 kPa\nd;-3;\n"
    )
    assert status == 2 and "row 6: span_x: " in err and "row 8: span_x must be positive" in err
    assert [(r["row"], r["Name"], bool(r["error"]), bool(r[DEFLECTION])) for r in rows] == [
        ("4", "'=A1", False, True),
        ("6", "b", True, False),
        ("7", "c", False, True),
        ("8", "d", True, False),
    ]
    edit("30 m", "100 ft")
    edit("5 kPa", "2.5 kPa")
    alone = spanbook.solve("grid.toml").summary()["discrete"]["max_deflection"]
    assert float(rows[2][DEFLECTION]) == alone


def test_an_empty_cell_keeps_the_case_and_not_the_row_before(sweep):
    _, rows, _ = sweep("load (kPa),bays_x\n10,6\n,6\n")
    assert float(rows[0][DEFLECTION]) == pytest.approx(2 * float(rows[1][DEFLECTION]))


def test_sweep_reaches_into_lists_and_may_lengthen_them(sweep):
    Path("b.toml").write_text(
        'kind="beam"\nlength="4 m"\nE="1 GPa"\nI="1 m4"\nends=["pinned","pinned"]\n'
        '[[loads]]\nForce="8 kN"\nat="2 m"'
    )
    table = "loads.1.force (kN),loads.2.intensity,ends.2\n4,,\n0,1 kN/m,Fixed\n4,,free\n"
    status, rows, err = sweep(table, "b.toml")
    assert [float(row["reactions.1"]) for row in rows[:2]] == pytest.approx([2000, 1500])
    assert status == 2 and "row 4" in err and "mechanism" in rows[2]["error"]
    _, rows, _ = sweep("supports (m),ends\n1 | 300 cm,free; free\n", "b.toml")
    assert [float(rows[0][f"reactions.{n}"]) for n in (1, 2)] == pytest.approx([4000, 4000])
    assert "such as loads.1.force" in sweep("loads\n1 kN\n", "b.toml")[2]


def test_the_table_may_supply_a_key_that_the_case_lacks(sweep):
    edit("span_x =", "# ")
    assert sweep("span_x\n30 m\n")[0] == 0
    status, rows, err = sweep("span_y\n30 m\n")
    assert (status, rows) == (2, []) and "grid.toml: the key span_x is missing" in err


@pytest.mark.parametrize(
    "table, cause",
    [
        ("spam_x (m),load\n1,2\n", "did you mean span_x"),
        ("span_x (m),Span_X (ft)\n1,2\n", "same key"),
        ("span_x.1\n1\n", "single value"),
        ("name\na\n", "no column is a key"),
        ("span_x\n", "no rows"),
    ],
)
def test_a_fault_of_the_whole_table_is_refused_at_once(sweep, table, cause):
    status, rows, err = sweep(table)
    assert (status, rows) == (2, []) and cause in err


def test_sweep_never_replaces_its_inputs(run):
    Path("v.csv").write_text("bays_x\n5\n")
    for out in ("v.csv", "./grid.toml"):
        status, _, err = run("sweep", "grid.toml", "v.csv", "--force", "--out", out)
        assert status == 2 and "is an input" in err
    assert Path("grid.toml").read_bytes() == kinds.example("grid").read_bytes()
    assert run("sweep", "grid.toml", "v.csv", "--out", "r.csv")[0] == 0
    assert Path("r.csv").read_bytes().startswith(b"\xef\xbb\xbfrow,bays_x,")
    assert run("sweep", "grid.toml", "v.csv", "--out", "r.csv")[0] == 2
