"""Where Spanbook's own sources are, in the checkout or an installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_sources"

IN_CHECKOUT = not _BUNDLED.is_dir()
ROOT = _PACKAGE.parents[1] if IN_CHECKOUT else _BUNDLED
PORT = 8000


def chapters(root: Path = ROOT) -> list[Path]:
    """The notebooks of the book."""
    return sorted((root / "notebooks").glob("*.ipynb"))
