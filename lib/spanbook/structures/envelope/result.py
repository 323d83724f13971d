"""The worst effects over all combinations, patterns and positions of the vehicles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.envelope import actions, search
from spanbook.structures.envelope.actions import Action, Position, Probe, Range, Stretch
from spanbook.structures.envelope.cases import Combination, Vehicle
from spanbook.structures.envelope.linear import Linear, distinct
from spanbook.structures.loads import ROUND_OFF, Load, terms_of
from spanbook.structures.polynomials import Array

MOST_LOAD_POINTS, MOST_AXLE_PIECES = 2_000, 2_000
# Arrays of about this many numbers stay in the processor's cache.
_BATCH = 20_000
_NOISE = 1e-11


@dataclass(frozen=True)
class Worst:
    """An extreme of an envelope, and the loading that gives it.

    Attributes
    ----------
    value : float
        In SI units.
    at : float or None
        Its position in m, if it has one.
    combination : str
        The combination's name.
    patterns : dict
        The loaded stretches of each patterned case, as (from, to) in m.
    vehicles : tuple
        Each vehicle's `case`, where its front axle stands (`at`, in m), and its `heading`.
        The last two are None if it is best kept off.
    """

    value: float
    at: float | None
    combination: str
    patterns: dict[str, list[Stretch]]
    vehicles: tuple[Position, ...]

    def loading(self) -> dict[str, Any]:
        """The combination, patterns and vehicle positions, as plain data."""
        return {
            "combination": self.combination,
            "patterns": {case: list(map(list, on)) for case, on in self.patterns.items()},
            "vehicles": [each._asdict() for each in self.vehicles],
        }


@dataclass(frozen=True, eq=False)
class Envelope:
    """The extremes of a result's values and fields over combinations and vehicles, in SI units.

    With no combinations there is one, in which every case has the factor 1. A field is named
    `moment`, `shear` or `deflection`, and a list of values as in the result: `reactions`, say.

    Examples
    --------
    >>> from spanbook import Beam, Combination, Vehicle
    >>> bridge = Beam(
    ...     length=10, E=210e9, I=8e-4,
    ...     ends=("pinned", "pinned"),
    ...     vehicles=[Vehicle([100e3], case="axle")],
    ...     combinations=[Combination("ULS", {"axle": 1.5})],
    ... )
    >>> worst = bridge.solve().envelope.peak("moment")
    >>> print(f"{worst.value:.0f} N·m at {worst.at:.1f} m")
    375000 N·m at 5.0 m
    """

    linear: Linear = field(repr=False)
    loads: Sequence[Load] = field(repr=False)
    vehicles: Sequence[Vehicle] = ()
    combinations: Sequence[Combination] = ()

    def __post_init__(self) -> None:
        if not self.combinations:
            everything = Combination("all loads", dict.fromkeys(self._cases, 1.0))
            object.__setattr__(self, "combinations", (everything,))
        if (size := self._width) > MOST_AXLE_PIECES and self.vehicles:
            raise InputError(
                f"vehicles: a vehicle's axles times the stretches between supports, hinges, steps "
                f"and nodes may be at most {MOST_AXLE_PIECES}, not {size}"
            )

    def extremes(self, name: str) -> tuple[list[Worst], list[Worst]]:
        """The lowest and the highest of each entry of a list of values, such as `reactions`."""
        validation.choice("the list", name, self.linear.unloaded.values)
        if name not in self._extremes:
            entries = np.arange(len(self.linear.unloaded.values[name]))
            pairs = [pair for probe in self._probes(name, entries) for pair in self._worst(probe)]
            self._extremes[name] = [low for low, _ in pairs], [high for _, high in pairs]
        return self._extremes[name]

    def peaks(
        self, name: str, weight: Callable[[Array], Array] | None = None
    ) -> tuple[Worst, Worst]:
        """The lowest and the highest value of a field anywhere.

        A positive `weight(x)`, constant between the structure's breaks, first multiplies the field.
        """
        validation.choice("the field", name, self.linear.unloaded.fields)
        if weight is None and name in self._peaks:
            return self._peaks[name]
        middles = (self._edges[:-1] + self._edges[1:]) / 2
        scales = np.ones(len(middles)) if weight is None else weight(middles)
        found = search.peaks(lambda x, at: self._bounds(name, at, x) * scales[at], self._edges)
        x, cells = map(np.array, zip(*found, strict=True))
        (low, _), (_, high) = self._worst(Probe(self.linear, self._edges, name, cells, x))
        values = np.array([low.value, high.value]) * scales[cells]
        values[np.abs(values) <= _NOISE * np.abs(values).max()] = 0
        pair = replace(low, value=float(values[0])), replace(high, value=float(values[1]))
        return self._peaks.setdefault(name, pair) if weight is None else pair

    def peak(self, name: str, weight: Callable[[Array], Array] | None = None) -> Worst:
        """The largest in size of a field anywhere or of any entry of a list, with its sign."""
        if name in self.linear.unloaded.values:
            low, high = self.extremes(name)
            entry, worst = max(enumerate(high + low), key=lambda pair: abs(pair[1].value))
            places = self.linear.places.get(name)
            return replace(worst, at=places[entry % len(high)]) if places else worst
        lowest, highest = self.peaks(name, weight)
        return lowest if -lowest.value > highest.value * (1 + _NOISE) else highest

    def bounds(self, name: str, x: ArrayLike, side: Literal["left", "right"] = "right") -> Array:
        """The lowest and the highest value of a field at `x`, just to one `side` of any jump."""
        validation.choice("the field", name, self.linear.unloaded.fields)
        at, slack = validation.finite("x", x), ROUND_OFF * self.linear.length
        if (at < -slack).any() or (at > self.linear.length + slack).any():
            raise InputError(f"x must lie between 0 and {self.linear.length:g}")
        nudge = slack if validation.choice("side", side, ("left", "right")) == "right" else -slack
        cells = np.searchsorted(self._edges[1:-1], at.ravel() + nudge, side)
        return self._bounds(name, cells, at.ravel()).reshape(2, *at.shape)

    def sample(self, name: str, count: int = 300) -> tuple[Array, Array, Array]:
        """Positions to plot, with both sides of every jump, and the lowest and highest values."""
        validation.choice("the field", name, self.linear.unloaded.fields)
        widths = np.diff(self._edges)
        each = 1 + np.ceil(count * widths / self.linear.length).astype(int)
        cells = np.repeat(np.arange(len(widths)), each)
        step = np.arange(len(cells)) - np.searchsorted(cells, cells)
        x = self._edges[cells] + (widths / (each - 1))[cells] * step
        low, high = self._bounds(name, cells, x)
        return x, low, high

    def unfactored(self) -> "Envelope":
        """The same combinations with no factor larger than 1, as for a check of deflection."""
        lighter = [
            replace(each, factors={c: min(max(f, -1.0), 1.0) for c, f in each.factors.items()})
            for each in self.combinations
        ]
        return self if lighter == list(self.combinations) else replace(self, combinations=lighter)

    @cached_property
    def governing(self) -> dict[str, Worst]:
        """Each peak of the summary by its key. Values are magnitudes, and 0 if there is none."""
        fields, found = self.linear.unloaded.fields, {}
        if "moment" in fields:
            low, high = self.peaks("moment")
            found["max_sagging"] = replace(high, value=max(0.0, high.value))
            found["max_hogging"] = replace(low, value=max(0.0, -low.value))
        for name in (*fields, *{"deflections"}.intersection(self.linear.unloaded.values)):
            worst = self.peak(name)
            key = "max_deflection" if name == "deflections" else f"max_{name}"
            found[key] = replace(worst, value=abs(worst.value))
        return found

    def summary(self) -> dict[str, Any]:
        """The peaks, the extremes of each list, and under `governing` what gives each of them."""
        figures: dict[str, Any] = {}
        governing: dict[str, Any] = {}
        for key, worst in self.governing.items():
            figures[key], governing[key] = worst.value, worst.loading()
            if worst.at is not None:
                figures[f"{key}_at"] = worst.at
        for name in self.linear.unloaded.values:
            if name != "deflections":
                low, high = self.extremes(name)
                for key, entries in ((f"max_{name}", high), (f"min_{name}", low)):
                    figures[key] = [worst.value for worst in entries]
                    governing[key] = [worst.loading() for worst in entries]
        return {**figures, "governing": governing}

    @property
    def warnings(self) -> tuple[str, ...]:
        """The load cases that were given and then left out."""
        return tuple(
            f"The load case {case!r} is in no combination, so the envelope leaves it out. Any "
            "check takes each combination both without it and with it, at a factor of 1."
            for case in self._left_out
        )

    @cached_property
    def _left_out(self) -> list[str]:
        used = {case for each in self.combinations for case in each.factors}
        return [case for case in self._cases if case not in used]

    @cached_property
    def _checked(self) -> "Envelope":
        """What checks take: the cases left out join each combination, singly and all together."""
        if not (left := self._left_out):
            return self
        more = [
            replace(each, factors={**each.factors, **dict.fromkeys(cases, 1.0)})
            for cases in dict.fromkeys([tuple(left), *((case,) for case in left)])
            for each in self.combinations
        ]
        return replace(self, combinations=[*self.combinations, *more])

    @property
    def assumptions(self) -> tuple[str, ...]:
        """How the envelope treats the cases."""
        said = [
            "The envelope is the worst of the combinations, and its peaks need not occur together. "
            "The other results are for all loads at once, unfactored, with no vehicle."
        ]
        if any(each.patterned for each in self.combinations):
            where = "part of the length" if self.linear.spans is None else "set of whole spans"
            said.append(
                f"Each patterned case acts on whichever {where} is worst, independently of any "
                "other. A case that is not patterned keeps its factor even where it gives relief."
            )
        if self.vehicles:
            said.append(
                "A vehicle stands wherever it is worst, facing either way, and may be partly or "
                "wholly off the structure. It has no dynamic allowance beyond its factor."
            )
        if len(self.vehicles) > 1:
            said.append("Vehicles of one combination act together, and may overlap.")
        return tuple(said)

    @cached_property
    def _extremes(self) -> dict[str, tuple[list[Worst], list[Worst]]]:
        return {}

    @cached_property
    def _peaks(self) -> dict[str, tuple[Worst, Worst]]:
        return {}

    @cached_property
    def _cases(self) -> list[str]:
        loaded = [each.case for each in self.loads] + [each.case for each in self.vehicles]
        return list(dict.fromkeys([*loaded, *filter(None, self.linear.imposed)]))

    @cached_property
    def _width(self) -> int:
        axles = max((len(each.axles) for each in self.vehicles), default=1)
        return (len(self.linear.edges) - 1) * axles

    @cached_property
    def _edges(self) -> Array:
        """The edges of the cells, within which no fixed load changes its form."""
        places = terms_of(self.loads, self.linear.length).places()
        if len(places) > MOST_LOAD_POINTS:
            raise InputError(
                f"loads: an envelope allows {MOST_LOAD_POINTS} points at which loads act, start or "
                f"end, not {len(places)}"
            )
        imposed = [f.breaks for each in self.linear.imposed.values() for f in each.fields.values()]
        return distinct(
            np.concatenate([self.linear.edges, list(places), *imposed]), self.linear.length
        )

    @cached_property
    def _actions(self) -> tuple[list[tuple[str | None, Action]], Array]:
        """Each action with its case, and its factor in each combination."""
        found: list[tuple[str | None, Action, list[float]]] = []

        def factors(case: str | None, patterned: bool | None = None) -> list[float]:
            return [
                1.0
                if case is None
                else each.factors.get(case, 0.0)
                if patterned in (None, case in each.patterned)
                else 0.0
                for each in self.combinations
            ]

        for case, response in {None: self.linear.unloaded, **self.linear.imposed}.items():
            found.append((case, actions.Fixed([response]), factors(case)))
        for case in dict.fromkeys(load.case for load in self.loads):
            loads = [load for load in self.loads if load.case == case]
            if any(whole := factors(case, patterned=False)):
                found.append((case, actions.Fixed([self.linear.respond(loads)]), whole))
            if any(partial := factors(case, patterned=True)):
                found += [(case, each, partial) for each in actions.patterned(self.linear, loads)]
        for vehicle in self.vehicles:
            if any(moving := factors(vehicle.case)):
                found.append((vehicle.case, actions.Moving(vehicle), moving))
        return [(case, action) for case, action, _ in found], np.array([f for *_, f in found]).T

    def _probes(self, name: str, rows: NDArray[np.intp], x: Array | None = None) -> Iterator[Probe]:
        needs_lines = self.vehicles or self.linear.spans is None
        size = max(_BATCH // self._width, 8) if needs_lines else _BATCH // 50
        for start in range(0, len(rows), size):
            part = slice(start, start + size)
            yield Probe(self.linear, self._edges, name, rows[part], None if x is None else x[part])

    def _combined(self, probe: Probe) -> tuple[Array, Array, list[Range]]:
        """The lowest and the highest effect in each combination, and each action's own range."""
        listed, factors = self._actions
        ranges = [action.range(probe) for _, action in listed]
        low, high = (
            np.array([each.low for each in ranges]),
            np.array([each.high for each in ranges]),
        )
        adding, reversing = np.maximum(factors, 0), np.minimum(factors, 0)
        return adding @ low + reversing @ high, adding @ high + reversing @ low, ranges

    def _bounds(self, name: str, cells: NDArray[np.intp], x: Array) -> Array:
        parts = map(self._combined, self._probes(name, cells, x))
        pairs = [[low.min(axis=0), high.max(axis=0)] for low, high, _ in parts]
        return np.hstack([np.zeros((2, 0)), *pairs])

    def _worst(self, probe: Probe) -> list[tuple[Worst, Worst]]:
        low, high, ranges = self._combined(probe)
        listed, factors = self._actions

        def explained(row: int, sign: int, effects: Array) -> Worst:
            which = int((sign * effects[:, row]).argmax())
            patterns: dict[str, list[Stretch]] = {}
            vehicles = []
            for (case, _), each, factor in zip(listed, ranges, factors[which], strict=True):
                how = each.how(row, sign * np.sign(factor)) if factor else None
                if isinstance(how, Position):
                    vehicles.append(how)
                elif how is not None and case:
                    both = [*patterns.get(case, ()), *how]
                    patterns[case] = actions.merged(both, self.linear.length)
            at = None if probe.x is None else float(probe.x[row])
            name = self.combinations[which].name
            return Worst(float(effects[which, row]) + 0.0, at, name, patterns, tuple(vehicles))

        return [(explained(row, -1, low), explained(row, 1, high)) for row in range(low.shape[1])]
