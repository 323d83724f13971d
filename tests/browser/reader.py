"""Opening the book's pages, and reading and moving an explorer."""

import json
import os
from pathlib import Path

import numpy as np
from sphinx_external_toc.parsing import parse_toc_yaml

from spanbook import sources

# A site given in SPANBOOK_SITE stands in _build/html, under its own table of contents.
_BOOK = Path(given).parents[1] if (given := os.environ.get("SPANBOOK_SITE")) else sources.ROOT
PAGES = list(parse_toc_yaml(_BOOK / "_toc.yml"))
SUB_PATH = "/course/spanbook/"
DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 360, "height": 740}


class Reader:
    """One tab, which every test of a module uses, because a new one costs Chromium a second.

    The tab's `faults` list script errors, failed requests and requests to other hosts.
    """

    def __init__(self, browser, address, **options):
        self.address = address
        self.page = page = browser.new_page(reduced_motion="reduce", **options)
        page.set_default_timeout(120_000)
        page.faults = faults = []
        origin = address.removesuffix(SUB_PATH)

        def refuse(route):
            faults.append(f"request to another host: {route.request.url}")
            route.abort()

        page.context.route(lambda url: not url.startswith(f"{origin}/"), refuse)
        page.on("pageerror", lambda error: faults.append(f"script error: {error.message}"))
        page.on("response", lambda r: r.status >= 400 and faults.append(f"{r.status} {r.url}"))

    def open(self, name, *, size=DESKTOP, theme="light", maths=True):
        page = self.page
        page.faults.clear()
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=theme)
        page.unroute("**/mathjax/**")
        if not maths:
            page.route("**/mathjax/**", lambda route: route.fulfill(body=""))
        page.goto(f"{self.address}{name}.html")
        page.wait_for_function("'ready' in document.documentElement.dataset", polling=100)
        return page


_CONTROLS = """root => [...root.querySelectorAll("input")].map(
  i => ({...i.dataset, type: i.type, value: +i.value, low: +i.min, high: +i.max, step: +i.step}))"""

_SET = """(root, settings) => {
  for (const input of root.querySelectorAll("input")) {
    const position = settings[input.dataset.name];
    if (position === undefined) continue;
    if (input.type === "range") input.value = position;
    else input.checked = +input.value === position;
  }
  root.querySelector("input").dispatchEvent(new Event("input", {bubbles: true}));
}"""

_VALUES = """root => Object.fromEntries(
  [...root.querySelectorAll("input[type=range], input:checked")].map(
    i => [i.dataset.name, i.value * (i.dataset.scale ?? 1)]))"""

# Points are read from the drawn shapes, in pixels, and mapped back through the panel's axes.
_STATE = r"""root => {
  const state = {};
  for (const {dataset} of root.querySelectorAll("dd")) state[dataset.name] = +dataset.value;
  for (const mark of root.querySelectorAll("svg [data-name]")) {
    const [x0, y0, sx, sy] = JSON.parse(mark.closest("svg").dataset.map);
    const lines = [...mark.querySelectorAll("polyline")].map(
      line => line.getAttribute("points").split(" ").map(point => point.split(",")));
    const markers = [...mark.querySelectorAll("path")].map(
      path => [path.getAttribute("transform").match(/\((.*?)\)/)[1].split(" ")]);
    state[mark.dataset.name] = (lines.length ? lines : markers).map(
      copy => copy.map(([x, y]) => [(x - x0) / sx, (y - y0) / sy]));
  }
  return JSON.stringify(state);
}"""


class ExplorerOnPage:
    def __init__(self, page, name):
        self.root = page.locator(f"#explorer-{name}")
        assert self.root.is_visible(), f"no explorer named {name!r} is showing: {page.faults}"

    def stops(self):
        """Every position that each control can take, by name."""
        stops = {}
        for each in self.root.evaluate(_CONTROLS):
            if each["type"] == "radio":
                stops.setdefault(each["name"], []).append(each["value"])
            else:
                count = round((each["high"] - each["low"]) / each["step"]) + 1
                stops[each["name"]] = np.linspace(each["low"], each["high"], count).tolist()
        return stops

    def set(self, positions):
        self.root.evaluate(_SET, positions)

    def values(self):
        """The value of each control's symbol. Whole numbers arrive as `int`."""
        return self.root.evaluate(_VALUES)

    def declared_start(self):
        """The values that the notebook gave the controls."""
        controls = self.root.evaluate(
            "root => spanbookExplorers.find(e => root.id === `explorer-${e.layout.name}`).layout"
        )["controls"]
        return {
            c["name"]: c["options"][0][1] if "options" in c else c["value"] * c["scale"]
            for c in controls
        }

    def state(self):
        """Read-outs as numbers, and marks as arrays of shape (copies, points, 2)."""
        state = json.loads(self.root.evaluate(_STATE))
        return {name: _as_array(value) for name, value in state.items()}


def _as_array(value):
    return np.empty((0, 0, 2)) if value == [] else np.array(value, dtype=float)[()]
