"""What the envelopes need of a structure, and the influence lines that follow from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.envelope.lines import Lines
from spanbook.structures.loads import CHORDS, ROUND_OFF, Force, Load, position
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.polynomials import Array, horner, shifted

MOST_PIECES = 400
# Shares of the length and of the largest value, below which only round-off is left.
_NARROWEST, _NOISE = 1e-8, 1e-12


@dataclass(frozen=True)
class Response:
    """What some loads do: lists of `values`, such as reactions, and `fields` along the length."""

    values: Mapping[str, Any] = field(default_factory=dict)
    fields: Mapping[str, Piecewise] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, eq=False)
class Linear:
    """A structure whose `respond(loads)` is in proportion to the loads.

    Between two `breaks`, the effect of a moving force is a polynomial of at most this `degree`,
    and fields break only there and at loads. `spans` are the edges of the stretches that a pattern
    loads or leaves, and need the `places` at which each list's values act; without spans a pattern
    may cover any part of the length. `imposed` holds effects that are no loads, by their load case,
    or under None if they act unfactored in every combination.
    """

    length: float
    breaks: Sequence[float] | Array
    respond: Callable[[Sequence[Load]], Response]
    degree: int = 3
    spans: Sequence[float] | None = None
    places: Mapping[str, Sequence[float]] = field(default_factory=dict)
    imposed: Mapping[str | None, Response] = field(default_factory=dict)
    _surfaces: dict[str, "Surface"] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def edges(self) -> Array:
        """The breaks and both ends in order, without those that differ only by round-off."""
        return distinct(np.append(self.breaks, 0.0), self.length)

    @cached_property
    def unloaded(self) -> Response:
        """The response to nothing, which shows what values and fields there are."""
        return self.respond(())

    def surface(self, chord: str) -> "Surface":
        """The effects of a unit force anywhere on a chord."""
        if chord not in self._surfaces:
            self._surfaces[chord] = Surface(self, chord)
        return self._surfaces[chord]

    def influence_line(
        self,
        name: str,
        at: float | None = None,
        *,
        index: int | None = None,
        side: Literal["left", "right"] = "right",
        chord: str = CHORDS[0],
    ) -> Piecewise:
        """One effect of a downward force of 1 N, as a function of where that force stands.

        The effect is a field just to one `side` of `at`, or the entry `index` of a list of values.
        """
        values, fields = self.unloaded.values, self.unloaded.fields
        validation.choice("the effect", name, [*fields, *values])
        validation.choice("side", side, ("left", "right"))
        validation.choice("chord", chord, CHORDS)
        if name in values:
            if index is None or at is not None:
                raise InputError(f"{name} is a list, so give index, counted from 0, and not at")
            entry = validation.count("index", index, 0, len(values[name]) - 1)
            return self.surface(chord).of_values(name, np.array([entry])).line(0)
        if at is None or index is not None:
            raise InputError(f"{name} varies along the length, so give at, and not index")
        x = np.array([position("at", at, self.length, self.edges.tolist())])
        piece = np.searchsorted(self.edges[1:-1], x, side)
        return self.surface(chord).of_field(name, x, piece).line(0)


class _Field(NamedTuple):
    """Coefficients by power and piece of the force's position, then by those of the section's.

    Within the section's own piece, `apart` is for a force on its right and `passed` on its left.
    """

    apart: Array
    passed: Array


class Surface:
    """Every influence line. A polynomial is known from one more value than its degree."""

    def __init__(self, linear: Linear, chord: str) -> None:
        self._edges = edges = linear.edges
        widths = np.diff(edges)
        require_few_pieces(len(widths))
        if widths.min() < _NARROWEST * linear.length:
            raise InputError(
                f"two supports, hinges or nodes near {edges[widths.argmin()]:.9g} m are too close "
                f"for influence lines, which need {_NARROWEST:g} of the length between them"
            )
        powers = np.arange(linear.degree + 1)
        shares = (1 - np.cos(np.pi * (powers + 0.5) / len(powers))) / 2
        values: dict[str, list[Array]] = {name: [] for name in linear.unloaded.values}
        fields: dict[str, list[Array]] = {name: [] for name in linear.unloaded.fields}
        for piece, width in enumerate(widths):
            places = edges[piece] + shares * width
            fit = np.linalg.inv(np.vander((places - edges[piece]) / width, increasing=True))
            fit /= width ** powers[:, None]
            responses = [linear.respond([Force(1.0, at, chord=chord)]) for at in places.tolist()]
            for name, found in values.items():
                found.append(fit @ denoised(np.array([r.values[name] for r in responses])))
            for name, found in fields.items():
                pairs = zip(responses, places, strict=True)
                samples = np.array([self._expanded(r.fields[name], piece, at) for r, at in pairs])
                found.append(np.einsum("ps,s...->p...", fit, samples))
        self._values = {name: np.stack(found, -1) for name, found in values.items()}
        stacked = {name: np.stack(found, 1) for name, found in fields.items()}
        self._fields = {name: _Field(a[..., :-1], a[..., -1]) for name, a in stacked.items()}

    def _expanded(self, line: Piecewise, piece: int, at: float) -> Array:
        """The field in each piece, left of the force in its own, and then right of the force."""
        starts = np.append(self._edges[:-1], at)
        ends = np.append(self._edges[1:], self._edges[piece + 1])
        ends[piece] = at
        inside = (starts + ends) / 2
        starts[-1] = starts[piece]
        return line.expanded(starts, inside)

    def of_values(self, name: str, entries: NDArray[np.intp]) -> Lines:
        """The influence lines of some entries of a list."""
        breaks = np.broadcast_to(self._edges, (len(entries), len(self._edges)))
        return Lines(breaks, self._values[name][:, entries])

    def of_field(self, name: str, x: Array, pieces: NDArray[np.intp]) -> Lines:
        """The influence lines of a field at sections `x`, which lie in the given pieces."""
        edges, (apart, passed) = self._edges, self._fields[name]
        x = np.clip(x, edges[pieces], edges[pieces + 1])
        offset, rows = x - edges[pieces], np.arange(len(x))
        whole = horner(np.moveaxis(apart, 2, 0)[..., pieces], offset)
        # The section cuts its own piece in two.
        places = np.arange(len(edges))
        source = places - (places > pieces[:, None])
        terms = whole[:, source, rows[:, None]]
        terms[:, rows, pieces + 1] = shifted(terms[:, rows, pieces + 1], offset)
        terms[:, rows, pieces] = horner(np.moveaxis(passed, 2, 0)[..., pieces], offset)
        breaks = np.hstack([edges[source], np.full((len(x), 1), edges[-1])])
        breaks[rows, pieces + 1] = x
        return Lines(breaks, terms)


def require_few_pieces(count: int) -> None:
    """Refuse a structure whose influence lines or patterns would take too long."""
    if count > MOST_PIECES:
        raise InputError(
            f"vehicles, patterns and influence lines allow at most {MOST_PIECES} stretches between "
            f"supports, hinges, steps and nodes, and this structure has {count}"
        )


def distinct(places: Array, length: float) -> Array:
    """Sorted positions up to `length`, keeping one of any that differ only by round-off."""
    ordered = np.sort(np.append(places, length))
    kept = ordered[np.append(True, np.diff(ordered) > ROUND_OFF * length)]
    kept[-1] = length
    return kept


def denoised(values: Array) -> Array:
    """Zero for whatever is round-off beside the largest of the values."""
    return np.where(np.abs(values) > _NOISE * np.abs(values).max(initial=0), values, 0.0)
