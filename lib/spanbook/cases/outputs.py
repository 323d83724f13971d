"""Writing results without harming the user's files."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from spanbook.errors import InputError
from spanbook.files import write_atomically


def require_free(
    paths: Iterable[Path], *, force: bool, inputs: Sequence[Path] = (), flag: str = "--out"
) -> None:
    """Refuse a place that cannot or must not be written. Call it before any long work."""
    for path in paths:
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: there is no folder {path.parent}")
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is not a file; give a file's name to {flag}")
        if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
            raise InputError(f"{path} is an input of this command; choose another {flag}")
        if os.path.lexists(path) and not force:
            raise InputError(f"{path} exists; add --force to replace it, or choose another {flag}")
        if not os.access(path.parent, os.W_OK):
            raise InputError(f"cannot write {path}: its folder is read-only")


def write_outputs(contents: Mapping[Path, str | bytes], *, force: bool) -> None:
    """Write each file in one step, or none if one of them is in the way."""
    require_free(contents, force=force)
    for path, content in contents.items():
        write_atomically(path, content)
