"""The ways in which a load case can act. Each knows the least and the most that it can do.

They are independent of one another, so the worst of a combination is the sum of their worsts.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from spanbook.errors import InputError
from spanbook.structures.envelope.cases import Vehicle
from spanbook.structures.envelope.linear import Linear, Response, denoised, require_few_pieces
from spanbook.structures.envelope.lines import Lines
from spanbook.structures.loading import gather
from spanbook.structures.loads import Load, loads_of, terms_of
from spanbook.structures.polynomials import Array, horner
from spanbook.structures.terms import Terms

Stretch = tuple[float, float]
# Below this share of the length, a loaded stretch or a gap between two is left unsaid.
_SLIVER = 1e-6
# Over half of this many equal spans, an effect falls to well below the share that counts as none.
_FAR_APART, _VANISHED = 50, 1e-12
# An effect below this share of the opposite one is the round-off of a zero.
_ONE_SIDED = 1e-9


class Position(NamedTuple):
    """Where a vehicle's front axle stands and which way it faces; None if it is best kept off."""

    case: str
    at: float | None
    heading: str | None


class Probe:
    """Some entries of a list of values, or a field at sections `x` that lie in certain cells."""

    def __init__(
        self, linear: Linear, edges: Array, name: str, rows: NDArray[np.intp], x: Array | None
    ) -> None:
        self.linear, self.edges, self.name, self.rows, self.x = linear, edges, name, rows, x
        self._lines: dict[str, Lines] = {}

    def lines(self, chord: str) -> Lines:
        """Their influence lines."""
        if chord not in self._lines:
            surface = self.linear.surface(chord)
            if self.x is None:
                self._lines[chord] = surface.of_values(self.name, self.rows)
            else:
                middles = (self.edges[self.rows] + self.edges[self.rows + 1]) / 2
                pieces = np.searchsorted(self.linear.edges[1:-1], middles)
                self._lines[chord] = surface.of_field(self.name, self.x, pieces)
        return self._lines[chord]


class Range(NamedTuple):
    """The lowest and highest effect at each row of a probe, and how a row gets that of a sign."""

    low: Array
    high: Array
    how: Callable[[int, float], list[Stretch] | Position | None]


class Action(Protocol):
    """Loads whose arrangement can be chosen without regard to any others."""

    def range(self, probe: Probe) -> Range:
        """The least and the most that they can do."""


class _Solved:
    """Several responses, laid on the same cells so that one evaluation serves them all."""

    def __init__(self, responses: Sequence[Response]) -> None:
        self._responses = responses
        self._tables: dict[str, Array] = {}

    def read(self, probe: Probe) -> Array:
        name, edges = probe.name, probe.edges
        if name not in self._tables:
            self._tables[name] = self._table(name, edges, probe.x is not None)
        table = self._tables[name][..., probe.rows]
        return table if probe.x is None else horner(table, probe.x - edges[probe.rows])

    def _table(self, name: str, edges: Array, is_field: bool) -> Array:
        if not is_field:
            return denoised(np.array([each.values[name] for each in self._responses], dtype=float))
        middles = (edges[:-1] + edges[1:]) / 2
        parts = [each.fields[name].expanded(edges[:-1], middles) for each in self._responses]
        table = np.zeros((max(map(len, parts)), len(parts), len(middles)))
        for place, part in enumerate(parts):
            table[: len(part), place] = part
        return table


class Fixed(_Solved):
    """Loads that are always there."""

    def range(self, probe: Probe) -> Range:
        """Their one effect."""
        effect = self.read(probe).sum(axis=0)
        return Range(effect, effect, lambda row, sign: None)


class Switched(_Solved):
    """Point loads that may each be there or not, by their position."""

    def __init__(self, linear: Linear, groups: dict[float, list[Load]]) -> None:
        super().__init__([linear.respond(loads) for loads in groups.values()])
        self._places = np.array(list(groups))

    def range(self, probe: Probe) -> Range:
        """The sums of the negative and of the positive effects."""
        effects = self.read(probe)

        def how(row: int, sign: float) -> list[Stretch]:
            return self._stretches(probe, row, np.flatnonzero(sign * denoised(effects[:, row]) > 0))

        return Range(np.minimum(effects, 0).sum(axis=0), np.maximum(effects, 0).sum(axis=0), how)

    def _stretches(self, probe: Probe, row: int, chosen: NDArray[np.intp]) -> list[Stretch]:
        return [(at, at) for at in self._places[chosen].tolist()]


