"""Where a report's links to derivations point."""

import os
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import quote

from spanbook import sources
from spanbook.errors import InputError
from spanbook.project import Project

SERVED = f"http://127.0.0.1:{sources.PORT}/"


def book_prefix(book: str | None, page: Path, chapters: Iterable[str] = ()) -> str:
    """What goes before a derivation's anchor, to make a link that works from the page."""
    if book and book.lower().startswith(("http://", "https://")):
        address = book.removesuffix("index.html").rstrip("/")
        return quote(address, safe=":/%@[]") + "/"
    site = Path(book).expanduser() if book else Project.spanbook().site
    pages = ["index.html", *(f"notebooks/{chapter}.html" for chapter in chapters)]
    if all((site / name).is_file() for name in pages):
        try:
            return (
                quote(Path(os.path.relpath(site.resolve(), page.parent.resolve())).as_posix()) + "/"
            )
        except ValueError:  # On Windows, another drive.
            return site.resolve().as_uri() + "/"
    if book:
        raise InputError(
            f"--book must be a web address or the folder of a complete book, not {book!r}"
        )
    return SERVED
