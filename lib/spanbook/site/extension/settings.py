"""The Sphinx settings and static files that every book shares, so that no book need copy them."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from spanbook.explorer import EXPLORER_MIME

_SITE = Path(__file__).parents[1]
_EXTENSIONS = (
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_togglebutton",
    "sphinx_copybutton",
    "myst_nb",
    "sphinx_comments",
    "sphinx_external_toc",
    "sphinx_design",
    "sphinx_book_theme",
    "sphinxcontrib.bibtex",
    "sphinx_exercise",
)
_SETTINGS: dict[str, Any] = {
    "myst_heading_anchors": 3,
    "bibtex_default_style": "plain",
    "nb_render_plugin": "spanbook",
    "nb_render_markdown_format": "myst",
    "nb_mime_priority_overrides": [("html", EXPLORER_MIME, 0)],
    "nb_code_prompt_show": "Show code",
    "nb_code_prompt_hide": "Hide code",
    "numfig_format": {"figure": "Figure %s"},
    # The menu offers parts of MathJax that it would fetch from another host.
    "mathjax3_config": {"options": {"enableMenu": False}, "svg": {"fontCache": "global"}},
    # Docstrings mark code with single backticks, as the Markdown pages do.
    "default_role": "literal",
    "autodoc_member_order": "groupwise",
    "autodoc_preserve_defaults": True,
    "python_use_unqualified_type_names": True,
    "toc_object_entries": False,
    # Arguments that share a description stay on one line, and attributes are listed likewise.
    "napoleon_use_param": False,
    "napoleon_use_rtype": False,
    "napoleon_custom_sections": [("Attributes", "params_style")],
    "jblatex_load_imgconverter": False,
    "jblatex_show_tocs": False,
    "latex_domain_indices": False,
    "latex_table_style": ["booktabs"],
}
_LATEX = {
    "papersize": "a4paper",
    "extraclassoptions": "openany,oneside",
    "fncychap": "",
    "makeindex": "",
    "printindex": "",
    "sphinxsetup": "hmargin=2.3cm, vmargin=2.5cm, verbatimforcewraps, "
    "VerbatimColor={gray}{0.96}, verbatimwithframe=false",
}


def _apply(app: Sphinx, config: Config) -> None:
    for key, value in _SETTINGS.items():
        config[key] = value
    config.project = config.html_title
    config.bibtex_bibfiles = config.bibtex_bibfiles or []
    config.html_static_path = [str(_SITE / "static"), *config.html_static_path]
    config.html_theme_options |= {
        "logo": {"text": config.html_title, "alt_text": ""},
        "home_page_in_toc": True,
        # Otherwise search shows twice and the phone menu does not open.
        "navbar_persistent": [],
    }
    config.latex_additional_files += [str(_SITE / "latex" / "spanbookstyle.sty")]
    preamble = config.latex_elements.get("preamble", "") + r"\usepackage{spanbookstyle}"
    config.latex_elements = _LATEX | config.latex_elements | {"preamble": preamble}


def setup(app: Sphinx) -> None:
    """Connect to Sphinx."""
    for name in _EXTENSIONS:
        app.setup_extension(name)
    app.connect("config-inited", _apply, priority=100)
    for name in ("spanbook.css", "explorer.css"):
        app.add_css_file(name, priority=800)
    for name in ("views.js", "spanbook.js", "explorer.js"):
        app.add_js_file(name, priority=800)
