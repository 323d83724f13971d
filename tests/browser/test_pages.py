"""Every page of the book, as a reader's browser shows it. Each page is loaded once."""

import io
import re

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

FOLD = """open => document.querySelectorAll("article details").forEach(e => e.open = open)"""

# axe takes time for every element. Glyphs hold nothing for it to judge, and neither do a table's
# later rows, or a block whose every element is like one that came before it.
THIN_OUT = """() => {
  const remove = which => document.querySelectorAll(which).forEach(e => e.remove());
  remove("mjx-container > * > *, #MJX-SVG-global-cache, tbody > tr:nth-child(n+4)");
  const seen = new Set();
  const repeated = ".cell_input, .verdict, .formula, .py, section > p";
  for (const block of document.querySelectorAll(repeated)) {
    if (block.parentElement.closest(repeated)) continue;
    const before = seen.size, place = block.parentElement.className + block.className;
    for (const e of [block, ...block.querySelectorAll("*")]) {
      const scrolls = e.scrollWidth > e.clientWidth + 1 && e.clientWidth > 0;
      const words = /\\w\\w/.test(e.textContent);
      seen.add([place, e.tagName, e.getAttribute("class"), e.tabIndex, scrolls, words].join());
    }
    if (seen.size === before) block.dataset.repeat = "";
  }
  remove("[data-repeat]");
}"""

AXE = """async options => (await axe.run({...options, resultTypes: ["violations"]})).violations
  .filter(v => ["serious", "critical"].includes(v.impact))
  .map(v => [v.id, v.nodes.length, v.nodes[0].html.slice(0, 200), v.nodes[0].failureSummary])"""


@pytest.fixture(scope="module", params=PAGES)
def page(request, reader):
    with reader.open(request.param, reduced_motion="reduce") as opened:
        yield opened


def view(page, size, theme):
    page.set_viewport_size(size)
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")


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
    view(page, DESKTOP, "dark")
    images = page.locator("article img")
    assert all(len(alt) > 15 for alt in images.evaluate_all("all => all.map(i => i.alt)"))
    # All of a page's figures are styled alike, so one that is shown stands for the rest.
    looks = "all => all.map(i => getComputedStyle(i)).map(s => s.filter + s.backgroundColor)"
    assert len(set(images.evaluate_all(looks))) <= 1
    if (shown := images.locator("visible=true")).count():
        grey = np.asarray(Image.open(io.BytesIO(shown.first.screenshot())).convert("L")) / 255
        ink, ground = np.percentile(grey[4:-4, 4:-4] ** 2.2, [0.3, 90])
        assert (ground + 0.05) / (ink + 0.05) >= 4.5


def test_does_not_scroll_sideways_on_a_phone(page):
    page.evaluate(FOLD, True)
    view(page, PHONE, "light")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    spill = "a => a.scrollWidth - a.clientWidth"
    assert page.locator("article").evaluate(spill) <= 1


def test_has_no_serious_accessibility_fault(page):
    """Comes last, because it thins the page out."""
    page.evaluate(FOLD, True)
    view(page, PHONE, "light")
    page.evaluate(THIN_OUT)
    page.evaluate(AXE_SCRIPT)
    assert not page.evaluate(AXE, {})
    view(page, DESKTOP, "dark")
    rules = ["color-contrast", "link-in-text-block", "link-name", "button-name"]
    assert not page.evaluate(AXE, {"runOnly": rules})
