"""What a chapter shows and stores, in a project of its own."""

import matplotlib.pyplot as plt
import nbformat
import pytest
import sympy as sp

from spanbook import page
from spanbook.audit import compare, ledger, publishing
from spanbook.audit.causes import by_cause
from spanbook.audit.chapter import Chapter
from spanbook.audit.finding import Cause, Defence, Finding
from spanbook.audit.papers import papers
from spanbook.errors import InputError
from spanbook.project import Project

SAME, DIFFERENT = compare.number("1.2", 1.24, "m"), compare.number("1.2", 1.26, "m")
CAUSE = Cause("One slip", "It carries\n on.", erratum="For 1.2 read 1.3.")
x, y = sp.symbols("x y")


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "pyproject.toml").write_text("[tool.spanbook]\n")
    (tmp_path / "notebooks/papers").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "notebooks")
    return tmp_path


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(page, "publish_display_data", lambda *parts: outputs.append(parts))
    return outputs


def write_notebook(root, name, *entries, ran=1):
    data = {ledger.LEDGER_MIME: {"entries": list(entries)}}
    cell = nbformat.v4.new_code_cell(
        "record()", execution_count=ran, outputs=[nbformat.v4.new_output("display_data", data)]
    )
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), root / f"notebooks/{name}.ipynb")


def test_an_entry_holds_all_its_evidence_and_the_page_shows_it(root, shown):
    claim = compare.claim(
        "It rises.", "It falls.", test=lambda v: v > 0, case=-1, control=("a rise", 1), method="m"
    )
    defence = Defence("They rounded.", DIFFERENT, "Not enough.")
    evidence = dict(check=SAME, cell="B 2", impact="Heavier.", cause=CAUSE, defence=defence)
    Chapter("own", paper="theirs").record(Finding("table 1", "disputed", claim, "Why.", **evidence))
    ((data, metadata),) = shown
    assert data[ledger.LEDGER_MIME]["entries"] == [
        {
            "paper": "theirs",
            "item": "table 1",
            "cell": "B 2",
            "verdict": "disputed",
            "printed": "It rises.",
            "computed": "It falls.",
            "agrees": False,
            "method": "m",
            "paraphrase": True,
            "control": "the same test passes on a rise",
            "note": "Why.",
            "check": "printed rounding",
            "impact": "Heavier.",
            "defence": "They rounded. *Our reply:* Not enough.",
            "cause": "One slip",
            "explanation": "It carries on.",
            "erratum": "For 1.2 read 1.3.",
            "anchor": "notebooks/own.html#theirs-table-1-b-2",
        }
    ]
    assert data["text/markdown"] == (
        "**Table 1, B 2 — disputed.** Why. Confirmed: printed rounding. Control: the same test "
        "passes on a rise. *A defence, on the authors' behalf:* They rounded. *Our reply:* "
        "Not enough. *Cause:* One slip."
        "\n\n*The paper, in our words:* It rises.\n\n*Computed:* It falls."
    )
    assert metadata["spanbook"]["classes"] == ["verdict", "verdict-disputed", "ledger", "for-audit"]


@pytest.mark.parametrize(
    ("finding", "text"),
    [
        (
            Finding("eq 1", "holds", compare.identity(x, x)),
            "holds.** Identical to the derived form.",
        ),
        (Finding("eq 1", "holds", compare.identity(x, x), "So."), "holds.** So."),
        (Finding("eq 1", "holds", SAME), "holds.**\n\n*Printed:* 1.2 m\n\n*Computed:* 1.24 m"),
        (Finding("eq 1", "definition", compare.given("a", "b")), "*Printed:* a\n\n*Here:* b"),
        (
            Finding("eq 1", "underdetermined", SAME, "So.", unknowns=["E", "I"]),
            "So. Not given: E, I.\n\n*Printed:* 1.2 m\n\n*Computed:* 1.24 m",
        ),
    ],
)
def test_a_verdict_reads_as_its_kind(root, shown, finding, text):
    Chapter("own").record(finding)
    assert shown[0][0]["text/markdown"].endswith(text)


