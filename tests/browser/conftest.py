"""Real Chromium, reading the current sources from a loopback server under a sub-path."""

import os
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from filelock import FileLock
from playwright.sync_api import sync_playwright

from spanbook import sources
from spanbook.site.build import copy_sources, typeset
from tests.browser.reader import SUB_PATH, Reader


@pytest.fixture(scope="session")
def chromium_path():
    if path := shutil.which("chromium") or shutil.which("chromium-browser"):
        return path
    stop = pytest.fail if os.environ.get("SPANBOOK_REQUIRE_BROWSER") == "1" else pytest.skip
    return stop("the browser tests need `chromium` on the PATH")


@pytest.fixture(scope="module")
def browser(chromium_path):
    # Playwright holds the thread's event loop, which the tests that execute notebooks need too.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium_path,
            args=[
                "--disable-background-networking",
                "--disable-component-update",
                # Neither pays back its cost on a page that is open for seconds.
                "--disable-gpu",
                "--js-flags=--no-opt",
            ],
        )


@pytest.fixture(scope="session")
def site(chromium_path, tmp_path_factory):
    """The stored outputs, typeset once in each run. SPANBOOK_SITE names a site to use instead."""
    if given := os.environ.get("SPANBOOK_SITE"):
        return Path(given)
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    stage, done = shared / "book", shared / "book.done"
    with FileLock(shared / "book.lock"):
        if not done.exists():
            if stage.exists():
                pytest.fail("the book did not typeset; another worker's error says why")
            copy_sources(sources.ROOT, stage)
            done.write_text(str(typeset(stage, "html")))
    return Path(done.read_text())


@pytest.fixture(scope="session")
def book(site):
    """The sources from which the site was typeset."""
    return site.parents[1]


class _UnderSubPath(SimpleHTTPRequestHandler):
    def translate_path(self, path):
        inside = path.startswith(SUB_PATH)
        return super().translate_path(path.removeprefix(SUB_PATH) if inside else "/not-served")

    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="session")
def address(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_UnderSubPath, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{SUB_PATH}"
        server.shutdown()


@pytest.fixture(scope="module")
def reader(browser, address):
    return Reader(browser, address)
