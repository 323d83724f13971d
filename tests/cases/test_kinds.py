"""What every kind promises, tried on its starter case."""

import csv
import io
import json
import re
import tomllib

import matplotlib.pyplot as plt
import pytest

import spanbook
from spanbook import sources
from spanbook.cases import kinds
from spanbook.cases.case import flattened
from spanbook.cases.layout import escape
from spanbook.cases.sheet import Sheet
from spanbook.cases.sweep import Sweep
from spanbook.cases.working.published import anchor
from spanbook.structures.result import Result


@pytest.fixture(scope="module", params=kinds.NAMES)
def sheet(request):
    path = kinds.example(request.param)
    return Sheet(path.read_text(encoding="utf-8"), str(path), "book/")


def test_the_summary_is_strict_json(sheet):
    summary = json.loads(json.dumps(sheet.solution.summary(), allow_nan=False))
    assert summary["kind"] == sheet.case.kind and len(summary) > 2


def test_the_result_has_the_shared_shape(sheet):
    result = sheet.solution.result
    assert isinstance(result, Result) and result.model is sheet.case.structure
    assert result.max_deflection > 0 and callable(result.deflection_at)
    assert any(
        callable(getattr(result, f"{name}_at", None)) for name in ("moment", "shear", "stress")
    )


@pytest.mark.parametrize("name", ["assumptions", "not_checked"])
def test_it_states_its_limits_wherever_it_is_shown(sheet, name):
    solution, sentences = sheet.solution, getattr(sheet.solution.result, name)
    assert (
        isinstance(sentences, tuple) and sentences and solution.summary()[name] == list(sentences)
    )
    for sentence in getattr(solution, name):
        assert sentence.endswith(".") and escape(sentence) in solution._repr_html_()
        assert " ".join(sentence.split()) in " ".join(solution.as_text().split())


def test_the_structure_solves_alike_from_python(sheet):
    assert type(sheet.case.structure) is getattr(spanbook, sheet.case.kind.title())
    imperial = spanbook.solve(sheet.case.structure, imperial=True)
    assert imperial.summary() == sheet.solution.summary()
    assert re.search(r"\b(in|ft|kip|lb)\b", imperial.as_text())
    assert not re.search(r"\d (mm|kN|kg)\b", imperial.as_text())


def test_the_example_and_the_manual_mention_every_key(sheet):
    name = sheet.case.kind
    example = kinds.example(name).read_text(encoding="utf-8")
    manual = (sources.ROOT / "book" / "manual" / "kinds" / f"{name}.md").read_text(encoding="utf-8")
    keys = kinds.load(name).schema.names()
    assert [key for key in keys if not re.search(rf"\b{key}\b", example)] == []
    assert [key for key in keys if not re.search(rf"\b{key}\b", manual)] == []


def test_its_formulas_are_published_in_the_book(sheet):
    names = kinds.load(sheet.case.kind).formulas(sheet.case.structure)
    assert names and all("#formula-" in anchor(name) for name in names)


def test_every_part_of_its_sheet_can_be_displayed(sheet, monkeypatch):
    shown = []
    for module in ("spanbook.cases.sheet", "spanbook.page"):
        monkeypatch.setattr(f"{module}.publish_display_data", lambda data, *_: shown.append(data))
    before = plt.get_fignums()
    for part in ["heading", "inputs", "sketch", "results", "diagrams", "formulas", "assumptions"]:
        count = len(shown)
        getattr(sheet, part)()
        assert len(shown) > count
    assert sum("image/png" in data for data in shown) == 2
    assert plt.get_fignums() == before


def test_a_sweep_that_repeats_the_case_repeats_its_results(sheet, tmp_path):
    path = kinds.example(sheet.case.kind)
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    cells = {key: value for key, value in flattened(data) if key not in ("kind", "format")}
    with (tmp_path / "same.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([cells.keys(), cells.values()])
    sweep = Sweep(path, tmp_path / "same.csv")
    outcomes = sweep.run(lambda done, total: None)
    summary = sheet.solution.summary()
    for name in ("assumptions", "not_checked"):
        assert outcomes[0].limits[name] == " ".join(getattr(sheet.solution, name))
        del summary[name]
    del summary["kind"], summary["warnings"]
    assert outcomes[0].results == dict(flattened(summary)), outcomes[0].error
    header = next(csv.reader(io.StringIO(sweep.as_csv(outcomes))))
    assert len(set(header)) == len(header)
