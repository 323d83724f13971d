"""Fits to the ridge paper's Tables II to IV, whose modulus and weights are not given.

Whatever the model, a deflection is (R3 · f + γA · g) / EI, where f and g are the responses to unit
rafter forces and to a unit self-weight. That leaves two unknowns a building: R3/E and γ/E.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, minimize_scalar

from spanbook.papers import ridge as paper

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

_WIDTHS, _DEPTHS = paper.INCH * np.array(paper.SECTIONS).T[:, :, None]
AREAS, INERTIAS = _WIDTHS * _DEPTHS, _WIDTHS * _DEPTHS**3 / 12
FITTED_ROWS = (0, 2, 4)  # Every other section. The other three are predicted.
_USUAL = np.array([2e-8, 3e-7, 0.1, 1.0])  # the rough size of each unknown of a Fit

# Where the centres of the rafters may stand along a span.
LAYOUTS: dict[str, Callable[[float, int], Any]] = {
    "flush with the ends": lambda span, count: np.linspace(paper.INCH, span - paper.INCH, count),
    "half a bay in": lambda span, count: span * (np.arange(count) + 0.5) / count,
    "a bay in": lambda span, count: span * np.arange(1, count + 1) / (count + 1),
}


def printed(name: str) -> tuple[Array, Array]:
    """A building's deflections in m, by section and spacing, and half their last printed place."""
    cells = paper.DEFLECTIONS[name]
    places = [[Decimal(text.replace(paper.LOST, "0")).as_tuple()[2] for text in r] for r in cells]
    return np.array(cells, float), 0.5 * 10.0 ** np.array(places, float)


def smoothed(name: str, sound: Mask) -> Array:
    """A table as its `sound` cells predict it, with no mechanics beyond the 1/I law.

    Deflection times I is taken as a parabola in the spacing and a straight line in the area. It
    changes sign once, between whichever two spacings fit best.
    """
    values, rounding = printed(name)
    feet = np.array(paper.BUILDINGS[name].spacings)
    terms = [(AREAS / AREAS[0]) ** i * feet**j for i, j in product(range(2), range(3))]
    basis = np.stack(terms, axis=-1) * (INERTIAS[0] / INERTIAS)[..., None]
    weights = 1 / (rounding + 0.003 * values)[sound]
    signed = [(values * np.where(feet < first, -1, 1))[sound] * weights for first in feet]
    fits, misses, *_ = np.linalg.lstsq(basis[sound] * weights[:, None], np.transpose(signed))
    return np.abs(basis @ fits[:, misses.argmin()])


@dataclass(frozen=True)
class Model:
    """A guess at how the tables were made.

    `influence(x, span, start, end)` is EI·w at x under a unit load per length on a patch. The
    largest is taken, or with `midspan` the value there. The posts share the whole load equally,
    unless they are `supports`.
    """

    influence: Callable[..., Any]
    midspan: bool = False
    supports: bool = False

    def responses(self, name: str, layout: str, offset: float, share: float) -> Array:
        """f and g, by spacing and point. Posts are the tabled spacing plus `offset` apart."""
        building = paper.BUILDINGS[name]
        span, count = float(building.length), building.posts
        apart = np.array(building.spacings)[:, None] * paper.FOOT + offset
        posts = span / 2 + apart * (np.arange(count) - (count - 1) / 2)
        rafters = LAYOUTS[layout](span, building.rafters)

        def unit_forces(x: Array, centres: Any, width: float) -> Array:
            start, end = centres - width / 2, centres + width / 2
            return self.influence(x[..., None], span, start, end) / width

        def roof(x: Array) -> Array:
            from_rafters = unit_forces(x, rafters, paper.RAFTER_WIDTH).sum(-1)
            return np.array([from_rafters, self.influence(x, span, 0.0, span)])

        if self.supports:
            flexibility = unit_forces(posts, posts[:, None], paper.POST_WIDTH)
            forces = np.linalg.solve(flexibility, roof(posts)[..., None])[..., 0]
        else:
            forces = share * np.array([building.rafters, span])[:, None, None] / count
        x = np.linspace(span / 2, 0, 1 if self.midspan else 41)[None]
        lift = unit_forces(x, posts[:, None], paper.POST_WIDTH) * forces[:, :, None]
        return roof(x) - lift.sum(-1)

    def table(self, name: str, values: "Fit") -> Array:
        """This model's deflections, with values that may have been fitted for another."""
        f, g = self.responses(name, values.layout, values.offset, values.share)
        return _deflections(values.rafter_over_E * f, values.weight_over_E * g)


