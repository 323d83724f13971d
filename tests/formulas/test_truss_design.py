"""The space truss and boom formulas against 3D PyNite models, and the shear stiffness."""

from dataclasses import replace

import numpy as np
import pytest

from spanbook.formulas import truss as plane
from spanbook.formulas import truss_design as design
from spanbook.peers import truss as pynite
from spanbook.structures.truss.model import WEBS
from tests.structures.test_truss import every_type, random_truss


@every_type
def test_space_trusses_reduce_to_a_plane_face(web, support):
    side, width = random_truss(web, support, seed=7, panels=6), 1.7
    beam = getattr(plane, f"{support}_deflection")
    chords = side.area_top, side.area_bottom, side.depth
    face = replace(
        side, depth=design.face_depth(side.depth, width), area_bottom=side.area_bottom / 2
    )
    for inertia, psi, model in [
        (plane.box_inertia(*chords), side.solve().psi, pynite.box),
        (plane.triangular_inertia(*chords), face.solve().psi, pynite.triangular),
    ]:
        ours = beam(side.force, side.span, side.E, psi * inertia)
        assert ours == pytest.approx(model(side, width).deflections.max(), rel=1e-8)


@pytest.mark.parametrize("stay_node", [1, 3, 5])
def test_stayed_boom_agrees_with_pynite(stay_node):
    boom, mast, area_stay = random_truss("warren", seed=stay_node, panels=6), 5.3, 7e-4
    panel = boom.span / boom.panels
    inner, outer = (
        replace(boom, support="cantilever", span=count * panel, panels=count).solve().psi
        for count in (stay_node, boom.panels - stay_node)
    )
    ours = design.boom_deflection(
        force=boom.force / 2,
        span=boom.span,
        stay_at=stay_node * panel,
        mast=mast,
        depth=boom.depth,
        E=boom.E,
        I=plane.plane_inertia(boom.area_top, boom.area_bottom, boom.depth),
        area_bottom=boom.area_bottom,
        area_stay=area_stay,
        psi_inner=inner,
        psi_outer=outer,
    )
    theirs = pynite.stayed_boom(boom, 1.2, stay_node=stay_node, mast=mast, area_stay=area_stay)
    assert ours == pytest.approx(theirs.deflections[-1], rel=1e-8)


@pytest.mark.parametrize("web", WEBS)
def test_a_long_truss_with_rigid_chords_slips_by_its_shear_stiffness(web):
    rigid = {"area_top": 1e12, "area_bottom": 1e12}
    truss = random_truss(web, "cantilever", span=1e4, panels=10_000, **rigid)
    sizes = truss.E, truss.angle, truss.area_diagonal
    if web in ("pratt", "howe"):
        stiffness = design.pratt_shear_stiffness(*sizes, truss.area_vertical)
    else:
        stiffness = getattr(design, f"{web}_shear_stiffness")(*sizes)
    slip = truss.force * truss.span / stiffness
    np.testing.assert_allclose(truss.solve().deflection, slip, rtol=1e-3)
