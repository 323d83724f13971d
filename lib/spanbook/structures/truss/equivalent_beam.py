"""The beam of a truss's chords alone, against which the factor psi is measured."""

from math import prod

import numpy as np

from spanbook.formulas import Real
from spanbook.formulas import truss as formulas
from spanbook.structures.loads import terms_of
from spanbook.structures.terms import Terms
from spanbook.structures.truss.description import Description
from spanbook.structures.truss.layout import Array

_BATCH_VALUES = 100_000


def closed_form(truss: Description) -> tuple[Real, Real]:
    """For parallel chords under one force: the beam's deflection, and the truss's excess."""
    simple = truss.support == "simple"
    # Python's floats raise on overflow, where NumPy's give an infinity that can be named.
    force, span, depth, E, top, bottom, diagonal = map(
        np.asarray,
        (
            *(truss.force, truss.span, truss.depth, truss.E),
            *(truss.area_top, truss.area_bottom, truss.area_diagonal),
        ),
    )
    beam = formulas.simple_deflection if simple else formulas.cantilever_deflection
    chords_only = beam(force, span, E, formulas.plane_inertia(top, bottom, depth))
    arm_panels, angle = truss.panels / (2 if simple else 1), truss.angle
    imbalance = formulas.imbalance(top, bottom)
    softness = formulas.diagonal_softness(top, bottom, diagonal, angle)
    if truss.area_vertical is None:
        return chords_only, formulas.warren_excess(arm_panels, imbalance, softness)
    excess = getattr(formulas, f"{truss.web}_{truss.support}_excess")
    upright = formulas.vertical_softness(top, bottom, np.asarray(truss.area_vertical), angle)
    return chords_only, excess(arm_panels, imbalance, softness, upright)


def deflection(truss: Description, at: Real) -> Array:
    """The beam's deflection by virtual work, under the loads as given and own weight spread evenly.

    Its second moment of area follows the depth.
    """
    span, simple = truss.span, truss.support == "simple"
    parts = [terms_of(truss.loads, span)]
    if truss.force is not None:
        parts.append(Terms(forces=((truss._force_at, truss.force),)))
    if truss.own_weight:
        intensity = truss._weights.sum(axis=-1) / span
        parts.append(Terms(ramps=((0.0, span, intensity, intensity),)))
    terms, unit = Terms.joined(parts), Terms(forces=((at, 1.0),))

    corners = np.linspace(0, 1, len(truss.profile or range(3)))
    places = [at, *(corner * span for corner in corners), *(x for x, _ in terms.forces)]
    places += [x for ramp in terms.ramps for x in ramp[:2]]
    breaks = np.sort([np.broadcast_to(x, truss.shape) for x in places], axis=0)
    # Three points are exact for parallel chords, where the work is a polynomial.
    points, weights = np.polynomial.legendre.leggauss(3 if truss._parallel else 16)
    column = (-1, *[1] * breaks.ndim)
    points, weights = (points.reshape(column) + 1) / 2, weights.reshape(column) / 2

    total, batch = np.zeros(truss.shape), max(_BATCH_VALUES // (len(points) * prod(truss.shape)), 1)
    for first in range(0, len(breaks) - 1, batch):
        ends = breaks[first : first + batch + 1]
        along, stretch = _graded(points, truss._depth_along(ends / span))
        lengths = np.diff(ends, axis=0)
        x = ends[:-1] + lengths * along
        depth = truss._depth_along(x / span)
        inertia = formulas.plane_inertia(truss.area_top, truss.area_bottom, depth)
        work = _moment(terms, x, span, simple) * _moment(unit, x, span, simple) / inertia
        inside = (x > 0) & (x < span) & (depth > 0)  # A piece at an end may have no length.
        total += np.where(inside, work * weights * stretch * lengths, 0).sum(axis=(0, 1))
    return np.asarray(total / truss.E)


def _graded(points: Array, depths: Array) -> tuple[Array, Array]:
    """Points spaced evenly in the logarithm of the depth, in which the work is smooth."""
    tapers = (depths[1:] > 0) & (depths[:-1] > 0) & (depths[1:] != depths[:-1])
    growth = np.where(tapers, np.log(depths[1:] / depths[:-1]), 1e-100)
    whole = np.expm1(growth)
    return np.expm1(growth * points) / whole, growth * np.exp(growth * points) / whole


def _moment(terms: Terms, x: Array, span: Real, simple: bool) -> Array:
    """The moment at x is not changed by sharing the loads among x and the two ends."""
    shares = terms.shares(np.stack(np.broadcast_arrays(0.0, x, span), axis=-1))
    return np.asarray((shares[..., 1] * x / span if simple else -shares[..., 2]) * (span - x))
