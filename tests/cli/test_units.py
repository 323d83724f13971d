"""One system of units, and the files that `solve` writes."""

import csv
import json
import re

import matplotlib.pyplot as plt
import pytest
from matplotlib.text import Text

import spanbook
from spanbook.cases import fields, kinds
from spanbook.cases.messages import restated
from spanbook.cli import main
from tests.cases.test_working import solved

BEAM = """kind = "beam"
length = "20 ft"
E = "29000 ksi"
section = "4 x 10 in"
ends = ["pinned", "free"]
supports = ["12 ft"]
loads = [{ force = "3 kip", at = "20 ft" }]
"""
METRIC = re.compile(r"[\d(] ?(m|mm|cm|kN|N|kg|[kMG]Pa)\b")
IMPERIAL = re.compile(r"[\d(] ?(ft|kip|lbf?|ksi|psf)\b")


@pytest.fixture
def case(tmp_path):
    (tmp_path / "b.toml").write_text(BEAM)
    return tmp_path / "b.toml"


@pytest.mark.parametrize(
    ("metric", "imperial"),
    [
        ("at 3.048 m, and 6.096 m.", "at 10 ft, and 20 ft."),
        ("at 3.0481 m is off 3.048 m", "at 10.0003 ft is off 10 ft"),
        ("38.1 × 139.7 mm at 248.2 MPa", "1.5 × 5.5 in at 36 ksi"),
        (
            "1.356 kN·m, 14.59 kN/m and g = 9.80665 m/s²",
            "1 kip·ft, 0.9997 kip/ft and g = 32.174 ft/s²",
        ),
        ("the girder's '5 m' and 3 members", "the girder's '5 m' and 3 members"),
        ("the case 40 kN truck", "the case 40 kN truck"),
    ],
)
def test_a_sentence_is_restated(metric, imperial):
    assert restated(metric, True, ["40 kN truck"]) == imperial
    assert restated(metric, False) == metric


def test_warnings_follow_the_case_unless_overruled(case, capsys):
    assert main(["solve", str(case)]) == 0
    out, err = capsys.readouterr()
    assert "support at 0 ft pulls" in err and "4 in × 10 in" in out and not METRIC.search(out + err)
    assert main(["solve", str(case), "--units", "metric"]) == 0
    out, err = capsys.readouterr()
    assert "support at 0 m pulls" in err and not IMPERIAL.search(out + err)
    assert [type(each) for each in spanbook.solve(case).warnings] == [str]
    assert main(["solve", str(case), "--json"]) == 0
    assert "0 m pulls" in json.loads(capsys.readouterr().out)["warnings"][0]


@pytest.mark.parametrize("command", ["solve", "report"])
def test_errors_follow_the_case_unless_overruled(case, capsys, command):
    case.write_text(BEAM.replace('at = "20 ft"', 'at = "25 ft"'))
    assert main([command, str(case)]) == 2
    assert "25 ft is off the span, which is 20 ft long" in capsys.readouterr().err
    assert main([command, str(case), "--units", "metric"]) == 2
    assert "7.62 m is off the span" in capsys.readouterr().err


def test_a_refused_size_is_quoted_as_typed(case):
    case.write_text(BEAM.replace('length = "20', 'length = "-20'))
    with pytest.raises(spanbook.InputError, match="not '-20 ft'"):
        spanbook.solve(case)


@pytest.mark.parametrize(("flags", "unit"), [([], "ft"), (["--units", "metric"], "m")])
def test_a_sweep_words_its_rows_alike(case, capsys, flags, unit):
    (table := case.with_suffix(".csv")).write_text("length\n20 ft\n15 ft\n")
    assert main(["sweep", str(case), str(table), *flags]) == 2
    good, bad = csv.DictReader(capsys.readouterr().out.splitlines())
    assert f"at 0 {unit} pulls" in good["warnings"] and f" {unit} long" in bad["error"]
    assert float(good["max_moment"]) == pytest.approx(24 * 1355.818)


@pytest.mark.parametrize("kind", kinds.NAMES)
def test_figures_sentences_and_fields_are_imperial_throughout(kind):
    result = solved(kind)
    solution = spanbook.Solution(result.model, result, "", True, kinds.load(kind))
    figures = solution.sketch(), solution.diagrams()
    said = " ; ".join(text.get_text() for figure in figures for text in figure.findobj(Text))
    plt.close("all")
    header, *rows = csv.reader(fields.as_csv(kind, result, True).splitlines())
    assert IMPERIAL.search(said) and not METRIC.findall(f"{said} {solution!r} {header}")
    columns = [n for n, name in enumerate(header) if re.match(r"(\w+ )?deflection \(in", name)]
    column = columns[0]
    lowest = max(abs(float(row[column])) for row in rows)
    assert 0.0254 * lowest == pytest.approx(
        result.max_deflection, rel=0.2 if kind == "cage" else 0.02
    )


def test_an_axis_is_graduated_in_feet(case):
    axis = spanbook.solve(case).diagrams().axes[-1].xaxis
    ticks = {tick.get_text(): tick.get_position()[0] for tick in axis.get_ticklabels()}
    plt.close("all")
    assert ticks["10"] == pytest.approx(3.048)


def test_solve_writes_its_fields_and_its_diagrams(case, capsys):
    table, image = case.with_suffix(".csv"), case.with_suffix(".png")
    command = ["solve", str(case), "--csv", str(table), "--image", str(image)]
    image.write_text("mine")
    assert main(command) == 2 and "another --image" in capsys.readouterr().err
    assert image.read_text() == "mine" and not table.exists()
    assert main([*command, "--force"]) == 0 and image.read_bytes().startswith(b"\x89PNG")
    rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    at_support = [(r["shear (kip)"], r["moment (kip·ft)"]) for r in rows if r["x (ft)"] == "12.0"]
    assert at_support == [("-2.0", "-24.0"), ("3.0", "-24.0")]
    assert main(["solve", str(case), "--csv", str(case), "--force"]) == 2
    assert main(["solve", str(case), "--image", str(case.with_suffix(".doc"))]) == 2
    assert case.read_text() == BEAM