def test_folded_cells_are_counted_and_share_their_notes(root, shown):
    rough = compare.paraphrased(compare.number("1.2", 1.3, within=compare.ROUGH_FIGURE))
    slip = dict(note="Swapped.", check=SAME, cause=CAUSE)
    cells = [
        Finding("table 1", "misprint", DIFFERENT, cell="a", **slip),
        Finding("table 1", "holds", SAME, cell="b"),
        Finding("table 1", "misprint", DIFFERENT, cell="c", **slip),
        Finding("table 1", "holds", rough),
    ]
    Chapter("own").record_folded("Table 1", cells)
    ((data, metadata),) = shown
    assert metadata["spanbook"]["fold"] == "Table 1 (2 holds, 2 misprint)"
    assert data["text/markdown"].splitlines()[2:] == [
        "| a | 1.2 m | 1.26 m | misprint | 1 |",
        "| b | 1.2 m | 1.24 m | holds |  |",
        "| c | 1.2 m | 1.26 m | misprint | 1 |",
        "| table 1 | *In our words:* 1.2 | 1.3 | holds | 2 |",
        "",
        "1. Swapped. Reading checked: printed rounding. *Cause:* One slip.",
        "2. Compared within 10%, as it is given as a rough figure.",
    ]


@pytest.mark.parametrize(
    ("numbers", "options", "origin"),
    [
        ([2], {}, "*Redrawn from the text that describes the paper's Figure 2.*"),
        ([2, 3, 5], {"invented": True}, "and not the paper's Figures 2, 3 and 5.*"),
    ],
)
def test_a_stand_in_says_whose_it_is(root, shown, numbers, options, origin):
    figure = plt.figure(figsize=(1, 1))
    Chapter("own").redraw(figure, *numbers, caption="A beam.", alt="A line.", check=SAME, **options)
    assert shown[0][1]["spanbook"]["caption"].endswith(origin)
    entries = shown[-1][0][ledger.LEDGER_MIME]["entries"]
    assert [(e["item"], e["verdict"]) for e in entries] == [
        (f"figure {number}", "illegible") for number in numbers
    ]


def test_a_formula_is_compared_with_the_projects_own_package(root, shown, monkeypatch):
    def publish(expression):
        Chapter("own").publish("f", expression, dict(a=x), doc="Twice.", symbol=y, equation="3")

    with pytest.raises(publishing.StaleFormula, match="^formulas.own.f does not match"):
        publish(2 * x)
    with monkeypatch.context() as deriving:
        deriving.setenv(publishing.DERIVING, "1")
        publish(2 * x)
    published = shown[0][0][publishing.FORMULA_MIME]
    assert published["latex"] == "y = 2 x" and "equation (3)" in published["source"]
    (root / "notebooks/formulas").mkdir()
    publishing.module_path("own").write_text(
        publishing.module_source("own", [published["source"]]), "utf-8"
    )
    publish(2 * x)
    with pytest.raises(publishing.StaleFormula):
        publish(3 * x)
    with pytest.raises(ValueError, match="no argument for"):
        publish(x * y)


def test_printed_values_and_numbered_items_come_from_the_data_file(root):
    text = 'equations = ["2.1", "A"]\ntables = 2\n[printed]\nsag = "4.30"\n'
    (root / "notebooks/papers/own.toml").write_text(text, encoding="utf-8-sig")
    assert Chapter("own").printed == {"sag": "4.30"}
    assert papers(root)["own"].items == ("eq 2.1", "eq A", "table 1", "table 2")
    with pytest.raises(InputError, match="no notebooks/papers/other.toml"):
        _ = Chapter("other").printed


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("subjet = 'a'", "no key subjet"),
        ("subject = 3", "subject must be text"),
        ("printed = 3", r"\[printed\] table"),
        ("tables = -1", "tables must be a count"),
        ("tables = 10001", "tables must be a count"),
        ("equations = [2.10]", "equations must be a count"),
        ("subject = ", "not valid TOML"),
    ],
)
def test_a_faulty_data_file_is_named(root, text, cause):
    (root / "notebooks/papers/own.toml").write_text(text)
    with pytest.raises(InputError, match=f"own.toml.*{cause}"):
        papers(root)


