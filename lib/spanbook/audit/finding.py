"""A verdict on one item of a paper, and the evidence that each verdict demands."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from spanbook.audit.compare import Comparison
from spanbook.audit.ledger import VERDICTS


class UnsupportedVerdict(AssertionError):
    """The comparison that was run does not support the verdict that was stated."""


@dataclass(frozen=True)
class Finding:
    """A stated verdict. Making one fails unless the evidence supports it.

    `holds` needs a `comparison` that agrees. `misprint`, `illegible` and `disputed` need one that
    does not, and a `check` that does: of the reading that works, of the reconstruction, or of the
    right result by a second method. `underdetermined` names the `unknowns`.
    `impact` says how the finding would change a design, for the few that would.
    """

    item: str
    verdict: str
    comparison: Comparison
    note: str = ""
    _: KW_ONLY
    check: Comparison | None = None
    unknowns: Sequence[str] = ()
    cell: str | None = None
    impact: str | None = None

    def __post_init__(self) -> None:
        if fault := self._fault():
            where = f"{self.item} ({self.cell})" if self.cell else self.item
            raise UnsupportedVerdict(
                f"{where} is marked {self.verdict!r}, but {fault}.\n{self.comparison}\n{self.check}"
            )

    def _fault(self) -> str | None:
        if self.verdict not in VERDICTS:
            return f"the verdicts are {', '.join(VERDICTS)}"
        if self.check is not None and not self.check.agrees:
            return "its check fails"
        if self.verdict == "holds":
            return None if self.comparison.agrees else "the two sides differ"
        if not self.note:
            return "no note explains why"
        if self.verdict == "underdetermined":
            return None if self.unknowns else "the missing inputs are not named"
        if self.comparison.agrees:
            return "the two sides agree"
        return None if self.check else "no check backs the correction"