@dataclass(frozen=True)
class Fit:
    """A model's best fit. `error` is the worst miss, beyond rounding, among the predicted cells.

    It is a share of the largest value of the cell's row. `share` scales the posts' forces.
    """

    rafter_over_E: float
    weight_over_E: float
    offset: float
    share: float
    layout: str
    deflections: Array
    cost: float
    error: float


def fit(
    name: str, model: Model, sound: Mask, *, free_posts: bool = False, instead: Array | None = None
) -> Fit:
    """The best of the layouts, judged on the `sound` cells of the fitted rows alone.

    Spacings are read both between centres and as clear gaps. With `free_posts`, that offset (up
    to a foot) and the posts' share of the load are two more unknowns. A table of our own can
    be fitted `instead` of the printed one, as a control.
    """
    cells = printed(name) if instead is None else (instead, 0 * instead)
    offsets = [paper.POST_WIDTH] if free_posts else [0.0, paper.POST_WIDTH]
    tried = [
        _fit_from(name, cells, model, sound, free_posts, layout, offset)
        for layout, offset in product(LAYOUTS, offsets)
    ]
    return min(tried, key=lambda found: found.cost)


def _fit_from(
    name: str,
    cells: tuple[Array, Array],
    model: Model,
    sound: Mask,
    free_posts: bool,
    layout: str,
    offset: float,
) -> Fit:
    values, rounding = cells
    largest = np.where(sound, values, 0).max(axis=1, keepdims=True).clip(1e-12)
    fitted = sound & np.isin(np.arange(len(values)), FITTED_ROWS)[:, None]
    weights = 1 / (rounding + 0.003 * largest)[fitted]
    target = values[fitted] * weights
    shared, alone = (model.responses(name, layout, offset, share) for share in (1.0, 0.0))

    def table(unknowns: Array) -> Array:
        rafter, weight, *posts = unknowns
        f, g = model.responses(name, layout, *posts) if posts else shared
        return _deflections(rafter * f, weight * g)

    def start(share: float) -> tuple[float, float, float]:
        f, g = alone + share * (shared - alone)
        shape = _deflections(_USUAL[0] * f, _USUAL[1] * g)[fitted] * weights
        scale = shape @ target / (shape @ shape)
        return float(np.linalg.norm(scale * shape - target)), scale, share

    # Taking the size of a deflection puts kinks in the misfit, so scan before descending.
    _, scale, share = start(1.0)
    for reach in (3.0, 1.1) if free_posts else ():
        _, scale, share = min(map(start, share * reach ** np.linspace(-1, 1, 21)))
    count = 4 if free_posts else 2
    building = paper.BUILDINGS[name]
    widest = (float(building.length) - paper.POST_WIDTH) / (building.posts - 1)
    on_the_beam = widest - max(building.spacings) * paper.FOOT
    best = least_squares(
        lambda factors: table(factors * _USUAL[:count])[fitted] * weights - target,
        [scale, scale, offset / _USUAL[2], share][:count],
        bounds=(0, [np.inf, np.inf, min(on_the_beam, paper.FOOT) / _USUAL[2], 5][:count]),
        max_nfev=60,
    )
    unknowns = best.x * _USUAL[:count]
    deflections = table(unknowns)
    errors = (np.abs(deflections - values) - rounding).clip(0) / largest
    rafter, weight, offset, share = [*unknowns.tolist(), offset, 1.0][:4]
    worst = float(errors[sound & ~fitted].max())
    return Fit(rafter, weight, offset, share, layout, deflections, best.cost, worst)


def fit_row(model: Model, name: str, row: int, signed: Array) -> tuple[float, float, Array]:
    """Fit a uniform load, a post force and an offset to one row of signed midspan deflections.

    Returns the force over E, the offset and the fitted row. A cell that is NaN is predicted.
    """
    known = np.isfinite(signed)
    building = paper.BUILDINGS[name]

    def solved(offset: float) -> tuple[float, Array]:
        alone, shared = (model.responses(name, "a bay in", offset, s)[1, :, 0] for s in (0.0, 1.0))
        per_post = (shared - alone) * building.posts / float(building.length)
        basis = np.column_stack([alone, per_post]) / INERTIAS[row]
        factors = np.linalg.lstsq(basis[known], signed[known])[0]
        return float(factors[1]), basis @ factors

    offset = minimize_scalar(
        lambda offset: np.square(solved(offset)[1] - signed)[known].sum(),
        bounds=(0, paper.FOOT),
        options={"xatol": 1e-8},
    ).x
    force, deflections = solved(offset)
    return force, float(offset), deflections


def _deflections(rafters: Array, own_weight: Array) -> Array:
    return np.abs(rafters + AREAS[..., None] * own_weight).max(-1) / INERTIAS
