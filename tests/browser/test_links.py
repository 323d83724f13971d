"""Links, anchors and downloads of the built site."""

import csv
import json
import re
from functools import cache
from html import unescape
from urllib.parse import unquote, urlsplit

import nbformat
import pytest

from spanbook import sources
from spanbook.audit import ledger
from spanbook.audit.publishing import FORMULA_MIME
from spanbook.site.execution import execute
from tests.browser.reader import PAGES
from tests.release import surface


@cache
def attributes(path, names):
    tags = re.findall(r"<[a-z][^<>]*>", path.read_text(encoding="utf-8"))
    return [unescape(v) for tag in tags for v in re.findall(rf'\s(?:{names})="([^"]*)"', tag)]


def code(notebook):
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


@pytest.mark.parametrize("name", PAGES)
def test_every_local_link_leads_somewhere(site, name):
    page, broken = site / f"{name}.html", []
    for link in attributes(page, "href|src"):
        address = urlsplit(link)
        if address.scheme:
            continue
        target = (page.parent / unquote(address.path)).resolve() if address.path else page
        inside = target.is_file() and target.resolve().is_relative_to(site.resolve())
        if not inside or (address.fragment and address.fragment not in attributes(target, "id")):
            broken.append(link)
    assert not broken


def test_anchors_exist_once_and_as_the_notebooks_spell_them(site, book):
    notebooks = [json.loads(path.read_text(encoding="utf-8")) for path in sources.chapters(book)]
    formulas = [each for notebook in notebooks for each in ledger.stored(notebook, FORMULA_MIME)]
    anchors = {each["anchor"] for each in [*ledger.collect(book), *formulas]}
    assert anchors
    for anchor in anchors:
        page, name = anchor.split("#")
        assert attributes(site / page, "id").count(name) == 1, anchor
    linked = attributes(site / "book/reference.html", "href")
    assert {f"../{each['anchor']}" for each in formulas} <= set(linked)


def test_ledger_downloads_hold_every_entry(site, book):
    entries = ledger.collect(book)
    assert json.loads((site / "ledger.json").read_text(encoding="utf-8")) == entries
    with open(site / "ledger.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    keys = ("paper", "item", "verdict", "anchor")
    assert [[row[k] for k in keys] for row in rows] == [[e[k] for k in keys] for e in entries]


@pytest.mark.parametrize("name", [name for name in PAGES if name.startswith("notebooks/")])
def test_chapter_downloads_with_its_code_and_without_myst(site, book, name):
    assert f"../_sources/{name}.ipynb" in attributes(site / f"{name}.html", "href")
    download = nbformat.read(site / f"_sources/{name}.ipynb", 4)
    nbformat.validate(download)
    assert code(download) == code(nbformat.read(book / f"{name}.ipynb", 4))
    prose = "\n".join(cell.source for cell in download.cells if cell.cell_type == "markdown")
    assert not re.findall(r"[`:]{3}\{.*|\{[a-z:]+\}`.*", prose)


def test_downloaded_chapter_runs_in_an_empty_folder(site, tmp_path):
    path = tmp_path / "downloaded.ipynb"
    path.write_bytes((site / "_sources/notebooks/primer.ipynb").read_bytes())
    assert list(ledger.stored(execute(path), "image/png"))


def test_released_addresses_still_lead_somewhere(site):
    released = json.loads((surface.DATA / "surface.json").read_text(encoding="utf-8"))["pages"]
    lost = {page: set(names) - surface.anchors(site / page) for page, names in released.items()}
    assert not {page: names for page, names in lost.items() if names}
