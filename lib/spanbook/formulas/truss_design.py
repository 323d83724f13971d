"""Generated from notebooks/truss_design.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def warren_shear_stiffness(E: Real, angle: Real, area_diagonal: Real) -> Real:
    r"""Shear stiffness of a warren web. The angle is in radians.

    Chapter truss_design, not numbered in the paper. Derivation: notebooks/truss_design.html#formula-truss-design-warren-shear-stiffness
    """
    return E*area_diagonal*numpy.sin(angle)**2*numpy.cos(angle)


def pratt_shear_stiffness(E: Real, angle: Real, area_diagonal: Real, area_vertical: Real) -> Real:
    r"""Shear stiffness of a pratt web. The angle is in radians.

    Chapter truss_design, not numbered in the paper. Derivation: notebooks/truss_design.html#formula-truss-design-pratt-shear-stiffness
    """
    _t0 = numpy.sin(angle)
    _t1 = 1/(E*numpy.cos(angle))
    return (_t0*_t1/area_vertical + _t1/(_t0**2*area_diagonal))**(-1.0)


def cross_shear_stiffness(E: Real, angle: Real, area_diagonal: Real) -> Real:
    r"""Shear stiffness of a cross web. The angle is in radians.

    Chapter truss_design, not numbered in the paper. Derivation: notebooks/truss_design.html#formula-truss-design-cross-shear-stiffness
    """
    return 2*E*area_diagonal*numpy.sin(angle)**2*numpy.cos(angle)


def face_depth(depth: Real, width: Real) -> Real:
    r"""Depth of a triangular truss's face, measured in its own plane.

    Chapter truss_design, not numbered in the paper. Derivation: notebooks/truss_design.html#formula-truss-design-face-depth
    """
    return numpy.sqrt(depth**2 + (1/4)*width**2)


def boom_deflection(force: Real, span: Real, stay_at: Real, mast: Real, depth: Real, E: Real, I: Real, area_bottom: Real, area_stay: Real, psi_inner: Real, psi_outer: Real) -> Real:
    r"""Tip deflection of a plane Warren boom, stayed at a bottom node.

    Chapter truss_design, not numbered in the paper. Derivation: notebooks/truss_design.html#formula-truss-design-boom-deflection
    """
    _t0 = span - stay_at
    _t1 = force/E
    _t2 = (1/3)*_t1/I
    _t3 = stay_at**2
    _t4 = mast**2
    _t5 = _t1/_t4
    return _t0**3*_t2/psi_outer + _t0**2*_t2*stay_at/psi_inner + _t5*span*stay_at*(depth*span + mast*span - mast*stay_at)/(area_bottom*depth) + _t5*span**2*(_t3 + _t4)**(3/2)/(_t3*area_stay)
