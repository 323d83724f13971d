"""The files under a folder, those inside zips included. Nothing is unpacked to the disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

MOST_BYTES = 50_000_000
MOST_UNPACKED = 2_000_000_000
MOST_MEMBERS = 20_000
_DEEPEST = 3
_OTHER_ARCHIVES = (".7z", ".rar", ".tar", ".gz", ".tgz")
_BROKEN = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)


@dataclass(frozen=True)
class File:
    """The start of a file. A `sealed` one may hold work that could not be seen."""

    label: str
    data: bytes = b""
    fault: str = ""
    sealed: bool = False


def files_under(folder: Path) -> Iterator[File]:
    """Every visible file, labelled with its path from the folder's own name on."""
    for path in sorted(folder.rglob("*")):
        label = path.relative_to(folder.parent).as_posix().encode(errors="replace").decode()
        if _hidden(label) or not path.is_file() or path.is_symlink():
            continue
        try:
            with path.open("rb") as stream:
                yield from _Reader().read(label, stream, 0)
        except OSError as error:
            yield File(label, fault=f"the file cannot be read ({error.strerror})", sealed=True)


class _Reader:
    """Holds the limits over one file and all the zips inside it."""

    def __init__(self) -> None:
        self.bytes_left, self.members_left = MOST_UNPACKED, MOST_MEMBERS

    def read(self, label: str, stream: IO[bytes], depth: int) -> Iterator[File]:
        if label.casefold().endswith(_OTHER_ARCHIVES):
            yield _sealed(label, "only zips are opened")
        elif not label.casefold().endswith(".zip"):
            data = stream.read(MOST_BYTES + 1)
            cut = f"only the first {MOST_BYTES // 10**6} MB of the file were read"
            yield File(label, data[:MOST_BYTES], cut * (len(data) > MOST_BYTES))
        elif depth == _DEEPEST:
            yield _sealed(label, "it lies inside too many zips")
        else:
            try:
                with zipfile.ZipFile(stream) as archive:
                    yield from self._members(label, archive, depth)
            except _BROKEN:
                yield _sealed(label, "it is damaged or too large")

    def _members(self, label: str, archive: zipfile.ZipFile, depth: int) -> Iterator[File]:
        for member in archive.infolist():
            inner = f"{label}/{_name(member)}"
            if member.is_dir() or _hidden(inner):
                continue
            self.members_left -= 1
            if self.members_left < 0 or self.bytes_left <= 0:
                yield _sealed(label, "it holds more than the limit")
                return
            # The other methods unpack a whole block at once, however large it turns out to be.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                yield _sealed(inner, "it is compressed in an unusual way")
                continue
            try:
                with archive.open(member) as stream:
                    data = stream.read(MOST_BYTES + 1)
            except _BROKEN:
                yield _sealed(inner, "it is damaged or needs a password")
                continue
            self.bytes_left -= len(data)
            yield from self.read(inner, io.BytesIO(data), depth + 1)


def _sealed(label: str, why: str) -> File:
    fault = f"the archive was not opened, since {why}; unpack it and grade again"
    return File(label, fault=fault, sealed=True)


def _name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:
        # Many programs write UTF-8 names without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return "/".join(p for p in name.replace("\\", "/").split("/") if p not in ("", ".", ".."))


def _hidden(label: str) -> bool:
    return any(part.startswith((".", "__")) for part in label.split("/"))
