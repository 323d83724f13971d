"""The beam without the help of its chain, for a whole array of spans at once.

Loads are placed in metres from the left end. What they do on their way from that end is therefore
one function for every span, and only the left reaction and the end rotation differ.
"""

from collections.abc import Sequence

import numpy as np

from spanbook.formulas import chain as formulas
from spanbook.structures import loading
from spanbook.structures.chain.family import Shared, shared_values
from spanbook.structures.chain.layout import Array
from spanbook.structures.loads import ROUND_OFF, Load, terms_of
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.terms import Terms


def with_bends(bends: Array) -> Array:
    """Nodal values that are zero at both ends, from 2v[n] - v[n-1] - v[n+1] at the inner nodes."""
    values = np.zeros((len(bends) + 2, bends.shape[1]))
    values[2:] = -np.cumsum(np.cumsum(bends, 0), 0)
    return values - values[-1] * np.linspace(0, 1, len(values))[:, None]


def bent_by(polygon: Array) -> Array:
    """The nodal deflections of a beam of unit span and stiffness with this moment diagram."""
    panel = 1 / (len(polygon) - 1)
    bends = formulas.influence_bend(panel, polygon[:-2], polygon[1:-1], polygon[2:])
    return with_bends(np.asarray(bends))


class LoneBeam:
    """A simple beam under `loads`, a uniform `weight`, and the forces `at_nodes` from its posts.

    Each field is a sum of shared functions and of a part that is fixed by its values at the nodes.
    """

    def __init__(
        self,
        loads: Sequence[Load],
        span: Array,
        stiffness: Array,
        panels: int,
        weight: Array | None = None,
        at_nodes: Array | None = None,
    ) -> None:
        shears, moments, sags = [], [], []
        reach, on_support = 2 * float(span.max()), 0.0
        for share, terms in _grouped(loads, span, reach, weight):
            table = loading.tabulate(terms, reach)
            breaks = np.array(table.breaks)
            upward = Piecewise(breaks, -np.array([table.intensity, table.gradient]))
            # A force on the left support would cancel its own reaction only to round-off.
            on_support, table.forces[0] = on_support + table.forces[0], 0.0
            shear = upward.integral(jumps=-np.array(table.forces))
            moment = shear.integral(jumps=table.couples)
            shears.append((share, shear))
            moments.append((share, moment))
            sags.append((share / stiffness, (-moment).integral().integral()))
            if terms.curvatures:
                hogging = Piecewise(breaks, -np.array([table.curvature]))
                sags.append((share, hogging.integral().integral()))
        self.shared_moment: Shared = moments
        self.shared_deflection: Shared = sags

        fractions = np.linspace(0, 1, panels + 1)[:, None]
        self._nodes, self._slack = fractions * span, ROUND_OFF * span
        beyond = span + self._slack
        closing = -shared_values(moments, span, beyond)
        left = closing / span
        self.reactions = np.array([left + on_support, -shared_values(shears, span, beyond) - left])
        self.polygon = fractions * closing
        bent = bent_by(fractions) * (closing * span**2 / stiffness)
        if at_nodes is not None:
            added = with_bends(at_nodes[1:-1] * span / panels)
            self.reactions = self.reactions + at_nodes[[0, -1]] + added[[1, -2]] * panels / span
            self.polygon = self.polygon + added
            bent = bent + bent_by(added) * (span**2 / stiffness)
        from_left = shared_values(sags, self._nodes, self._nodes)
        self.bent = bent - fractions * from_left[-1]
        self.node_deflections = self.bent + from_left

    def node_moments(self) -> Array:
        """The moment just to the right of each node, and just inside the right end."""
        within = self._nodes + self._slack
        within[-1] -= 2 * self._slack
        return self.polygon + shared_values(self.shared_moment, self._nodes, within)


def _grouped(
    loads: Sequence[Load], span: Array, reach: float, weight: Array | None
) -> list[tuple[Array, Terms]]:
    """The loads on a beam that overreaches every span, in groups that each scale as a whole."""
    terms = terms_of(loads, span if span.size > 1 else reach / 2)
    groups = [] if weight is None else [(weight, Terms(ramps=((0.0, reach, 1.0, 1.0),)))]
    ramps = []
    for start, end, first, last in terms.ramps:
        ramps.append((start, reach, first, first) if np.ndim(end) else (start, end, first, last))
        if np.ndim(end) and last != first:
            # A load that tapers to the right end is steeper on a shorter span.
            taper = Terms(ramps=((start, reach, 0.0, last - first),))
            groups.append(((reach - start) / (end - start), taper))
    curvatures = [(a, reach if np.ndim(b) else b, size) for a, b, size in terms.curvatures]
    return [(np.ones(1), terms._replace(ramps=tuple(ramps), curvatures=tuple(curvatures))), *groups]
