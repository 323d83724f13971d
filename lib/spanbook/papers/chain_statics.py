"""Counting the redundants of a beam with a chain, from the rank of its equilibrium equations."""

from typing import NamedTuple

import numpy as np

from spanbook.structures.chain import Chain


class Count(NamedTuple):
    """The independent sets of forces that balance with no load, and the ways to move freely."""

    redundants: int
    mechanisms: int


def count(chain: Chain, hinge_at: float | None = None) -> Count:
    """The unknowns are the force in every rod and post, and the beam's three reactions."""
    x, last = chain.layout.positions, chain.panels
    nodes = np.column_stack([x, chain.layout.heights])
    feet = np.column_stack([x, np.zeros_like(x)])

    def on_node(n: int, force: np.ndarray) -> np.ndarray:
        effect = np.zeros((last + 1, 2))
        effect[n] = force
        held_by_beam = n in (0, last) and chain.anchorage == "beam"
        return np.r_[on_beam(nodes[n], force * held_by_beam)[:4], effect[1:-1].ravel()]

    def on_beam(point: np.ndarray, force: np.ndarray) -> np.ndarray:
        about_left = point[0] * force[1] - point[1] * force[0]
        about_hinge = 0.0
        if hinge_at is not None and point[0] < hinge_at:
            about_hinge = about_left - hinge_at * force[1]
        return np.r_[force, about_left, about_hinge, np.zeros(2 * (last - 1))]

    along, up = np.eye(2)
    effects = [on_beam(feet[0], along), on_beam(feet[0], up), on_beam(feet[-1], up)]
    effects += [on_node(n, -up) + on_beam(feet[n], up) for n in range(1, last)]
    effects += [
        on_node(n, rod) + on_node(n + 1, -rod) for n, rod in enumerate(np.diff(nodes, 1, 0))
    ]
    rank = int(np.linalg.matrix_rank(np.array(effects)))
    equations = 2 * (last - 1) + (3 if hinge_at is None else 4)
    return Count(len(effects) - rank, equations - rank)
