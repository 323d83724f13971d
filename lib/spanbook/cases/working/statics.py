"""Hand checks of a straight member: equilibrium, the moment at a cut, and the deflected shape."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working.lines import Term, Working
from spanbook.structures.terms import Terms

_SLOPE = d.Dimension("a slope", "rad", "mrad", "mrad")
_GRADIENT = d.Dimension("a force per area", "Pa", "kN/m²", "kip/ft²")
_RIGIDITY = d.Dimension("a bending stiffness", "N·m²", "kN·m²", "kip·ft²")


class Action(NamedTuple):
    """A downward force and a clockwise couple at one place."""

    label: str
    at: float
    force: float = 0.0
    couple: float = 0.0


def resultants(w: Working, terms: Terms) -> list[Action]:
    """The loads as forces and couples. A load that varies counts as two triangles."""
    found = [Action("force", at, size) for at, size in terms.forces if size]
    found += [Action("couple", at, couple=size) for at, size in terms.couples if size]
    for start, end, first, last in terms.ramps:
        width = end - start
        over = f"over {w.text(width, d.LENGTH)}"
        if abs(first - last) <= 1e-12 * abs(first):
            label = f"{w.text(first, d.LINE_LOAD)} {over}"
            found += [Action(label, start + width / 2, first * width)] * bool(first)
            continue
        for size, at in ((first, start + width / 3), (last, end - width / 3)):
            if abs(size) > 1e-12 * (abs(first) + abs(last)):
                label = f"triangle to {w.text(size, d.LINE_LOAD)} {over}"
                found.append(Action(label, at, size * width / 2))
    return sorted(found, key=lambda action: action.at)


def supports(
    forces: Iterable[tuple[float, float]], couples: Iterable[tuple[float, float]] = ()
) -> list[Action]:
    """Upward reactions and clockwise couples, from pairs of position and size."""
    upward, turning = dict(forces), dict(couples)
    return [
        Action("reaction", at, -upward.get(at, 0.0), turning.get(at, 0.0))
        for at in sorted({*upward, *turning})
    ]


def equilibrium(
    w: Working,
    loads: Sequence[Action],
    held: Sequence[Action],
    title: str = "Equilibrium",
    *,
    moments: bool = True,
) -> None:
    """The solver's reactions against the loads, in force and in moment about the left end."""
    w.part(
        title,
        "The reactions that the solver found must balance the loads. A distributed load is "
        "replaced by its resultant, and $x$ is measured from the left end.",
    )
    loads = loads or [Action("no load", 0.0)]
    F = w.given("F_i", "a load, downward", [a.force for a in loads], d.FORCE)
    x = w.given("x_i", "where it acts", [a.at for a in loads], d.LENGTH)
    turning = F * x + _couples(w, "C_i", "an applied couple, clockwise", loads)
    terms = [
        Term("P", "Total load", F, d.FORCE),
        Term("M_P", "Its moment about the left end, clockwise", turning, d.MOMENT),
    ]
    applied = w.totals([a.label for a in loads], *terms[: 1 + moments])
    R = w.given("R_j", "a reaction, upward", [-a.force for a in held], d.FORCE)
    x = w.given("x_j", "where it acts", [a.at for a in held], d.LENGTH)
    turning = R * x - _couples(w, "C_j", "a support's couple, clockwise", held)
    terms = [
        Term("R", "Total reaction", R, d.FORCE),
        Term("M_R", "Its moment about the left end, anticlockwise", turning, d.MOMENT),
    ]
    resisted = w.totals([a.label for a in held], *terms[: 1 + moments])
    every = [*loads, *held]
    reach = max(a.at for a in every) or 1.0
    scale = sum(abs(a.force) + abs(a.couple) / reach for a in every)
    w.check("vertical equilibrium", resisted[0], applied[0], scale)
    if moments:
        w.check("equilibrium of moments", resisted[1], applied[1], scale * reach)


def left_of(
    w: Working, terms: Terms, held: Sequence[Action], at: float, inclusive: bool
) -> list[Action]:
    """The loads and reactions on the part to the left of a cut, with or without those at it."""
    every = [*held, *resultants(w, terms.within(0.0, at))]
    kept = [a for a in every if a.at < at or (inclusive and a.at == at)]
    return sorted(kept, key=lambda action: action.at)


def moment_at(
    w: Working, actions: Sequence[Action], at: float, name: str = "M", meaning: str = ""
) -> tuple[Any, float]:
    """The sagging moment from what acts on one side of a cut, and the scale of its terms."""
    actions = actions or [Action("nothing", at)]
    F = w.given("F_i", "a force on that part, upward", [-a.force for a in actions], d.FORCE)
    arm = w.given("a_i", "its distance from the cut", [abs(at - a.at) for a in actions], d.LENGTH)
    turning = F * arm + _couples(w, "C_i", "a couple on that part, clockwise", actions)
    term = Term(name, meaning or "Moment at the cut, sagging positive", turning, d.MOMENT)
    scale = sum(abs(a.force * (at - a.at)) + abs(a.couple) for a in actions)
    return w.totals([a.label for a in actions], term)[0], scale


