"""Mathematics with no network: one MathJax file, which draws its own glyphs."""

import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

_SCRIPT = "mathjax/tex-svg-full.js"


def require(env: BuildEnvironment) -> None:
    """Load MathJax on the page being read, whose script will add mathematics to it."""
    env.metadata[env.docname]["needs_maths"] = True


def _note_need(app: Sphinx, page: str, *_: Any) -> None:
    if app.env.metadata.get(page, {}).get("needs_maths"):
        app.env.domaindata["math"]["has_equations"][page] = True


def _copy(app: Sphinx, failure: Exception | None) -> None:
    if failure is None and app.builder.format == "html":
        target = Path(app.outdir, "_static", _SCRIPT)
        target.parent.mkdir(exist_ok=True)
        shutil.copyfile(str(files("sphinx-mathjax-offline") / "static" / _SCRIPT), target)


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.setup_extension("sphinx.ext.mathjax")
    app.config.mathjax_path = _SCRIPT
    app.connect("html-page-context", _note_need, priority=100)
    app.connect("build-finished", _copy)
