"""Every page of the book, as a reader's browser shows it. Each page is loaded once."""

import io
import re
import socket

import numpy as np
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from PIL import Image

from tests.browser.reader import DESKTOP, PAGES, PHONE

# Text outside code that still looks like LaTeX, MyST or a Python object.
UNRENDERED = re.compile(r"\\[a-zA-Z]{2,}|\\[(\[]|\$|\{[a-z:-]+\}`|```|\*\*\w|<[\w.]+ (object|size)")

PROSE = """() => {
  const article = document.querySelector("article").cloneNode(true);
  article.querySelectorAll("pre, code, script, .sig, mjx-container").forEach(e => e.remove());
  return article.textContent;
}"""

# An unknown macro is no error to MathJax, which draws its name in red.
MATHS_ERRORS = """() => [...document.querySelectorAll("[data-mjx-error], mtext[mathcolor=red]")]
  .map(e => e.dataset.mjxError ?? e.textContent)"""

CUT_OFF = """() => [...document.querySelectorAll("article :is(div.math, div.math > *, .math.wide)")]
  .filter(e => e.clientWidth && e.scrollWidth > e.clientWidth + 2)
  .map(e => e.closest("section").id + ": " + e.textContent.slice(0, 60))"""

# axe takes milliseconds for each element, and a chapter has 20,000. So remove each paragraph, row,
# token or cell whose every element has the look and the attributes of one that came before it.
THIN_OUT = r"""() => {
  const remove = which => document.querySelectorAll(which).forEach(e => e.remove());
  remove("mjx-container > * > *, #MJX-SVG-global-cache, .explorer svg > *");
  remove(".sd-dropdown tbody > tr:nth-child(n+4)");  // The rows of a folded ledger are all alike.
  const look = e => {
    const {color, backgroundColor} = getComputedStyle(e);
    const scrolls = e.clientWidth > 0 && e.scrollWidth > e.clientWidth + 1;
    const ground = e.parentElement.closest(".verdict, .admonition, details, tr")?.className;
    const named = /\w\w/.test(e.textContent || e.alt || "");
    const attributes = e.getAttributeNames().filter(name => name !== "id");
    return [e.tagName, attributes, color, backgroundColor, ground, scrolls, named].join();
  };
  const seen = new Set(), repeats = [];
  const isNew = e => {
    let fresh = seen.size < seen.add(look(e)).size;
    for (const child of e.children) fresh = isNew(child) || fresh;
    if (!fresh && e.matches(REPEATED)) repeats.push(e);
    return fresh;
  };
  const REPEATED = `p, li, pre > span, .sig > *, tbody > tr, dl.py, .cell, .cell_output > *,
    div.math, .admonition, section`;
  isNew(document.body);
  // What stays must keep its text: a heading cell, a link or a summary is judged by it.
  repeats.filter(e => !e.matches("p:only-child")).forEach(e => e.remove());
}"""

AXE = """async options => (await axe.run({...options, resultTypes: ["violations"]})).violations
  .filter(v => ["serious", "critical"].includes(v.impact))
  .map(v => [v.id, v.nodes.length, v.nodes[0].html.slice(0, 200), v.nodes[0].failureSummary])"""


@pytest.fixture(scope="module", params=PAGES)
def page(request, reader):
    page = reader.open(request.param, size=PHONE, theme="dark")
    # The Audit view holds all that the others do. The choice is not stored, as a click's would be.
    page.evaluate("document.documentElement.dataset.view = 'audit'")
    page.evaluate("document.dispatchEvent(new Event('spanbook:changed'))")
    return page


def open_folds(page):
    page.evaluate("document.querySelectorAll('article details').forEach(e => e.open = true)")
    for _ in ("toggle events", "the refitting that they ask for"):
        page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")


def serious_faults(page):
    """What axe finds in the dark theme, and of its colour rules in the light one."""
    open_folds(page)
    assert page.evaluate("document.getAnimations().length") == 0, "axe would read faded colours"
    page.evaluate(THIN_OUT)
    page.evaluate(AXE_SCRIPT)
    dark = page.evaluate(AXE, {})
    page.evaluate("document.documentElement.dataset.theme = 'light'")
    return dark + page.evaluate(AXE, {"runOnly": ["color-contrast", "link-in-text-block"]})


def test_loads_whole_and_from_this_host_alone(page):
    assert not page.faults
    images = page.evaluate("[...document.images].map(i => [i.src, i.naturalWidth])")
    assert not [source for source, width in images if not width]


def test_maths_and_markup_are_rendered(page):
    assert not page.evaluate(MATHS_ERRORS)
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    prose = page.evaluate(PROSE)
    assert not [prose[max(0, m.start() - 40) : m.end() + 40] for m in UNRENDERED.finditer(prose)]


def test_figures_are_described_and_legible_in_the_dark(page):
    assert page.locator("html").get_attribute("data-theme") == "dark"
    images = page.locator("article img")
    assert all(len(alt) > 15 for alt in images.evaluate_all("all => all.map(i => i.alt)"))
    # All of a page's figures are styled alike, so one that is shown stands for the rest.
    looks = "all => all.map(i => getComputedStyle(i)).map(s => s.filter + s.backgroundColor)"
    assert len(set(images.evaluate_all(looks))) <= 1
    if (shown := images.locator("visible=true")).count():
        grey = np.asarray(Image.open(io.BytesIO(shown.first.screenshot())).convert("L")) / 255
        ink, ground = np.percentile(grey[4:-4, 4:-4] ** 2.2, [0.3, 90])
        assert (ground + 0.05) / (ink + 0.05) >= 4.5


def test_no_equation_is_cut_off_at_desktop_width(page):
    page.set_viewport_size(DESKTOP)
    open_folds(page)
    cut = page.evaluate(CUT_OFF)
    page.set_viewport_size(PHONE)
    assert not cut


def test_does_not_scroll_sideways_on_a_phone(page):
    open_folds(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    spill = "a => a.scrollWidth - a.clientWidth"
    assert page.locator("article").evaluate(spill) <= 1


def test_has_no_serious_accessibility_fault(page):
    """Comes last, because it thins the page out."""
    assert not serious_faults(page)


def test_sidebars_of_a_wide_screen_have_no_serious_accessibility_fault(reader):
    assert not serious_faults(reader.open("notebooks/primer", theme="dark"))


def test_these_checks_notice_planted_faults(reader):
    page = reader.open("notebooks/auditing")
    with socket.create_server(("127.0.0.1", 0)) as elsewhere:
        planted = rf"""<p class="math">\(\unheardof\) \(x^1^2\)</p>
            <p style="color: #eee">Pale words and $x$</p>
            <img src="http://127.0.0.1:{elsewhere.getsockname()[1]}/picture.png">"""
        with page.expect_event("requestfailed"):
            page.locator("article").evaluate(
                "(a, html) => { a.insertAdjacentHTML('beforeend', html); MathJax.typeset(); }",
                planted,
            )
    assert "another host" in page.faults[0]
    errors = " ".join(page.evaluate(MATHS_ERRORS))
    assert "unheardof" in errors and "Double exponent" in errors
    assert UNRENDERED.search(page.evaluate(PROSE))
    assert {fault[0] for fault in serious_faults(page)} == {"color-contrast", "image-alt"}