def is_right(moment: Any, at: float, value: float) -> bool:
    """Whether a value of a field is the one just to the right of a jump."""
    if at >= moment.breaks[-1]:
        return False
    return bool(at == 0 or abs(moment(at) - value) < abs(moment(at, "left") - value))


def governing_moment(
    w: Working,
    terms: Terms,
    held: Sequence[Action],
    moment: Any,
    title: str = "The largest moment, from the reactions",
) -> None:
    """The peak of the solver's field `moment`, found again from a free body."""
    value, at = moment.peak()
    w.part(
        title,
        f"The solver finds the largest moment at $x$ = {w.text(at, d.LENGTH)}. Cut the member "
        "there, and take moments about the cut for the part to its left.",
    )
    ours, scale = moment_at(w, left_of(w, terms, held, at, is_right(moment, at, value)), at)
    w.check("the largest moment", ours, value, scale)


def carried(
    w: Working,
    title: str,
    stretch: tuple[float, float],
    fields: tuple[Any, Any, Any, Any],
    terms: Terms,
    stiffness: Callable[[Any], tuple[Any, Any]],
) -> Any:
    """The deflection at the end of a stretch with no hinge in it, by integrating the curvature.

    The `fields` are deflection, rotation, moment and shear. `stiffness(x)` gives EI and GA, which
    is None without shear strain.
    """
    (start, end), (deflection, rotation, moment, shear) = stretch, fields
    w.part(
        title,
        f"Start at $x$ = {w.text(start, d.LENGTH)} with the solver's deflection and rotation, and "
        f"follow the member to $x$ = {w.text(end, d.LENGTH)}. Each piece bends under its moment "
        "and its load, which moves its own far end and turns all that lies beyond.",
    )
    inner = moment.breaks[(moment.breaks > start) & (moment.breaks < end)]
    edges = np.array([start, *inner, end])
    x, middle = edges[:-1], (edges[:-1] + edges[1:]) / 2
    load, gradient, curvature = np.zeros((3, len(x)))
    for low, high, first, last in terms.ramps:
        on, rate = (low < middle) & (middle < high), (last - first) / (high - low)
        load, gradient = load + on * (first + rate * (x - low)), gradient + on * rate
    for low, high, size in terms.curvatures:
        curvature = curvature + ((low < middle) & (middle < high)) * size

    def column(name: str, meaning: str, values: Any, dimension: d.Dimension) -> Any:
        return w.given(name, meaning, values, dimension) if np.any(values) else 0

    def rigid(name: str, meaning: str, values: Any, dimension: d.Dimension) -> Any:
        each = np.broadcast_to(values, x.shape)
        return 1 / w.given(name, meaning, each if np.ptp(each) else each[0], dimension)

    bending, sliding = stiffness(middle)
    a = w.given("a_i", "length of a piece", np.diff(edges), d.LENGTH)
    r = column("r_i", "distance from its far end to the finish", end - edges[1:], d.LENGTH)
    state = (
        w.given("M_i", "moment at its start", moment(x), d.MOMENT),
        w.given("V_i", "shear at its start", shear(x), d.FORCE),
        column("q_i", "load at its start", load, d.LINE_LOAD),
        column("g_i", "rise of that load per length", gradient, _GRADIENT),
        column(r"\kappa_i", "imposed curvature", curvature, d.CURVATURE),
        rigid("EI", "bending stiffness", bending, _RIGIDITY),
        0 if sliding is None else rigid("GA", "shear stiffness", sliding, d.FORCE),
    )

    def along(name: str) -> Any:
        powers = enumerate(w.formula(f"beam.{name}_terms", 0, 0, *state))
        return sum(coefficient * a**power for power, coefficient in powers)

    sums = [Term("w_b", "Deflection within the pieces", along("deflection"), d.SMALL_LENGTH)]
    if r:
        sums.append(
            Term("w_t", "Deflection from their turning", r * along("rotation"), d.SMALL_LENGTH)
        )
    bent = w.totals([f"from {w.text(at, d.LENGTH)}" for at in x], *sums)
    lowest = abs(deflection.peak().value)
    first = deflection(start) if abs(deflection(start)) > 1e-10 * lowest else 0.0
    w_0 = w.given("w_0", "deflection at the start, downward", first, d.SMALL_LENGTH)
    turn = rotation(start) if abs(rotation(start)) * (end - start) > 1e-10 * lowest else 0.0
    theta = w.given(r"\theta_0", "rotation at the start, clockwise", turn, _SLOPE)
    s = w.given("s", "distance from the start to the finish", end - start, d.LENGTH)
    return w.result("w", "Deflection at the finish", w_0 + theta * s + sum(bent), d.SMALL_LENGTH)


def _couples(w: Working, name: str, meaning: str, actions: Sequence[Action]) -> Any:
    couples = [action.couple for action in actions]
    return w.given(name, meaning, couples, d.MOMENT) if any(couples) else 0
