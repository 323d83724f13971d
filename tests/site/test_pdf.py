import shutil
import subprocess

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from spanbook import sources
from spanbook.cli import main
from spanbook.errors import SpanbookError
from spanbook.site.pdf import build_pdf, run_tex

needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ("xelatex", "latexmk", "pdftotext"))), reason="needs TeX and Poppler"
)

AWKWARD = """
import sympy as sp
from spanbook import page
from spanbook.audit import compare
from spanbook.audit.chapter import Chapter
from spanbook.audit.finding import Finding
from spanbook.explorer import Curve, Explorer, Panel, Readout, Slider

x, L = sp.symbols("x L")
wide = sp.expand((x + L) ** 14) / (x + 1)
page.equation("y", wide)
page.table(["Formula", "Words"], [[f"${sp.latex(wide)}$", "many words " * 20]] * 12)
Chapter("awkward").record(Finding("eq 1", "holds", compare.identity(wide, wide, "by eye")))
Explorer(
    "awkward",
    controls=[Slider(L, "Span", "m", 1, 9, step=1, value=7)],
    readouts=[Readout("twice", "Twice", 2 * L, "m")],
    panels=[Panel("Line", [Curve("line", (x, x), (x, 0, L))])],
).show(caption="The stand-in.", alt="A line.")
"""


def test_missing_tex_is_explained_before_any_work(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["build", "--pdf", "--out", str(tmp_path / "out")]) == 1
    assert "xelatex is not on the PATH" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_no_pdf_is_left_alone(tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine")
    assert main(["build", "--pdf", "--out", str(notes)]) == 2
    assert notes.read_text() == "mine"


def document(folder, body):
    start = r"\documentclass{article}\usepackage{fontspec}\begin{document}"
    (folder / "spanbook.tex").write_text(rf"{start}{body}\end{{document}}", encoding="utf-8")
    return folder


@needs_tex
@pytest.mark.parametrize(("body", "message"), [("a 梁", "lack 梁"), (r"\unheardof", "unheardof")])
def test_a_fault_in_tex_is_named(tmp_path, body, message):
    with pytest.raises(SpanbookError, match=message):
        run_tex(document(tmp_path, body))


@needs_tex
def test_an_overhang_is_reported(tmp_path, capsys):
    run_tex(document(tmp_path, r"\mbox{" + "wide " * 40 + "}"))
    assert "too wide" in capsys.readouterr().err


@needs_tex
def test_awkward_chapter_fits_the_page_with_its_solution_and_without_its_code(tmp_path, capsys):
    shutil.copytree(sources.ROOT / "book/_static", tmp_path / "book/_static")
    for name in ("_config.yml", "book/references.bib"):
        shutil.copyfile(sources.ROOT / name, tmp_path / name)
    (tmp_path / "book/index.md").write_text("# Front\n")
    toc = "format: jb-book\nroot: book/index\nchapters: [{file: notebooks/awkward}]\n"
    (tmp_path / "_toc.yml").write_text(toc)
    opening = (
        "```{exercise}\n:label: one\nAsk.\n```\n```{solution-start} one\n:class: dropdown\n```"
    )
    cells = [
        new_markdown_cell(f"# Awkward\n\n$$\n% given\na = b\n$$\n\n{opening}"),
        new_code_cell(AWKWARD, metadata={"tags": ["hide-input"]}),
        new_markdown_cell("```{solution-end}\n```"),
    ]
    (tmp_path / "notebooks").mkdir()
    nbformat.write(new_notebook(cells=cells), tmp_path / "notebooks/awkward.ipynb")

    pdf = build_pdf(tmp_path / "out", tmp_path)

    text = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8").stdout
    assert "too wide" not in capsys.readouterr().err
    for shown in ("Solution", "Equation (1)", "Twice: 14.0 m", "The stand-in."):
        assert shown in text
    assert "import" not in text
    assert text.index("The stand-in.") < text.rindex("The ledger") < text.index("Equation (1)")
    assert "(1.1)" in text and "(1.2)" not in text, "a solution's equations take no number"
