"""A simple girder under the deck, pushed up at even intervals by posts, cross beams or struts."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from spanbook.formulas import checks as stresses
from spanbook.formulas import grid as formulas
from spanbook.structures import checks
from spanbook.structures.roof.parts import Girder
from spanbook.structures.roof.rules import Roof, Utilisations

# Every count of props divides this, so that the hogging peaks and the drift's edge are sampled.
STEPS = 48


@dataclass(frozen=True, eq=False)
class Outcome:
    """The largest deflection, the checks, and the braces that one bottom flange needs."""

    sag: Any
    used: Utilisations
    braces: Any


@lru_cache
def influence(span: float, covers: tuple[float, ...], props: int) -> Any:
    """EI·w and M, by [field, point, cause]: a unit load on each cover, then a lift at each prop."""
    x = np.linspace(0, span, STEPS + 1)[:, None]
    lone = formulas.lone_girder(x, span * np.array(covers), span, 1.0, 1.0)[:2]
    lift = formulas.point_influence(x, np.linspace(0, span, props + 2)[1:-1], span, 1.0)
    return np.concatenate([np.array(lone), -np.array(lift)], axis=-1)


def assess(
    roof: Roof, girder: Girder, permanent: Any, held: Any, lifts: Any, thrust: Any = 0.0
) -> Outcome:
    """Check a girder that carries `permanent` per length, and the snow.

    The props push by `held` under the permanent load, by [prop, girder, design], and by `lifts`
    more under each cover of snow. `thrust` is the girder's compression, by [cover, design].
    """
    props, step = len(held), roof.span / STEPS
    snow, cases = roof.snow * roof.spacing, len(roof.covers)
    unit_sag, unit_moment = influence(roof.span, roof.covers, props)
    full = np.equal(roof.covers, 1)[:, None, None]
    always = np.concatenate([full * np.broadcast_to(permanent, held.shape[1:]), held])
    # The shear peaks beside a support or a prop, so only those steps are looked at.
    left = np.arange(0, STEPS, STEPS // (props + 1))
    beside = np.concatenate([left, STEPS - 1 - left])
    unit_jump = unit_moment[beside + 1] - unit_moment[beside]
    peaks = []
    for cover, lift in zip(np.eye(cases), lifts, strict=True):
        snowed = np.concatenate([np.multiply.outer(snow * cover, np.ones(held.shape[1:])), lift])
        loads = always + snowed
        sagging, hogging = _extremes(unit_moment, loads)
        jump = np.maximum(*_extremes(unit_jump, loads))
        sag = np.maximum(*_extremes(unit_sag, roof.sag(always, snowed)))
        peaks.append([sagging, hogging, jump, sag])
    sagging, hogging, jump, sag = np.swapaxes(peaks, 0, 1)

    # Each peak is raised by the most that it can hide between two sampled points.
    load = permanent + snow
    moment = np.maximum(sagging + load * step**2 / 8, hogging)
    shear = jump / step + load * step / 2
    sag = (sag + moment * step**2 / 8) / (roof.E * girder.inertia)

    bay = roof.span / (props + 1)
    critical = stresses.euler_load(roof.E, girder.inertia, bay)
    bottom = stresses.combined_stress(thrust, girder.area, hogging, girder.modulus)
    unbraced = roof.check_flange(girder, bottom, bay).max(axis=0)
    # Buckling goes as the square of the length, which tells how many lengths each bay needs.
    lengths = np.maximum(np.ceil(np.sqrt(unbraced)), 1)
    used = roof.check_web(girder, shear) | {
        "stress": checks.axial_with_bending(
            -thrust, girder.area, moment, girder.modulus, roof.stress_limit, critical
        ),
        "flange buckling": roof.check_flange(girder, bottom, bay / lengths),
    }
    worst = {name: np.max(value, axis=0) for name, value in used.items()}
    return Outcome(sag.max(axis=0), worst, (lengths - 1) * (props + 1))


def _extremes(per_unit: Any, loads: Any) -> tuple[Any, Any]:
    """For each design, the highest value of an effect, and the highest of its negative."""
    effect = np.tensordot(per_unit, loads, 1)
    return effect.max(axis=(0, 1)), -effect.min(axis=(0, 1))
