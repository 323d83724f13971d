"""Working the explorer, the audit's table and the theme as a reader would."""

from importlib.resources import files

import numpy as np
import pytest
from playwright.sync_api import expect

from spanbook.audit import ledger
from spanbook.explorer.markup import markup
from tests.browser.reader import PHONE, ExplorerOnPage, Reader
from tests.explorer.expressions import EXPRESSIONS, POINTS, every_function, exact


def test_explorer_follows_the_keyboard_and_resets(reader):
    page = reader.open("notebooks/primer", maths=False)
    explorer = ExplorerOnPage(page, "primer")
    start, before = explorer.values(), explorer.state()
    shown = explorer.root.locator("dd").first.inner_text()
    page.get_by_label("Prop stiffness").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert explorer.values() == start | {"L": start["L"] + 0.5}
    assert explorer.state()["w"][0, -1, 0] == pytest.approx(start["L"] + 0.5)
    assert explorer.state()["sag"] > before["sag"]
    explorer.root.get_by_role("button", name="Reset").press("Enter")
    expect(explorer.root.locator("dd").first).to_have_text(shown)
    np.testing.assert_array_equal(explorer.state()["w"], before["w"])


def test_explorer_and_menu_follow_a_finger(browser, address):
    phone = Reader(browser, address, has_touch=True, is_mobile=True)
    page = phone.open("notebooks/primer", size=PHONE, maths=False)
    explorer = ExplorerOnPage(page, "primer")
    before = explorer.state()
    slider = page.get_by_label("Prop stiffness")
    box = slider.bounding_box()
    assert box["height"] >= 24
    slider.tap(position={"x": 0.9 * box["width"], "y": box["height"] / 2})
    assert explorer.values()["kappa"] > 10
    assert explorer.state()["sag"] < before["sag"] / 4

    page.locator(".primary-toggle:visible").tap()
    expect(page.locator(".bd-docs-nav a").first).to_be_in_viewport()


def test_stand_in_shows_without_scripts(browser, address):
    page = Reader(browser, address, java_script_enabled=False).page
    page.goto(f"{address}notebooks/primer.html")
    expect(page.locator(".cell_output:has(#explorer-primer) img")).to_be_visible()


def test_audit_table_filters_and_pages_through_every_entry(reader, book):
    entries = ledger.collect(book)
    page = reader.open("book/audit", maths=False)
    table = page.locator("#ledger")
    status = table.get_by_role("status")
    assert status.inner_text().endswith(f" of {len(entries)}")
    for paper in {entry["paper"] for entry in entries}:
        for verdict in ("misprint", "disputed"):
            table.locator("[name=paper]").select_option(paper)
            table.locator("[name=verdict]").select_option(verdict)
            wanted = [e for e in entries if (e["paper"], e["verdict"]) == (paper, verdict)]
            assert _links_on_all_pages(table) == [f"../{e['anchor']}" for e in wanted]
    table.locator("[name=words]").fill("<b>nothing says this")
    assert status.inner_text() == "No entry matches"
    assert not page.faults


def test_audit_table_typesets_the_entries_that_a_filter_brings(reader):
    table = reader.open("book/audit").locator("#ledger")
    table.locator("[name=verdict]").select_option("misprint")
    assert table.locator(".math svg").count() > 0
    assert table.locator("[data-mjx-error], .math:not(:has(svg))").count() == 0


def _links_on_all_pages(table):
    return table.evaluate("""root => {
      const links = [], next = root.querySelector("[data-step='1']");
      for (;; next.click()) {
        for (const a of root.querySelectorAll("td > a")) links.push(a.getAttribute("href"));
        if (next.disabled) return links;
      }
    }""")


def test_scorecard_leads_to_its_entries_and_an_entry_to_its_open_cell(reader):
    page = reader.open("book/audit", maths=False)
    count = page.locator(".scorecard a[href*='kind=cells&verdict=holds']").first
    number = count.inner_text()
    count.click()
    expect(page.locator("#ledger [role=status]")).to_contain_text(f" of {number}")
    page.locator("#ledger td a").first.click()
    cell = page.locator(":target table, :target.verdict").first
    expect(cell).to_be_in_viewport(timeout=60_000)


def test_search_finds_a_chapter(reader):
    page = reader.open("search", maths=False)
    page.goto(f"{page.url}?q=reciprocity")
    expect(page.locator("#search-results a[href*=primer]").first).to_be_visible(timeout=60_000)
    assert not page.faults


def test_generated_javascript_agrees_with_sympy_on_every_function(browser):
    script = (files("spanbook.site") / "static/explorer.js").read_text(encoding="utf-8")
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(f"<script>{script}</script>{markup(every_function().describe())}")
        page.faults = []
        explorer = ExplorerOnPage(page, "functions")
        for point in POINTS:
            explorer.set(point)
            expected = {name: exact(name, point) for name in EXPRESSIONS}
            assert explorer.state() == pytest.approx(expected, rel=1e-11)
