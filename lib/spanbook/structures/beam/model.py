"""A beam's description, and the checks that it can be solved."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from spanbook.errors import InputError
from spanbook.structures import loads as load_checks
from spanbook.structures import validation
from spanbook.structures.beam.mechanism import refuse_mechanism
from spanbook.structures.beam.result import BeamResult
from spanbook.structures.beam.stiffness import solve
from spanbook.structures.loads import ROUND_OFF, Load, listed, number, position

ENDS = ("fixed", "pinned", "free")
MOST_POINTS = 100_000
# Far beyond any beam, and near enough to 1 that no product of sizes overflows.
SMALLEST, LARGEST = 1e-30, 1e30


@dataclass(frozen=True)
class Spring:
    """An elastic support of a stiffness in N/m, at a position in m."""

    stiffness: float
    at: float


@dataclass(frozen=True, kw_only=True)
class Beam:
    """A prismatic Euler-Bernoulli beam, in SI units.

    Each of the two `ends` is `fixed`, `pinned` or `free`. `supports` (rigid) and `hinges` are
    positions from the left end. There may be 100,000 each of loads, supports, springs and hinges.
    A beam that can move without bending raises `MechanismError`.
    """

    length: float
    E: float
    I: float
    ends: Sequence[str]
    loads: Sequence[Load]
    supports: Sequence[float] = ()
    springs: Sequence[Spring] = ()
    hinges: Sequence[float] = ()

    def __post_init__(self) -> None:
        for key in ("length", "E", "I"):
            object.__setattr__(self, key, size(key, getattr(self, key)))
        ends = listed("ends", self.ends, MOST_POINTS)
        if len(ends) != 2:
            raise InputError(f"ends must name the left end and the right end, not {self.ends!r}")
        object.__setattr__(self, "ends", tuple(validation.choice("ends", e, ENDS) for e in ends))

        supports = self._positions("support", self.supports)
        springs = sorted(self._springs(), key=lambda spring: spring.at)
        object.__setattr__(self, "supports", supports)
        object.__setattr__(self, "springs", tuple(springs))
        held = self.reactions_at
        self._refuse_repeats("ends, supports and springs: two hold the beam", held)

        hinges = self._positions("hinge", self.hinges, held)
        self._refuse_repeats("hinges: two are", hinges)
        if hinges and (hinges[0] == 0 or hinges[-1] == self.length):
            raise InputError('hinges must lie between the ends; for a hinged end use "pinned"')
        object.__setattr__(self, "hinges", hinges)

        loads = load_checks.checked(self.loads, self.length, sorted(held + hinges))
        object.__setattr__(self, "loads", loads)
        refuse_mechanism(self.length, self.ends, held, hinges)

    @property
    def reactions_at(self) -> tuple[float, ...]:
        """Left to right: each end that is not free, each support and each spring."""
        ends = [at for at, end in zip((0.0, self.length), self.ends, strict=True) if end != "free"]
        return tuple(sorted([*ends, *self.supports, *(spring.at for spring in self.springs)]))

    def solve(self) -> BeamResult:
        """Find the reactions, and the shear, moment, slope and deflection everywhere."""
        return solve(self)

    def _positions(
        self, name: str, given: Sequence[float], points: Sequence[float] = ()
    ) -> tuple[float, ...]:
        found = [
            position(f"{name}s: {name} {place}", at, self.length, points)
            for place, at in enumerate(listed(f"{name}s", given, MOST_POINTS), 1)
        ]
        return tuple(sorted(found))

    def _springs(self) -> Iterator[Spring]:
        for place, spring in enumerate(listed("springs", self.springs, MOST_POINTS), 1):
            name = f"springs: spring {place}"
            if not isinstance(spring, Spring):
                raise InputError(f"{name} must be a Spring, not {spring!r}")
            stiffness = size(f"{name}: stiffness", spring.stiffness)
            yield Spring(stiffness, position(f"{name}: at", spring.at, self.length))

    def _refuse_repeats(self, what: str, points: Sequence[float]) -> None:
        for left, right in pairwise(points):
            if right - left <= ROUND_OFF * self.length:
                raise InputError(f"{what} at {left:.15g} m; keep one")


def size(key: str, value: float) -> float:
    """Return one positive number, within the range that the solver can carry."""
    checked = number(key, value)
    if not SMALLEST <= checked <= LARGEST:
        validation.positive(key, checked)
        raise InputError(f"{key} must be between {SMALLEST} and {LARGEST} in SI units, not {value}")
    return checked
