"""What each paper prints, slips included: a model-labelled transcription. No solver reads it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Paper:
    """A paper's subject and its numbered contents."""

    subject: str
    equations: tuple[str, ...]
    tables: int
    figures: int

    @property
    def items(self) -> list[str]:
        """The numbered items, named as in the ledger."""
        return [
            *(f"eq {number}" for number in self.equations),
            *(f"table {number}" for number in _numbered(self.tables)),
            *(f"figure {number}" for number in _numbered(self.figures)),
        ]


def _numbered(last: int, section: str = "") -> tuple[str, ...]:
    return tuple(f"{section}{number}" for number in range(1, last + 1))


PAPERS = {
    "grid": Paper(
        "Girders with cross beams",
        _numbered(3, "2.") + _numbered(8, "3.") + _numbered(5, "4."),
        tables=2,
        figures=4,
    ),
    "truss": Paper("Equivalent stiffness of a truss", _numbered(7), tables=4, figures=12),
    "chain": Paper("Beam with a hinge-rod chain", _numbered(9), tables=0, figures=3),
    "cage": Paper("Steel girder cages", _numbered(22), tables=1, figures=6),
    "ridge": Paper("Timber ridge beam", (*_numbered(3), "A"), tables=5, figures=4),
}
