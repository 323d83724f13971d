import json
import os
import shutil

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

import spanbook
from spanbook.cases import kinds, links
from spanbook.cli import main

TITLE = 'Zoë\'s <b>"roof"</b> costs $5 or $6 \\(x\\) {{ 7*7 }} *a* </title> """'
PROJECT = 'Hall "2"; } </style>'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a {b} folder")
    text = kinds.example("grid").read_text().replace('"Roof over a hall"', json.dumps(TITLE))
    text = f'project = {json.dumps(PROJECT)}\nauthor = "An engineer"\n{text}'
    (folder / "roof.toml").write_text(text.replace("bays_x = 6", "bays_x = 2"), encoding="utf-16")
    (folder / "my book" / "notebooks").mkdir(parents=True)
    (folder / "my book" / "notebooks" / "grid.html").touch()
    (folder / "my book" / "index.html").touch()
    assert main(["report", str(folder / "roof.toml"), "--book", str(folder / "my book")]) == 0
    return folder


@pytest.fixture(scope="module")
def page(folder):
    return BeautifulSoup((folder / "roof.html").read_text(encoding="utf-8"), "html.parser")


def test_the_sheet_has_every_part(folder, page):
    headings = [heading.text for heading in page.select("h2")]
    assert headings == ["Inputs", "Sketch", "Results", "Diagrams", "Calculation", "Assumptions"]
    solution = spanbook.solve(folder / "roof.toml")
    deflection = solution.summary()["discrete"]["max_deflection"]
    for text in ("653100 cm^4", f"{deflection * 1e3:.4g} mm", spanbook.__version__):
        assert text in page.main.text
    assert solution.warnings[0] in page.select_one(".warning").text


def test_it_is_self_contained_and_links_only_to_derivations(page):
    assert [(e["src"][:5], bool(e["alt"])) for e in page.select("[src]")] == [("data:", True)] * 2
    targets = {link["href"].partition("#formula")[0] for link in page.select("[href]")}
    assert targets == {"my%20book/notebooks/grid.html"}


def test_the_title_stays_text(page):
    assert page.h1.text == page.title.text == TITLE
    block = [cell.text.strip() for cell in page.select(".block td:first-child")]
    assert block == [f"Project {PROJECT}", "Author An engineer", "Checker"]


def test_the_notebook_was_executed_and_holds_the_case(folder):
    notebook = nbformat.read(folder / "roof.ipynb", as_version=4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    assert {output.output_type for cell in code for output in cell.outputs} == {"display_data"}
    parameters = {}
    exec(code[1].source, parameters)
    assert parameters["case_text"] == (folder / "roof.toml").read_text(encoding="utf-16")


def test_the_maths_is_typeset_offline(folder):
    if not (chromium := shutil.which("chromium")):
        assert not os.environ.get("SPANBOOK_REQUIRE_BROWSER"), "Chromium is missing"
        pytest.skip("Chromium is missing")
    with sync_playwright() as playwright:
        options = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=chromium, args=options)
        tab, faults = browser.new_page(offline=True), []
        tab.on("console", lambda message: faults.append(message.text))
        tab.goto((folder / "roof.html").as_uri())
        tab.wait_for_selector("mjx-container svg")
        assert tab.locator("[data-mml-node=merror]").count() == 0 and not faults
        assert tab.inner_text("h1") == TITLE and "$" not in tab.inner_text(".working")
        margins = tab.evaluate(
            "[...document.styleSheets[0].cssRules].find(r => r instanceof CSSPageRule).cssText"
        )
        assert "counter(pages)" in margins and "</style> · Zoë" in margins
        tab.emulate_media(media="print")
        tab.set_viewport_size({"width": 672, "height": 900})  # A4, within its margins.
        assert tab.evaluate("document.documentElement.scrollWidth") <= 672


@pytest.mark.parametrize("existing", ["r.html", "r.ipynb"])
def test_neither_output_is_replaced_unasked(tmp_path, capsys, existing):
    (tmp_path / existing).write_text("mine")
    assert main(["report", str(kinds.example("grid")), "-o", str(tmp_path / "r.html")]) == 2
    assert f"{existing} exists" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_mechanism_is_refused_and_nothing_is_written(tmp_path, capsys):
    (tmp_path / "b.toml").write_text(
        'kind="beam"\nlength="4 m"\nE="1 GPa"\nI="1 m4"\nends=["pinned","free"]\n'
        'loads=[{intensity="1 kN/m"}]'
    )
    assert main(["report", str(tmp_path / "b.toml")]) == 2
    assert "mechanism" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["b.toml"]


def test_where_the_links_point(tmp_path, monkeypatch):
    page = tmp_path / "sheets" / "r.html"
    monkeypatch.setattr(links.Project, "site", tmp_path / "site")
    assert links.book_prefix(None, page) == links.SERVED
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "index.html").touch()
    assert links.book_prefix(None, page) == "../site/"
    assert links.book_prefix(None, page, ["grid"]) == links.SERVED
    address = "https://books.example/a <b>/index.html"
    assert links.book_prefix(address, page) == "https://books.example/a%20%3Cb%3E/"
    with pytest.raises(spanbook.InputError, match="--book"):
        links.book_prefix(str(tmp_path), page)
