"""Where the book's sources are, in the checkout or an installed package, and where it is built."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_sources"

IN_CHECKOUT = not _BUNDLED.is_dir()
ROOT = _PACKAGE.parents[1] if IN_CHECKOUT else _BUNDLED
BUILD = (ROOT if IN_CHECKOUT else Path()) / "_build"
SITE = BUILD / "html"
PORT = 8000


def chapters(root: Path = ROOT) -> list[Path]:
    """The notebooks of the book."""
    return sorted((root / "notebooks").glob("*.ipynb"))
