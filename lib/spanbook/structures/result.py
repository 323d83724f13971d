"""The shape that the result of every kind of structure has."""

from typing import Any, Protocol, runtime_checkable

from spanbook.formulas import Real


@runtime_checkable
class Result(Protocol):
    """A solved structure, in SI units.

    A result also has its other `max_…` values, and whichever of the fields `moment_at`,
    `shear_at` and `stress_at` apply to it.
    """

    @property
    def model(self) -> Any:
        """The structure that was solved."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to read these particular figures with care."""

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted, in whole sentences."""

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine, in whole sentences."""

    @property
    def max_deflection(self) -> Real:
        """The largest deflection in size."""

    def deflection_at(self, *position: Any, **options: Any) -> Any:
        """The deflection, downward, at `x` along a member or at `x, y` on a plan."""

    def summary(self) -> dict[str, Any]:
        """The key figures, as `spanbook solve --json` prints them."""


class Structure(Protocol):
    """Any kind of structure."""

    def solve(self) -> Result:
        """Its result."""
