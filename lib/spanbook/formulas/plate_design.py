"""Generated from notebooks/plate_design.ipynb by `spanbook derive`. Do not edit."""

import numpy

from spanbook.formulas import Real


def hinged_estimate(inner_radius: Real, ratio: Real, fullness: Real, load: Real, rigidity: Real) -> Real:
    r"""A fitted estimate of a hinged convex plate's sag. The ratio is the inner radius over the outer, and the fullness is pi times their product over the area.

    Chapter plate_design, not numbered in the paper. Derivation: notebooks/plate_design.html#formula-plate-design-hinged-estimate
    """
    _t0 = (5/6144)*numpy.pi**4
    return inner_radius**4*load*(_t0 + fullness**3.6*ratio**0.6*(3/64 - _t0))/rigidity


def clamped_estimate(inner_radius: Real, load: Real, rigidity: Real) -> Real:
    r"""A fitted estimate of a clamped convex plate's sag.

    Chapter plate_design, not numbered in the paper. Derivation: notebooks/plate_design.html#formula-plate-design-clamped-estimate
    """
    return (1/65)*inner_radius**4*load/rigidity
