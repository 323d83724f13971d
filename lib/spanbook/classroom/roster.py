"""Class lists, as learning platforms and spreadsheets export them."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from spanbook.cases.tables import Row, Table, read_table
from spanbook.classroom import platforms
from spanbook.classroom.records import GradeColumn, Platform
from spanbook.errors import InputError

MOST_STUDENTS = 10_000
_LONGEST_ID = 200

# Headings without case, accents, spaces or punctuation. The first that is in use gives the id.
_IDS = """studentid studentnumber studentno idnumber matriculationnumber matrikelnummer matricno
    registrationnumber rollnumber rollno candidatenumber numeroetudiant matricule matricula
    orgdefinedid sid id sisuserid userid netid username sisloginid login emailaddress email
    identifier"""
_FULL_NAMES = "name fullname studentname student nom nombre"
_GIVEN_NAMES = "firstname givenname forename first vorname prenom"
_FAMILY_NAMES = "lastname surname familyname last nachname apellido apellidos"
_KNOWN = frozenset(f"{_IDS} {_FULL_NAMES} {_GIVEN_NAMES} {_FAMILY_NAMES} section".split())
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    """A student, with the cells by which the platform knows them."""

    id: str
    name: str
    columns: dict[str, str]


@dataclass(frozen=True)
class Roster:
    """The students of a class list, and the heading of the column that gave their ids."""

    entries: list[Entry]
    id_column: str
    warnings: tuple[str, ...]
    platform: Platform
    grade_columns: list[GradeColumn]


def read_roster(
    path: Path, id_column: str | None = None, encoding: str | None = None, usual: str = ""
) -> Roster:
    """Read a class list. `usual` is an id column to prefer if the list has it."""
    wanted = {plain(id_column)} if id_column else set()
    known = _KNOWN | wanted | ({plain(usual)} if usual else set())
    table = read_table(path, lambda heading: plain(heading) in known, encoding)
    platform = platforms.recognise(table.header)
    try:
        column = _id_column(table, id_column, usual)
        entries = _entries(table, column, platforms.required(platform))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    # A footer looks like a student with no name.
    nameless = [entry.id for entry in entries if not entry.name]
    doubts = [f"{text!r} has no name, but is taken for a student" for text in nameless]
    warnings = (*table.warnings, *doubts * (len(nameless) < len(entries)))
    if all(re.fullmatch(r"\d+\.0", entry.id) for entry in entries):
        warnings += ("every id ends in .0, which the platform will not know; export them as text",)
    return Roster(entries, column, warnings, platform, platforms.grade_columns(platform, table))


def file_stem(student_id: str) -> str:
    """A file name that is safe on every system, and differs for different ids."""
    simple = re.fullmatch(r"[A-Za-z0-9]+([._-][A-Za-z0-9]+)*", student_id)
    if simple and len(student_id) <= 60 and not _DEVICES.fullmatch(student_id):
        return student_id
    letters = unicodedata.normalize("NFKD", student_id).encode("ascii", "ignore").decode()
    readable = "-".join(re.findall("[A-Za-z0-9]+", letters))[:40].strip("-") or "student"
    # No simple id holds two hyphens together, so the two kinds of name cannot meet.
    return f"{readable}--{hashlib.sha256(student_id.encode()).hexdigest()[:10]}"


def plain(text: str) -> str:
    """The text without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _tidy(cell: str) -> str:
    # Exports write ="007" to keep the zeros.
    cell = re.sub(r'^="([^"]*)"$', r"\1", cell)
    spaced = " ".join(unicodedata.normalize("NFC", cell).split())
    # Joiners stay, because Persian and Indian names are spelt with them.
    kept = (c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf") or c in "\u200c\u200d")
    return "".join(kept).strip()


def _id_column(table: Table, asked: str | None, usual: str) -> str:
    if not table.rows:
        raise InputError("there are no students below the header")
    headings = {plain(heading): heading for heading in reversed(table.header)}
    for name in [plain(asked)] if asked else [plain(usual), *_IDS.split()]:
        if name and name in headings and any(row.cells[headings[name]] for row in table.rows):
            return headings[name]
    raise InputError(
        f"there is no filled column {asked or 'id'!r} among {', '.join(map(repr, table.header))}; "
        "name the column of student ids with --id-column"
    )


def _entries(table: Table, column: str, required: tuple[str, ...]) -> list[Entry]:
    if len(table.rows) > MOST_STUDENTS:
        raise InputError(f"there are more than {MOST_STUDENTS} students")
    kept = [h for h in table.header if h == column or plain(h) in (*_KNOWN, *map(plain, required))]
    seen: dict[str, tuple[Row, Entry]] = {}
    repeats = []
    for row in table.rows:
        columns = {heading: _tidy(row.cells[heading]) for heading in kept}
        entry = Entry(columns[column], _name(columns), columns)
        # Neither a ruled line nor one of Canvas's rows about the assignments is a student.
        if {"", "pointspossible"}.issuperset(map(plain, columns.values())):
            continue
        _require_usable(row, entry, column)
        first, other = seen.setdefault(entry.id.casefold(), (row, entry))
        if first is not row:
            repeats.append(f"{entry.id!r} in {_whose(first, other)} and {_whose(row, entry)}")
    if repeats:
        raise InputError(f"duplicate id {'; '.join(repeats)}")
    if not seen:
        raise InputError("there are no students below the header")
    return [entry for _, entry in seen.values()]


def _require_usable(row: Row, entry: Entry, column: str) -> None:
    where = _whose(row, entry)
    if row.fault:
        raise InputError(f"row {row.number}: {row.fault}")
    if not entry.id:
        raise InputError(f"{where} has no {column!r}; fill it in, or choose with --id-column")
    if len(entry.id) > _LONGEST_ID:
        raise InputError(f"{where} has an id of more than {_LONGEST_ID} characters")
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", entry.id, re.IGNORECASE):
        raise InputError(
            f"{where} has the id {entry.id!r}, which a spreadsheet has rounded; "
            "export the column as text"
        )


def _whose(row: Row, entry: Entry) -> str:
    return f"row {row.number} ({entry.name})" if entry.name else f"row {row.number}"


def _name(columns: dict[str, str]) -> str:
    cells = {plain(heading): cell for heading, cell in columns.items()}
    full, given, family = (
        next((cells[heading] for heading in headings.split() if cells.get(heading)), "")
        for headings in (_FULL_NAMES, _GIVEN_NAMES, _FAMILY_NAMES)
    )
    # Beside a given name, "Name" or "Nom" is the family name; beside a family name, the given one.
    if full and not (given and family) and given in full and family in full:
        return full
    return f"{given or full} {family or full}" if (given and family) or full else given or family
