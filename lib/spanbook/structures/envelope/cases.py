"""Vehicles and combinations of load cases, and the checks that they fit the loads."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from spanbook.errors import InputError
from spanbook.structures import validation
from spanbook.structures.loads import CHORDS, Load, listed, number

MOST_VEHICLES, MOST_AXLES, MOST_COMBINATIONS = 20, 50, 100
_LARGEST, _LONGEST = 1e30, 1e4


@dataclass(frozen=True)
class Vehicle:
    """A train of axles that crosses in both directions, and may stand partly or wholly off.

    Parameters
    ----------
    axles : sequence of float
        In N, downward, from the front.
    spacings : sequence of float, optional
        Between the axles, in m.
    case : str, default "vehicle"
        Its load case.
    chord : str, default "bottom"
        On a truss, the chord that it runs along.
    """

    axles: Sequence[float]
    spacings: Sequence[float] = ()
    case: str = field(default="vehicle", kw_only=True)
    chord: str = field(default=CHORDS[0], kw_only=True)


@dataclass(frozen=True)
class Combination:
    """Load cases that act together, each times its factor.

    Parameters
    ----------
    name : str
        What the results call it.
    factors : mapping of str to float
        The factor of each load case. A case with no factor is absent.
    patterned : sequence of str, optional
        The cases whose loads act only where they make matters worse.
    """

    name: str
    factors: Mapping[str, float] = field(hash=False)
    patterned: Sequence[str] = ()


def check_cases(
    loads: Iterable[Load],
    vehicles: Sequence[Vehicle],
    combinations: Sequence[Combination],
    other_cases: Collection[str] = (),
) -> tuple[tuple[Vehicle, ...], tuple[Combination, ...]]:
    """Return the vehicles and combinations in plain floats, refusing any that make no sense.

    `other_cases` are cases that hold something besides `loads`, such as own weight.
    """
    given = listed("vehicles", vehicles, MOST_VEHICLES)
    moving = tuple(_vehicle(f"vehicles: vehicle {n}", each) for n, each in enumerate(given, 1))
    cases = [*(load.case for load in loads), *other_cases, *(each.case for each in moving)]
    found: dict[str, Combination] = {}
    for place, each in enumerate(listed("combinations", combinations, MOST_COMBINATIONS), 1):
        checked = _combination(f"combinations: combination {place}", each, dict.fromkeys(cases))
        if found.setdefault(checked.name, checked) is not checked:
            raise InputError(f"combinations: two have the name {checked.name!r}")
    return moving, tuple(found.values())


def _vehicle(name: str, vehicle: Vehicle) -> Vehicle:
    if not isinstance(vehicle, Vehicle):
        raise InputError(f"{name} must be a Vehicle, not {vehicle!r}")
    axles, spacings = (
        tuple(_size(f"{name}: {key}", x) for x in listed(f"{name}: {key}", sizes, MOST_AXLES))
        for key, sizes in (("axles", vehicle.axles), ("spacings", vehicle.spacings))
    )
    if not axles:
        raise InputError(f"{name}: axles must hold at least one force")
    if len(spacings) != len(axles) - 1:
        raise InputError(
            f"{name}: spacings must have one entry fewer than axles, "
            f"so {len(axles) - 1} and not {len(spacings)}"
        )
    if spacings:
        validation.positive(f"{name}: spacings", spacings)
    if sum(spacings) > _LONGEST:
        raise InputError(f"{name}: spacings may add up to at most {_LONGEST:g} m")
    return Vehicle(
        axles,
        spacings,
        case=validation.label(f"{name}: case", vehicle.case),
        chord=validation.choice(f"{name}: chord", vehicle.chord, CHORDS),
    )


def _combination(place: str, given: Combination, cases: Collection[str]) -> Combination:
    if not isinstance(given, Combination):
        raise InputError(f"{place} must be a Combination, not {given!r}")
    name = validation.label(f"{place}: name", given.name)
    place = f"combinations: {name!r}"
    if not isinstance(given.factors, Mapping) or not given.factors:
        raise InputError(f"{place}: factors must be a table of load cases and numbers")
    patterned = listed(f"{place}: patterned", given.patterned, len(cases) + MOST_COMBINATIONS)
    for key, names in (("factors", given.factors), ("patterned", patterned)):
        for case in names:
            if not isinstance(case, str) or case not in cases:
                raise InputError(
                    f"{place}: {key} names the unknown case {case!r}; "
                    f"the loads and vehicles have {', '.join(map(repr, cases)) or 'none'}"
                )
            if case not in given.factors:
                raise InputError(f"{place}: the case {case!r} is patterned but has no factor")
    factors = {case: _size(f"{place}: factor of {case!r}", x) for case, x in given.factors.items()}
    return Combination(name, factors, tuple(dict.fromkeys(patterned)))


def _size(key: str, value: float) -> float:
    if abs(size := number(key, value)) > _LARGEST:
        raise InputError(f"{key} must be smaller than {_LARGEST:g}, not {size:g}")
    return size
