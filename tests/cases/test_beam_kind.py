import json
import re

import matplotlib.pyplot as plt
import pytest

import spanbook
from spanbook.cases import kinds
from spanbook.cases.sheet import Sheet
from spanbook.cases.sweep import Sweep

BRIDGE = """
kind = "beam"
length = "14 m"
E = "210 GPa"
G = "81 GPa"
section = "IPE 400"
own_weight = true
strength = "355 MPa"
deflection_limit = 300
ends = ["Guided", "roller"]
supports = ["4 m"]
clamps = ["10 m"]
points = ["4 m", "7 m"]
segments = [{ from = "3 m", to = "5 m", section = "IPE 500" }]
springs = [{ at = "14 m", rotational_stiffness = "9000 kN*m/rad" }]
settlements = [{ at = "4 m", by = "5 mm" }]
vehicles = [{ case = "$<b>truck$", axles = ["20 kN", "40 kN"], spacings = ["2.5 m"] }]
loads = [
  { intensity = "6 kN/m", case = "live" },
  { curvature = "0.0002 1/m", from = "5 m", to = "9 m" },
]

[[combinations]]
name = "strength"
factors = { dead = 1.35, live = 1.5, "$<b>truck$" = 1.5 }
patterned = ["live"]
"""


@pytest.fixture
def case(tmp_path):
    (tmp_path / "bridge.toml").write_text(BRIDGE, encoding="utf-8")
    return tmp_path / "bridge.toml"


def test_the_summary_says_what_governs(case):
    solution = spanbook.solve(case)
    summary = json.loads(json.dumps(solution.summary(), allow_nan=False))
    assert (summary["reactions_at"], summary["couples_at"]) == ([4, 10, 14], [0, 10, 14])
    envelope, text = summary["envelope"], solution.as_text()
    assert envelope["points"][0]["min_moment"] < summary["points"][0]["moment"]
    assert envelope["governing"]["max_hogging"]["combination"] == "strength"
    assert re.search(r"Hogging moment .* live on .* heading (left|right), front axle at", text)
    assert "Passes strength, shear, deflection" in text and "<b>" not in solution._repr_html_()
    assert not re.search(r"\d (m|mm|kN)\b(?!/s)", spanbook.solve(case, imperial=True).as_text())


def test_the_sheet_shows_every_part(case, monkeypatch):
    shown = []
    monkeypatch.setattr("spanbook.cases.sheet.publish_display_data", shown.append)
    sheet = Sheet(BRIDGE, str(case), "book/")
    sheet.inputs()
    assert "dead = 1.35; live = 1.5" in shown[0]["text/plain"]
    labels = {text.get_text() for text in sheet.solution.sketch().axes[0].texts}
    assert {"↓ 5 mm", "curvature 0.0002 /m", "$<b>truck$: 40, 20 kN", "EI × 2.08"} <= labels
    *fields, lines = sheet.solution.diagrams().axes
    assert all("Envelope" in panel.get_title("left") for panel in fields)
    assert [line.get_label() for line in lines.lines] == ["at 4 m", "at 7 m"]
    plt.close("all")


def test_a_factor_can_be_swept(case, tmp_path):
    (tmp_path / "rows.csv").write_text("name,combinations.1.factors.live\na,1\nb,3\n")
    light, heavy = Sweep(case, tmp_path / "rows.csv").run(lambda done, total: None)
    assert heavy.results["envelope.max_hogging"] > light.results["envelope.max_hogging"]


def test_the_starters_optional_keys_work_as_written(tmp_path):
    text = kinds.example("beam").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^# (\w+ = )", r"\1", text).replace('I = "8360 cm^4"', 'section = "IPE 300"')
    (tmp_path / "all.toml").write_text(text, encoding="utf-8")
    assert {"envelope", "utilisation"} <= spanbook.solve(tmp_path / "all.toml").summary().keys()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("live = 1.5", "snow = 1.5", "'strength': factors names the unknown case 'snow'"),
        ("live = 1.5", 'live = "much"', "combinations.1.factors.live: 'much' does not start"),
        ('{ at = "4 m", by', '{ at = "5 m", by', "settlement 1 is at 5 m, where there is no rigid"),
        ("0.0002 1/m", "0.0002 m", "loads.2.curvature: .* must be a curvature"),
        ('from = "5 m"', 'at = "5 m"', "at does not go with curvature, which takes from, to"),
        ('case = "live"', 'chord = "top"', "unknown key 'chord'"),
        ("kN*m/rad", "kN/m", "rotational_stiffness: .* a moment per angle"),
        ('section = "IPE 400"', "", "the key I is missing"),
    ],
)
def test_a_fault_is_named(case, old, new, message):
    case.write_text(BRIDGE.replace(old, new), encoding="utf-8")
    with pytest.raises(spanbook.InputError, match=message):
        spanbook.read_case(case)
