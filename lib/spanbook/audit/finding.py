"""A verdict on one item of a paper, and the evidence that each verdict demands."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from spanbook.audit.compare import UNTESTED, Comparison
from spanbook.audit.ledger import ERRORS, VERDICTS


class UnsupportedVerdict(AssertionError):
    """The comparison that was run does not support the verdict that was stated."""


@dataclass(frozen=True)
class Cause:
    """The one origin of several findings. Readers are shown causes, not counts of cells.

    Parameters
    ----------
    title, explanation : str
        A few words, and a sentence or two.
    erratum : str, optional
        The correction, in words that the paper's authors could accept as they stand.
    """

    title: str
    explanation: str = ""
    _: KW_ONLY
    erratum: str = ""


@dataclass(frozen=True)
class Defence:
    """The authors' best answer to a dispute, put to the test.

    Parameters
    ----------
    answer : str
        What they could say.
    test : Comparison
        Their claim under that answer. It must fail: if it agrees, the authors are right and the
        dispute is withdrawn.
    reply : str
        Why the answer does not rescue the claim.
    """

    answer: str
    test: Comparison
    reply: str

    def __str__(self) -> str:
        return f"{self.answer} *Our reply:* {self.reply}"


@dataclass(frozen=True)
class Finding:
    """A stated verdict. Making one fails unless the evidence supports it.

    Parameters
    ----------
    item : str
        Such as `eq 4`, `table 2`, `figure 5` or `claim saving of 50%`.
    verdict : str
        `holds` needs a comparison that agrees. `misprint`, `illegible` and `disputed` need one
        that does not, and a `check` that does. `underdetermined` names the `unknowns`.
        A `definition` has nothing to test.
    comparison : Comparison
        What is printed, beside what we find.
    note : str, optional
        The reason, in Markdown.
    check : Comparison, optional
        Of the reading that works, of the reconstruction, or of the right result by a second method.
    unknowns : sequence of str, optional
        The inputs that the paper does not give.
    cell : str, optional
        The place in a table.
    impact : str, optional
        How the finding would change a design, for the few that would.
    defence : Defence, optional
        A dispute comes with one.
    cause : Cause, optional
        Each error comes with one.

    Raises
    ------
    UnsupportedVerdict
        If the evidence does not support the verdict.

    Examples
    --------
    >>> from spanbook.audit import compare
    >>> from spanbook.audit.finding import Finding
    >>> moment = compare.number("22.5", 5 * 6**2 / 8, "kN·m")
    >>> Finding("table 1", "holds", moment).verdict
    'holds'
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
    defence: Defence | None = None
    cause: Cause | None = None

    def __post_init__(self) -> None:
        for key, kind in (("defence", Defence), ("cause", Cause)):
            if not isinstance(value := getattr(self, key), kind | None):
                raise TypeError(f"{key} must be a {__name__}.{kind.__name__}, not {value!r}")
        if fault := self._fault():
            raise UnsupportedVerdict(f"{self._marked(fault)}\n{self.comparison}\n{self.check}")

    def _marked(self, fault: str) -> str:
        where = f"{self.item} ({self.cell})" if self.cell else self.item
        return f"{where} is marked {self.verdict!r}, but {fault}."

    def _fault(self) -> str | None:
        if self.verdict not in VERDICTS:
            return f"the verdicts are {', '.join(VERDICTS)}"
        if self.check is not None and not self.check.agrees:
            return "its check fails"
        if self.defence is not None and self.defence.test.agrees:
            return f"the authors' defence succeeds: {self.defence.test}"
        if self.comparison.method == UNTESTED and self.verdict in ("holds", *ERRORS):
            return "nothing was tested"
        if self.verdict in ("holds", "definition"):
            return None if self.comparison.agrees else "the two sides differ"
        if not self.note:
            return "no note explains why"
        if self.verdict == "underdetermined":
            return None if self.unknowns else "the missing inputs are not named"
        if self.comparison.agrees:
            return "the two sides agree"
        return None if self.check else "no check backs the correction"


def unfairness(finding: Finding) -> str | None:
    """What a finding lacks to be fair to the authors, if anything."""
    against_paper = [finding.comparison, *([finding.defence.test] if finding.defence else [])]
    tests = [*against_paper, *([finding.check] if finding.check else [])]
    if finding.verdict == "disputed" and finding.defence is None:
        fault = "it has no defence: the authors' best answer, computed"
    elif finding.verdict in ERRORS and not (finding.cause and finding.cause.erratum):
        fault = "it has no cause with an erratum"
    elif any(each.uncontrolled for each in tests):
        fault = "a qualitative test has no control; use compare.claim"
    elif any(each.own_tolerance for each in against_paper):
        fault = "its tolerance is none of ROUNDED_INPUTS, OTHER_MODEL and ROUGH_FIGURE"
    else:
        return None
    return finding._marked(fault)
