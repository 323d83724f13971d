"""Questions that are marked in the page, the `derivation-checker` directive, and their Python.

The runtime is fetched only for a site that has one of the two. Without it, or without JavaScript,
a question is ordinary text.
"""

import json
import shutil
import sys
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from spanbook.errors import SpanbookError
from spanbook.practice.question import Question
from spanbook.site import runtime
from spanbook.site.extension import maths

# The class of each kind of block, and the script that brings it to life.
_SCRIPTS = {"question": "practice.js", "derivation-checker": "check.js"}
_WORKER = Path(__file__).parents[1] / "static" / "python-worker.js"
_WITHOUT = (
    "The checker runs in the web edition of this book, if that was built with its Python runtime "
    "and the browser allows JavaScript."
)
_log = logging.getLogger(__name__)


def question_block(
    record: Mapping[str, Any], render: Callable[[str], list[nodes.Element]]
) -> nodes.container:
    """A question with its folded hint. `render` turns Markdown into nodes."""
    question = Question.load(record)
    statement = nodes.container("", *render(question.statement()), classes=["question-text"])
    stated = [given.stated(given.value) for given in question.given]
    for number in statement.findall(nodes.math):
        if number.astext() in stated:
            number["classes"].append(f"given-{stated.index(number.astext())}")
    hint = render(f"*Hint.* {question.hint}")
    hint[0][0]["classes"].append("hint-label")
    fold = f'<details class="hint" data-question="{escape(json.dumps(record))}">'
    return nodes.container(
        "",
        statement,
        nodes.raw("", f"{fold}<summary>Hint</summary>", format="html"),
        *hint,
        nodes.raw("", "</details>", format="html"),
        classes=["question"],
        question=question.label,
    )


class DerivationChecker(SphinxDirective):
    """A box in which to paste a derivation. The content is the example that it starts with."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        example = "\n".join(self.content)
        shown = nodes.literal_block(example, example, language="text")
        notice = nodes.paragraph("", _WITHOUT)
        return [nodes.container("", notice, shown, classes=["derivation-checker"])]


def _note(app: Sphinx, doctree: nodes.document) -> None:
    blocks = list(doctree.findall(nodes.container))
    if scripts := {_SCRIPTS[c] for block in blocks for c in block["classes"] if c in _SCRIPTS}:
        maths.require(app.env)
        app.env.metadata[app.env.docname] |= {
            "python_scripts": sorted(scripts),
            "questions": [block["question"] for block in blocks if "question" in block],
        }


def _install(app: Sphinx, env: BuildEnvironment) -> None:
    pages: dict[str, str] = {}
    for page, metadata in env.metadata.items():
        for label in metadata.get("questions", ()):
            if label in pages:
                _log.warning(f"{pages[label]} also has a question {label}", location=page)
            pages[label] = page
    app.config.spanbook_runtime = ""
    if app.builder.format != "html" or not any(
        "python_scripts" in m for m in env.metadata.values()
    ):
        return
    try:
        prepared = runtime.prepared()
    except SpanbookError as error:
        # A warning of Sphinx's would fail the build.
        print(
            f"note: Python for the browser could not be fetched ({error}). Nothing is marked or "
            "checked in the page, and the exercises keep their folded solutions.",
            file=sys.stderr,
        )
        return
    # Names that change with the content, so that no browser pairs new files with old ones.
    folder = Path(
        shutil.copytree(prepared, app.outdir / "_static" / prepared.name, dirs_exist_ok=True)
    )
    content = runtime.library()
    library = folder / f"spanbook-{runtime.fingerprint(content)}.zip"
    library.write_bytes(content)
    app.config.spanbook_runtime = json.dumps(
        {
            "folder": folder.name,
            "worker": f"{_WORKER.name}?v={runtime.fingerprint(_WORKER.read_bytes())}",
            "archives": ["packages.zip", library.name],
            "bytes": sum(path.stat().st_size for path in (*prepared.iterdir(), library)),
        }
    )


def _add_scripts(app: Sphinx, page: str, *_: Any) -> None:
    scripts = app.env.metadata.get(page, {}).get("python_scripts")
    if scripts:
        app.add_css_file("practice.css", priority=800)
    if scripts and app.config.spanbook_runtime:
        app.add_js_file("python.js", 810, **{"data-runtime": app.config.spanbook_runtime})
        for script in ("typeset.js", *scripts):
            app.add_js_file(script, 820, "defer")


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    app.add_config_value("spanbook_runtime", "", "html")
    app.add_directive("derivation-checker", DerivationChecker)
    app.connect("doctree-read", _note, priority=900)
    app.connect("env-updated", _install)
    app.connect("html-page-context", _add_scripts)
