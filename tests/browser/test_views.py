"""The Read, Code and Audit switch."""

import pytest
from playwright.sync_api import expect

from spanbook.audit import ledger
from tests.browser.reader import Reader

CHAPTER = "notebooks/chain"
PARTS = {
    "code": ".cell_input pre",
    "stub": "details.hide > summary",
    "verdict": ".verdict",
    "library name": ".formula code",
    "assertion": ".cell_input span.k:text-is('assert')",
}


def showing(page):
    return {
        part for part, found in PARTS.items() if page.locator(f"{found} >> visible=true").count()
    }


@pytest.fixture
def visitor(browser, address):
    reader = Reader(browser, address)
    yield reader
    reader.page.close()


def test_each_view_adds_its_parts_and_is_remembered(visitor):
    page = visitor.open(CHAPTER, maths=False)
    assert showing(page) == set()
    page.get_by_role("radio", name="Read").focus()
    page.keyboard.press("ArrowRight")
    assert showing(page) == {"code", "stub"}
    page.get_by_role("radio", name="Audit").click()
    assert showing(page) == set(PARTS)
    page = visitor.open("notebooks/primer", maths=False)
    expect(page.get_by_role("radio", name="Audit")).to_be_checked()


def test_a_link_to_a_verdict_opens_the_audit_view_for_that_visit(visitor, book):
    anchor = next(e["anchor"] for e in ledger.collect(book) if e["anchor"].startswith(CHAPTER))
    page = visitor.open("book/index", maths=False)
    page.goto(visitor.address + anchor)
    expect(page.locator(":target")).to_be_in_viewport(timeout=60_000)
    assert showing(visitor.open("notebooks/primer", maths=False)) == set()


def test_without_scripts_everything_shows_but_the_switch(browser, address):
    page = Reader(browser, address, java_script_enabled=False).page
    page.goto(f"{address}{CHAPTER}.html")
    assert showing(page) == set(PARTS)
    expect(page.locator(".view-switch")).to_be_hidden()


def test_a_notebook_without_views_shows_its_code_and_no_switch(visitor):
    page = visitor.open("notebooks/auditing", maths=False)
    assert {"code", "verdict", "assertion"} <= showing(page)
    assert page.locator(".view-switch").count() == 0
