"""Who handed a file in, and when, from the name that a platform's bulk download gives it."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass

from spanbook.classroom.records import Platform, Student
from spanbook.classroom.roster import plain

# A shorter id would be found by chance in names such as "work (1).ipynb".
_SHORTEST_PART = 3
_SHORTEST_FILE_NUMBER = 5
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MOODLE = re.compile(r"(.+?)_(\d+)_assignsubmission_([a-z]+)")
_BLACKBOARD = re.compile(r"(.+?)_attempt_(\d{4}(?:-\d\d){5})(.*)")
_BRIGHTSPACE = re.compile(r"(\d+)-\d+ - (.+?) - ((?:(?! - ).)*\d{4}(?:(?! - ).)*)")
_CANVAS = re.compile(r"(.+?)_(?:LATE_|late_)?(\d+)_(\d+)_.+")


@dataclass(frozen=True)
class Sender:
    """A platform's record of one file.

    `students` are those whom it may mean, `account` is the platform's own word for the person, and
    `attempt` sorts attempts by time, if it is known. Feedback is sent back under `address`.
    """

    platform: Platform
    students: list[Student]
    account: str
    attempt: tuple[int, ...] = ()
    address: str = ""
    is_receipt: bool = False


class Register:
    """The students, by the ids and the full names that may stand in a file's path."""

    def __init__(self, students: list[Student], platform: Platform) -> None:
        self._platform = platform
        self._by_file = {student.file.casefold(): student for student in students}
        self._by_name: dict[str, dict[str, Student]] = defaultdict(dict)
        self._by_cell: dict[tuple[str, str], Student] = {}
        for student in students:
            # The family name may come first, and the spaces may be gone: "ngli" is Li Ng.
            # Some downloads also drop every letter that is not ASCII.
            for name in (student.name, student.name.encode("ascii", "ignore").decode()):
                words = [word for word in map(plain, name.split()) if word]
                for turn in range(len(words)):
                    self._by_name["".join(words[turn:] + words[:turn])][student.id] = student
            for heading, cell in (("", student.id), *student.columns.items()):
                if plain(heading) == "identifier":
                    cell = re.sub(r"\D", "", cell)
                self._by_cell[plain(heading), cell.lstrip("#").casefold()] = student

    def sender(self, path: str) -> Sender | None:
        """The platform's record. The outermost counts, since students name what is inside."""
        parts = unicodedata.normalize("NFC", path).split("/")
        for place, part in enumerate(parts, 1):
            readers = (self._brightspace, self._blackboard, self._moodle, self._canvas)
            senders = [s for read in readers if (s := read(part, place == len(parts)))]
            if senders:
                # A student may give their own file a name in the style of any platform.
                return max(senders, key=lambda s: (s.platform == self._platform, bool(s.students)))
        return None

    def named_in(self, path: str) -> Student | None:
        """The student whom some other path names. A folder's name comes first."""
        for part in unicodedata.normalize("NFC", path).casefold().split("/"):
            if exact := self._by_file.get(part) or self._by_file.get(part.rpartition(".")[0]):
                return exact
            runs = _runs(part)
            # A name outranks an id, which other numbers may match by chance.
            named = [student for student in self._named(runs) if " " in student.name]
            numbered = [self._by_file[run] for run in runs if run in self._by_file]
            for found in (named, numbered):
                if len(found) == 1:
                    return found[0]
        return None

    def _canvas(self, part: str, is_file: bool) -> Sender | None:
        if re.fullmatch(r".+_\d+_(text|link)\.html", part):
            return Sender("Canvas", [], part, is_receipt=True)
        if not (found := _CANVAS.fullmatch(part)):
            return None
        name, user, attachment = found.groups()
        named, numbered = self._called(name), self._with(user, "id", "")
        if self._platform == "Canvas":
            students = self._with(user, "id")
        elif named:
            students = [student for student in named if student in numbered] or named
        elif len(user) >= _SHORTEST_PART and len(attachment) >= _SHORTEST_FILE_NUMBER:
            students = numbered
        else:
            return None  # Many a name has two numbers in it.
        # Canvas numbers its files in the order in which they are uploaded.
        return Sender("Canvas", students, user, (int(attachment),), part)

    def _moodle(self, part: str, is_file: bool) -> Sender | None:
        if not (found := _MOODLE.match(part)):
            return None
        name, participant, plugin = found.groups()
        by_number = self._with(participant, "identifier")
        students = by_number or self._called(name) or self._named(_runs(name.casefold()))
        address = moodle_address(name, participant)
        return Sender("Moodle", students, participant, (), address, plugin != "file")

    def _blackboard(self, part: str, is_file: bool) -> Sender | None:
        if not (found := _BLACKBOARD.fullmatch(part)):
            return None
        # Both the assignment's title and the username may hold underscores.
        words = found[1].split("_")
        endings = ["_".join(words[start:]) for start in range(1, len(words))] or words
        known = (self._with(ending, "username", "netid", "login", "") for ending in endings)
        students = next(filter(None, known), [])
        attempt = tuple(map(int, found[2].split("-")))
        account = students[0].id if students else endings[-1]
        return Sender("Blackboard", students, account, attempt, "", is_file and found[3] == ".txt")

    def _brightspace(self, part: str, is_file: bool) -> Sender | None:
        if not (found := _BRIGHTSPACE.match(part)):
            return None
        user, name, date = found.groups()
        runs = _runs(name.casefold())
        numbered = [s for run in runs for s in self._with(run, "orgdefinedid", "username")]
        students = self._called(name) or self._named(runs) or numbered[:1]
        address = f"{found[0]} - feedback.html" if is_file else f"{part}/feedback.html"
        return Sender("Brightspace", students, user, _date(date), address)

    def _with(self, cell: str, *headings: str) -> list[Student]:
        keys = ((heading, cell.casefold()) for heading in headings)
        return [self._by_cell[key] for key in keys if key in self._by_cell][:1]

    def _called(self, name: str) -> list[Student]:
        return list(self._by_name.get(plain(name), {}).values())

    def _named(self, runs: set[str]) -> list[Student]:
        return list({s.id: s for run in sorted(runs) for s in self._called(run)}.values())


def moodle_address(name: str, participant: str) -> str:
    """Moodle reads the participant's number between the first two underscores."""
    safe = " ".join(re.findall(r"[^\W_]+", name))[:80] or "Student"
    return f"{safe}_{participant}_assignsubmission_file_/feedback.html"


def _runs(part: str) -> set[str]:
    words = list(re.finditer(r"[^\W_]+", part))[:40]
    runs = {part[a.start() : b.end()] for i, a in enumerate(words) for b in words[i:]}
    return {run for run in runs if len(run) >= _SHORTEST_PART}


def _date(text: str) -> tuple[int, ...]:
    """`Oct 9, 2026 1129 PM` or `9 October 2026 2329`, whatever the computer's language."""
    found = re.fullmatch(
        r"(?:(\d\d?) )?([a-z]{3})[a-z]*\.?,? (?:(\d\d?),? )?(\d{4}),? "
        r"(\d\d?)[ _:.-]?(\d\d)\s?(?:([ap])\.?m\.?)?",
        text.strip().casefold(),
    )
    if not found or found[2] not in _MONTHS or not (found[1] or found[3]):
        return ()
    day, month, other_day, year, hour, minute, half = found.groups()
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    return int(year), _MONTHS.index(month), int(day or other_day), hours, int(minute)