class Spanwise(Switched):
    """The loads of each span, which may be there or not.

    A span's effect dies away along a beam. So spans that are far apart share one solution, if that
    solution is seen to vanish between them. The time then grows only in proportion to the spans.
    """

    def __init__(self, linear: Linear, spans: Sequence[float], terms: Terms) -> None:
        self._places = np.array(spans)
        loads = [loads_of(terms.within(*span)) for span in pairwise(spans)]
        self._loaded = np.array(list(map(bool, loads)))
        period = _FAR_APART
        while not (responses := self._shared(linear, loads, min(period, len(loads)))):
            period *= 2
        _Solved.__init__(self, responses)

    def _shared(self, linear: Linear, loads: list[list[Load]], period: int) -> list[Response]:
        """One response for every set of spans `period` apart, or none if they affect each other."""
        require_few_pieces(period)
        responses = []
        for first in range(period):
            response = linear.respond([load for span in loads[first::period] for load in span])
            between = np.arange(first + period, len(loads), period) - period // 2
            x = np.linspace(self._places[between], self._places[between + 1], 5)[1:-1]
            for line in response.fields.values() if len(between) else ():
                size = np.abs(line((line.breaks[:-1] + line.breaks[1:]) / 2)).max()
                if np.abs(line(x)).max() > _VANISHED * size:
                    return []
            responses.append(response)
        return responses

    def _stretches(self, probe: Probe, row: int, chosen: NDArray[np.intp]) -> list[Stretch]:
        # Of the spans that share a solution, only the nearest has any effect.
        at = probe.linear.places[probe.name][probe.rows[row]] if probe.x is None else probe.x[row]
        here, period = np.searchsorted(self._places[1:-1], at), len(self._responses)
        last = (len(self._loaded) - 1 - chosen) // period
        spans = chosen + period * np.clip(np.rint((here - chosen) / period).astype(int), 0, last)
        spans = spans[self._loaded[spans]]
        return np.column_stack([self._places[spans], self._places[spans + 1]]).tolist()


class Spread:
    """Distributed loads that may cover any part of the length."""

    def __init__(self, chords: dict[str, list[Load]], length: float) -> None:
        places = terms_of([load for loads in chords.values() for load in loads], length).places()
        self._loads = {c: gather(loads, length, places).intensity for c, loads in chords.items()}
        self._length = length

    def range(self, probe: Probe) -> Range:
        """The negative and the positive area under the load times the influence line."""
        products = [probe.lines(chord).times(load) for chord, load in self._loads.items()]
        total = np.sum([product.coefficients for product in products], axis=0)
        cuts, areas = Lines(
            products[0].breaks, total if total[-1].any() else total[:-1]
        ).signed_areas()

        def how(row: int, sign: float) -> list[Stretch]:
            loaded = np.flatnonzero(sign * denoised(areas[row]) > 0)
            found = merged(
                np.column_stack([cuts[row, loaded], cuts[row, loaded + 1]]).tolist(), self._length
            )
            return [(start, end) for start, end in found if end - start > _SLIVER * self._length]

        low, high = np.minimum(areas, 0).sum(axis=1), np.maximum(areas, 0).sum(axis=1)
        return Range(*_settled(low, high), how)


class Moving:
    """A vehicle."""

    def __init__(self, vehicle: Vehicle) -> None:
        self._vehicle = vehicle

    def range(self, probe: Probe) -> Range:
        """Its effect at the two worst of all its positions."""
        vehicle = self._vehicle
        places, effects = probe.lines(vehicle.chord).crossing(vehicle.axles, vehicle.spacings)
        low, high = _settled(effects.min((1, 2), initial=0), effects.max((1, 2), initial=0))

        def how(row: int, sign: float) -> Position:
            merit = sign * denoised(effects[row])
            if merit.max() <= 0 or not (high if sign > 0 else low)[row]:
                return Position(vehicle.case, None, None)
            way, best = np.argwhere(merit >= merit.max() * (1 - 1e-13))[0]
            at = round(float(places[row, way, best]), 9) + 0.0
            return Position(vehicle.case, at, ("right", "left")[way])

        return Range(low, high, how)


def _settled(low: Array, high: Array) -> tuple[Array, Array]:
    noise = _ONE_SIDED * (high - low)
    return np.where(-low > noise, low, 0.0), np.where(high > noise, high, 0.0)


def patterned(linear: Linear, loads: Sequence[Load]) -> list[Action]:
    """The loads of one case, span by span, or else point by point and wherever they spread."""
    if linear.spans is not None:
        return [Spanwise(linear, linear.spans, terms_of(loads, linear.length))]
    groups: dict[float, list[Load]] = defaultdict(list)
    spread: dict[str, list[Load]] = {}
    for chord in dict.fromkeys(load.chord for load in loads):
        terms = terms_of([load for load in loads if load.chord == chord], linear.length)
        if terms.curvatures:
            raise InputError(
                f"the case {loads[0].case!r} holds a curvature, which only a beam can pattern"
            )
        for load in loads_of(Terms(terms.forces, terms.couples), chord):
            (at,) = load.terms(linear.length).places()
            groups[at].append(load)
        if terms.ramps:
            spread[chord] = loads_of(Terms(ramps=terms.ramps), chord)
    actions: list[Action] = [Switched(linear, groups)] if groups else []
    return [*actions, Spread(spread, linear.length)] if spread else actions


def merged(stretches: Iterable[Sequence[float]], length: float) -> list[Stretch]:
    """The same ground, in order, with neighbours joined."""
    joined: list[Stretch] = []
    for start, end in sorted(map(tuple, stretches)):
        if joined and start <= joined[-1][1] + _SLIVER * length:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined
