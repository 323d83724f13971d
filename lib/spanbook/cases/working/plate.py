"""The working for a plate."""

from dataclasses import replace
from typing import Any

import numpy as np

from spanbook.cases import dimensions as d
from spanbook.cases.working.lines import Working
from spanbook.structures.plate import PlateResult
from spanbook.structures.plate.description import EDGES

_PER_WIDTH = replace(d.LINE_MOMENT, imperial="kip·in/in")
# Differences over a finite step are not exact.
_STEP, _BY_DIFFERENCES = 1 / 50, 0.01


def write(w: Working, result: PlateResult) -> None:
    """Rigidity, the stress from the curvatures, equilibrium, the edge, and the bound on the sag."""
    plate = result.model
    w.part("Rigidity")
    E = w.given("E", "Young's modulus", plate.E, d.MODULUS)
    t = w.given("t", "thickness", plate.thickness, d.SMALL_LENGTH)
    nu = w.given(r"\nu", "Poisson's ratio", plate.poisson)
    D = w.result("D", "Flexural rigidity", w.formula("plate.rigidity", E, t, nu), d.MOMENT)
    _middle(w, result, D, nu, t)
    _equilibrium(w, result, nu)
    if result.max_stress is not None and result.max_stress_at is not None:
        w.part("The largest stress", f"The solver's moments at {_place(w, result.max_stress_at)}.")
        moments = result.moments(*result.max_stress_at)
        given = [
            w.given(name, meaning, value * (abs(value) > 1e-6 * np.abs(moments).max()), _PER_WIDTH)
            for (name, meaning), value in zip(_MOMENTS.items(), moments, strict=True)
        ]
        w.check("the largest stress", _stress(w, given, t), result.max_stress, within=1e-4)

    w.part("The edge, and a bound on the deflection")
    corners = np.array(plate.vertices)
    edge = np.nanmax(
        np.abs(result.deflection(*(corners + np.roll(corners, 1, 0)).T / 2)), initial=0
    )
    edge *= edge > 1e-6 * result.max_deflection
    w_e = w.given("w_e", "largest deflection at the middle of a side", edge, d.SMALL_LENGTH)
    w_s = w.given("w_s", "deflection of the supports", 0.0, d.SMALL_LENGTH)
    w.check("the edge stays on its supports", w_e, w_s, result.max_deflection, 1e-3)
    constant = w.formula("plate.bound_constants", nu)[EDGES.index(plate.edges)]
    k = w.result("k", f"Constant for {plate.edges} edges", constant)
    bound = w.formula(
        "plate.radii_bound",
        k,
        w.given("r", "inner over outer conformal radius", plate.radii.ratio),
        w.given("q", "load, in size", abs(plate.load), d.PRESSURE),
        w.given("A", "area in plan", plate.area, d.PLAN_AREA),
        D,
    )
    w.result("w_u", "Bound on the deflection, from the radii", bound, d.SMALL_LENGTH)


_MOMENTS = {
    "M_x": "moment per width along x, sagging",
    "M_y": "moment per width along y, sagging",
    "M_{xy}": "twisting moment per width",
}


def _place(w: Working, at: tuple[float, float]) -> str:
    return f"$x$ = {w.text(at[0], d.LENGTH)}, $y$ = {w.text(at[1], d.LENGTH)}"


def _around(result: PlateResult) -> tuple[float, Any, Any]:
    step = float(f"{_STEP * result.model.width:.1g}")
    x, y = (at + step * np.array([-1, 0, 1]) for at in result.max_deflection_at)
    return step, x[:, None], y


def _middle(w: Working, result: PlateResult, D: Any, nu: Any, t: Any) -> None:
    step, x, y = _around(result)
    w.part(
        "The stress where the plate sags most, from its curvatures",
        f"At {_place(w, result.max_deflection_at)}, the curvatures are second differences of the "
        f"solver's deflections, {w.text(step, d.SMALL_LENGTH)} apart.",
    )
    sag = result.deflection(x, y) / step**2
    twist = (sag[2, 2] - sag[2, 0] - sag[0, 2] + sag[0, 0]) / 4
    values = np.array([np.diff(sag[:, 1], 2)[0], np.diff(sag[1], 2)[0], twist])
    values[np.abs(values) < 1e-5 * np.abs(values).max()] = 0
    names = {"w_{xx}": "curvature along x", "w_{yy}": "curvature along y", "w_{xy}": "twist"}
    bends = [w.given(*name, v, d.CURVATURE) for name, v in zip(names.items(), values, strict=True)]
    moments = [
        w.result(
            name, meaning.capitalize(), w.formula("plate.moments", *bends, D, nu)[n], _PER_WIDTH
        )
        for n, (name, meaning) in enumerate(_MOMENTS.items())
    ]
    stress = _stress(w, moments, t)
    w.check("the stress there", stress, result.stress_at_max_deflection, within=_BY_DIFFERENCES)


def _stress(w: Working, moments: list[Any], t: Any) -> Any:
    larger, smaller = w.formula("plate.principal", *moments)
    sagging = w.value(moments[0]) + w.value(moments[1]) >= 0
    M = w.result("M", "Principal moment, in size", larger if sagging else -smaller, _PER_WIDTH)
    return w.result(
        r"\sigma", "Stress on the faces", w.formula("plate.face_stress", M, t), d.STRESS
    )


def _equilibrium(w: Working, result: PlateResult, nu: Any) -> None:
    step, x, y = _around(result)
    w.part(
        "Equilibrium of an element",
        r"A plate in equilibrium has $\nabla^2 (M_x + M_y) = -(1 + \nu) q$. Second differences "
        "about the same point must therefore give back the load.",
    )
    total = np.add(*result.moments(x, y)[:2])
    beside = (total[0, 1] + total[2, 1] + total[1, 0] + total[1, 2]) / 4
    middle = w.given("S_0", "sum of the two bending moments there", total[1, 1], _PER_WIDTH)
    mean = w.given("S_1", "mean of that sum at four points, a step each way", beside, _PER_WIDTH)
    s = w.given("s", "the step", step, d.SMALL_LENGTH)
    carried = (middle - mean) / ((1 + nu) * s**2) * 4
    ours = w.result("q_M", "Load that the moments carry", carried, d.PRESSURE)
    q = w.given("q", "load on the plate", result.model.load, d.PRESSURE)
    w.check("equilibrium", ours, q, within=_BY_DIFFERENCES)
