"""The description of a beam with a hinge-rod chain, and its checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.structures import loads, validation
from spanbook.structures.chain.layout import Layout
from spanbook.structures.chain.result import ChainResult
from spanbook.structures.loads import Distributed, Load

TYPES = ("arch", "suspension")
ANCHORAGES = ("beam", "ground")
SIDES = ("above", "below")

MOST_PANELS = 10_000
MOST_LOADS = 1_000
MOST_RODS = 20_000_000  # In all the designs of one call together.

_SIZES = ("span", "E_beam", "area_beam", "I_beam", "E_chain", "area_chain", "E_post", "area_post")


@dataclass(frozen=True, kw_only=True, eq=False)
class Chain:
    """A beam and a chain of `panels` equal panels, joined by vertical posts. Units are SI.

    The nodes lie on a parabola of the given `rise`, or at the `ordinates` of the inner nodes,
    measured from the chain's chord in the direction of the rise. A post is as long as its ordinate
    unless `post_lengths` says otherwise; `side` then tells whether the chain is above or below the
    beam, and by default follows from those lengths.

    Sizes and stiffnesses may be arrays that broadcast together. `ordinates` and `post_lengths`
    run along their last axis. All designs share `panels` and `loads`.
    """

    type: str
    anchorage: str
    span: ArrayLike
    rise: ArrayLike | None = None
    panels: int
    E_beam: ArrayLike
    area_beam: ArrayLike
    I_beam: ArrayLike
    E_chain: ArrayLike
    area_chain: ArrayLike
    E_post: ArrayLike
    area_post: ArrayLike
    loads: Sequence[Load]
    ordinates: ArrayLike | None = None
    post_lengths: ArrayLike | None = None
    side: str | None = None

    def __post_init__(self) -> None:
        validation.choice("type", self.type, TYPES)
        validation.choice("anchorage", self.anchorage, ANCHORAGES)
        self._keep("panels", validation.count("panels", self.panels, 2, MOST_PANELS))
        for key in _SIZES:
            self._keep(key, validation.positive(key, getattr(self, key)))
        self._check_outline()
        self._check_posts()
        if math.prod(self.shape) * self.panels > MOST_RODS:
            raise InputError(
                f"{math.prod(self.shape)} designs of {self.panels} panels are too many: "
                f"one call takes at most {MOST_RODS} panels in all"
            )
        self._check_loads()

    def solve(self) -> ChainResult:
        """Find the thrust. Everything else follows from it when it is asked for."""
        return ChainResult(self)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of designs, which is () for a single one."""
        shapes = {key: np.shape(getattr(self, key)) for key in (*_SIZES, "rise")}
        shapes |= {key: np.shape(getattr(self, key))[:-1] for key in ("ordinates", "post_lengths")}
        listed = ", ".join(f"{key} {shape}" for key, shape in shapes.items() if shape)
        try:
            shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"the arrays do not broadcast together: {listed}") from None
        if 0 in shape:
            raise InputError(f"an empty array holds no design: {listed}")
        return shape

    @cached_property
    def layout(self) -> Layout:
        """Where the nodes are, and how long the members are."""
        return Layout(self)

    def _keep(self, key: str, value: Any) -> None:
        if isinstance(value, np.ndarray):
            # Results are computed late, so they must not see the caller's array change.
            value = value.copy()
            value.flags.writeable = False
            value = value if value.ndim else float(value)
        object.__setattr__(self, key, value)

    def _check_outline(self) -> None:
        if self.rise is not None:
            self._keep("rise", validation.positive("rise", self.rise))
        if self.ordinates is None:
            if self.rise is None:
                raise InputError("rise is missing: give it, or the chain's ordinates")
            return
        ordinates = np.atleast_1d(validation.finite("ordinates", self.ordinates))
        if ordinates.shape[-1] == self.panels + 1:
            if ordinates[..., [0, -1]].any():
                raise InputError(
                    "ordinates are measured from the chord, so those of the two ends must be zero"
                )
            ordinates = ordinates[..., 1:-1]
        self._keep("ordinates", self._one_a_post("ordinates", ordinates))
        if not (ordinates > 0).any(axis=-1).all():
            raise InputError(
                "ordinates give the chain no rise: at least one must be positive "
                "(upward for an arch, downward for a suspension chain)"
            )

    def _check_posts(self) -> None:
        if self.post_lengths is not None:
            lengths = np.atleast_1d(validation.finite("post_lengths", self.post_lengths))
            self._keep("post_lengths", self._one_a_post("post_lengths", lengths))
            if (lengths < 0).any():
                raise InputError(f"post_lengths cannot be negative, as {lengths.min():g} is")
        if self.side is not None:
            validation.choice("side", self.side, SIDES)
            if self.post_lengths is None and (self.side == "above") != (self.type == "arch"):
                raise InputError(
                    f"side = {self.side!r} takes the ends of this {self.type} chain off the beam, "
                    "so post_lengths must be given"
                )

    def _one_a_post(self, key: str, values: NDArray[np.float64]) -> NDArray[np.float64]:
        if values.shape[-1] != self.panels - 1:
            raise InputError(
                f"{key} needs one value for each inner node: {self.panels - 1} for "
                f"{self.panels} panels, not {values.shape[-1]}"
            )
        return values

    def _check_loads(self) -> None:
        given = loads.listed("loads", self.loads, MOST_LOADS)
        checked = loads.checked(given, float(np.min(self.span)))
        # A load that runs to the right end must do so on every span.
        kept = [
            replace(new, end=None) if isinstance(new, Distributed) and old.end is None else new
            for old, new in zip(given, checked, strict=True)
        ]
        self._keep("loads", tuple(kept))
