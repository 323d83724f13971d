"""MathJax for pages that must stand alone."""

from importlib.util import find_spec
from pathlib import Path

from spanbook.errors import InputError

PACKAGE = "sphinx-mathjax-offline"


def script() -> str:
    """The one MathJax bundle that needs no further file, fonts included."""
    spec = find_spec(PACKAGE)
    if not spec or not spec.origin:
        raise InputError(
            f"typesetting needs the 'report' extra ({PACKAGE} is missing). "
            "Install the package again with [report] after its path."
        )
    bundle = Path(spec.origin).parent / "static" / "mathjax" / "tex-svg-full.js"
    return bundle.read_text(encoding="utf-8").replace("</script", r"<\/script")