def test_the_project_is_the_one_around_the_folder_or_else_spanbook(root):
    assert Project.current() == Project(root)
    (root / "pyproject.toml").write_text("[tool.spanbook]\nstrikt = true\n")
    with pytest.raises(InputError, match="strikt"):
        Project.current()
    (root / "pyproject.toml").write_text("[tool.other\n")
    assert Project.current() == Project.spanbook()


@pytest.mark.filterwarnings("error")
def test_entries_are_collected_by_paper_in_reading_order(root):
    (root / "_toc.yml").write_text("# notebooks/a\n- file: notebooks/c\n- file: notebooks/b\n")
    for name, paper in (("a", "late"), ("b", "early"), ("c", "late")):
        write_notebook(root, name, {"paper": paper, "item": name})
    assert [entry["item"] for entry in ledger.collect(str(root))] == ["c", "a", "b"]
    assert ledger.collect() == ledger.collect(root)


def test_nothing_is_never_collected_in_silence(root):
    with pytest.warns(UserWarning, match="no notebook in .*top folder"):
        assert ledger.collect(root / "notebooks") == []
    write_notebook(root, "fresh", ran=None)
    with pytest.warns(UserWarning, match="fresh.ipynb has not been run"):
        ledger.collect(root)
    for text in ("{", "[]", "{}"):
        (root / "notebooks/fresh.ipynb").write_text(text)
        with pytest.raises(InputError, match="fresh.ipynb is not a notebook"):
            ledger.collect(root)


def test_a_cause_is_one_finding_however_many_entries_it_reaches():
    slip = {"paper": "p", "verdict": "disputed", "cause": "One slip"}
    entries = [
        *({**slip, "item": "table 1", "cell": cell} for cell in "ab"),
        {**slip, "item": "eq 1", "verdict": "misprint"},
        {**slip, "item": "table 2"},
        {"paper": "p", "item": "claim so", "verdict": "disputed"},
        {"paper": "p", "item": "eq 2", "verdict": "holds"},
    ]
    assert [(g.title, g.reach, g.verdicts) for g in by_cause(entries)["p"]] == [
        ("One slip", "2 table cells, 1 equation and 1 table", ["misprint", "disputed"]),
        ("Claim: so", "1 statement", ["disputed"]),
    ]


def test_a_generated_module_runs_by_itself():
    sources = [
        publishing.function_source("pair", (sp.Max(x, 1), sp.gamma(x) + sp.pi), dict(a=x), "Two."),
        publishing.function_source("one", (x + 1) ** 2 + sp.sin(x + 1), dict(a=x), "One."),
    ]
    text, module = publishing.module_source("own", sources), {}
    exec(text, module)
    assert module["pair"](4.0) == pytest.approx((4, 6 + float(sp.pi)))
    assert module["one"](-1.0) == 0
    assert "import functools\n\nimport numpy\nimport scipy\n" in text
    assert "def pair(a: Real) -> tuple[Real, Real]:" in text and "def one(a: Real) -> Real:" in text


def test_a_long_formula_is_summarised_for_reports(root, shown, monkeypatch):
    monkeypatch.setenv(publishing.DERIVING, "1")
    for options in ({}, {"summary": sp.Eq(y, x)}):
        Chapter("own").publish("f", 2 * x, dict(a=x), doc="Twice.", **options)
    assert [data[publishing.FORMULA_MIME].get("latex") for data, _ in shown] == [None, "y = x"]
