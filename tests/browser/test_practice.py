"""Answering questions and checking a derivation. Python is costly, so each page starts it once."""

import json
import os
import re

import pytest
from playwright.sync_api import expect

from tests.browser.reader import PHONE, Reader
from tests.browser.test_pages import serious_faults

PATIENCE = 120_000
MARKUP = [
    r"x_{\href{javascript:alert(1)}{y}}",
    r"\style{position:fixed}{x} \class{planted}{x} \cssId{planted}{x}",
    r"\require{html} \href{planted.html}{x}",
    r'\mmlToken{mi}[href="planted.html" class="planted"]{x}',
    r"\def\frac{planted} x",
    r'\text{<img src=planted class="planted">}',
]
PLANTED = """root => root.querySelectorAll(
  "a, img, script, .planted, #planted, [style*=fixed], [href]:not(use)").length"""


@pytest.fixture(scope="module")
def visitor(browser, address, site):
    if not list(site.glob("_static/python-*/")):
        stop = pytest.fail if os.environ.get("SPANBOOK_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("the site was built without its Python runtime")
    return Reader(browser, address)


def question(page, label):
    return page.locator(f".question:has([data-question*='\"{label}\"'])")


def answer(block, text, reply):
    block.get_by_role("textbox").fill(text)
    block.page.keyboard.press("Enter")
    expect(block.locator(".answer-feedback")).to_contain_text(reply, timeout=PATIENCE)


def fits_a_phone(page):
    return page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_reader_practises_by_keyboard_on_a_phone(visitor):
    page = visitor.open("notebooks/primer", size=PHONE, theme="dark")
    joist, slope = question(page, "primer-joist"), question(page, "primer-slope")
    assert not page.workers

    # A load that never ends can be stopped, and the next one starts afresh.
    page.context.route("**/packages.zip", lambda route: None)
    page.context.route("**/pyodide.asm.wasm", lambda route: None)
    joist.get_by_role("textbox").press_sequentially("1")
    expect(joist.get_by_role("progressbar")).to_be_visible(timeout=PATIENCE)
    expect(joist).to_contain_text("Loading Python")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(joist.locator(".answer-feedback")).to_have_text("Stopped.")
    expect(joist.get_by_role("textbox")).to_be_focused()
    for held in ("**/packages.zip", "**/pyodide.asm.wasm"):
        page.context.unroute(held)

    answer(joist, "10 m", "prefixes")
    answer(joist, "71.1 mm", "the depth that is cubed")
    expect(joist.get_by_role("button", name="Show the answer")).to_be_hidden()
    answer(joist, "13.7 mm", "hint")
    expect(joist.get_by_role("button", name="Show the answer")).to_be_visible()
    answer(joist, "0.394 in", "Right")

    slope.get_by_role("textbox").fill("qL^3/24EI")
    expect(slope.locator(".answer-preview mfrac")).to_have_text("qL324EI", timeout=PATIENCE)
    for text in MARKUP:
        answer(slope, text, re.compile("cannot be marked|has no"))
        assert slope.locator(".answer-preview, .answer-feedback").evaluate_all(
            f"all => all.map({PLANTED})"
        ) == [0, 0]
    answer(slope, r"\frac{q L^3}{24 E I}", "Right")

    joist.get_by_role("button", name="New numbers").press("Enter")
    expect(joist).to_contain_text("These are new numbers", timeout=PATIENCE)

    def stated():
        numbers = joist.locator("[class*=given-] mn:first-of-type").all_text_contents()
        return [float(number) for number in numbers]

    L, b, h, q, E = drawn = stated()
    assert drawn != [4, 75, 200, 1.5, 10]
    answer(joist, f"{5 * q * (1e3 * L) ** 4 / (384 * 1e3 * E * b * h**3 / 12)} mm", "Right")
    joist.get_by_role("button", name="Show the answer").press("Enter")
    expect(joist).to_contain_text("The answer is", timeout=PATIENCE)
    assert fits_a_phone(page) and not page.faults

    visitor.open("notebooks/primer", size=PHONE, theme="dark")
    expect(joist.locator(".answer-tally")).to_contain_text("2 of ")
    expect(slope.locator(".answer-feedback")).to_contain_text("Right")
    assert stated() == drawn and not page.workers
    joist.get_by_role("button", name="Start again").press("Enter")
    assert stated() == [4, 75, 200, 1.5, 10]
    assert not serious_faults(page)


def test_a_pasted_derivation_is_marked_and_a_slow_one_can_be_stopped(visitor):
    page = visitor.open("book/check", size=PHONE, theme="dark")
    box, steps, tally = (
        page.locator("textarea"),
        page.locator(".steps"),
        page.locator(".step-tally"),
    )

    def check(text):
        box.fill(text)
        box.press("Control+Enter")
        expect(tally).to_contain_text("step", timeout=PATIENCE)
        return steps.locator("li").evaluate_all("all => all.map(row => row.dataset.verdict)")

    assert check(box.input_value()) == ["definition", "definition", "holds", "fails", "holds"]
    assert steps.locator("[data-verdict=fails] mjx-container").count() > 1  # With its repair.
    steps.get_by_role("button", name="Line 4").press("Enter")
    assert "64" in box.evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)")

    assert check("\n\n".join(f"$$y = {text}$$" for text in MARKUP))
    assert steps.evaluate(PLANTED) == 0
    # The typesetter is safe by itself, whatever Python lets through.
    for text in MARKUP:
        assert page.evaluate(f"() => ({PLANTED})(spanbookTypeset.maths({json.dumps(text)}))") == 0
    assert page.evaluate(r"spanbookTypeset.maths('\\frac12').querySelector('mfrac') !== null")

    box.fill("".join(f"$$(a + b)^{{{n}}} = (b + a)^{{{n}}} + a - b$$\n" for n in range(2, 300)))
    box.press("Control+Enter")
    expect(steps.locator("li").first).to_be_visible(timeout=PATIENCE)
    page.get_by_role("button", name="Stop").press("Enter")
    expect(tally).to_have_text("Stopped. Only the steps below were checked.")
    assert fits_a_phone(page) and not page.faults
    assert not serious_faults(page)


def test_a_runtime_that_cannot_be_loaded_is_reported(visitor):
    page = visitor.open("book/check")
    page.context.route("**/pyodide.asm.wasm", lambda route: route.fulfill(status=404))
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator(".step-tally")).to_contain_text("could not be loaded", timeout=PATIENCE)
    page.context.unroute("**/pyodide.asm.wasm")


def test_without_scripts_a_question_is_text_with_a_folded_hint(browser, address):
    page = Reader(browser, address, java_script_enabled=False).page
    page.goto(f"{address}notebooks/primer.html")
    joist = question(page, "primer-joist")
    expect(joist).to_contain_text("How far does its middle sag?")
    expect(joist.locator("details p")).to_be_hidden()
    assert joist.locator("input, button").count() == 0
