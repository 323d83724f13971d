"""Warnings for a chain that goes slack, or that first-order theory no longer describes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanbook.formulas import checks as formulas
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.layout import column
from spanbook.structures.chain.state import State
from spanbook.structures.chain.strength import Demand
from spanbook.structures.loads import ROUND_OFF, terms_of

# A second-order effect is worth a warning once it changes a result by about this share.
_SECOND_ORDER = 0.1
_LEAST_SPAN_OVER_DEFLECTION = 50
NOISE = 1e-9
_POSTS_NAMED = 6


def all_for(result: State, worst: Demand) -> tuple[str, ...]:
    """Each warning that applies. For an array, it says how many designs it applies to."""
    shape, found = result.model.shape, []
    second_order = _second_order(result.model, worst)
    for check in (_reversed_forces(result), second_order, _ambiguous_input(result.model)):
        for applies, text in check:
            designs = np.broadcast_to(applies, shape)
            if designs.any():
                among = f"In {designs.sum()} of {designs.size} designs: " if shape else ""
                found.append(among + text)
    return tuple(found)


def _reversed_forces(result: State) -> Iterator[tuple[Any, str]]:
    chain, layout = result.model, result.model.layout
    # An antisymmetric load leaves a thrust of round-off, whose sign means nothing.
    noise = NOISE * result.max_moment / layout.ordinates.max(-1)
    if chain.type == "suspension":
        yield (
            result.thrust < -noise,
            "The thrust is negative, so the suspension chain would go slack and leave the beam to "
            "carry the load alone. These results hold only for rods that can take compression.",
        )
    lifts = result.post_forces * layout.post_sides
    pulling_down = lifts < -column(noise * np.abs(layout.kinks).max(-1))
    pulling_down &= np.abs(layout.kinks) > NOISE * column(np.abs(layout.slopes).max(-1))
    for side, consequence in (
        (1, "is in compression, so a hanger there would go slack"),
        (
            -1,
            "is in tension, so a strut there must be tied to beam and chain, and a hanger "
            "that held the beam from above would go slack",
        ),
    ):
        posts = pulling_down & (layout.post_sides == side)
        yield posts.any(-1), f"{named_posts(posts)} bears down on the beam. It {consequence}."


def named_posts(posts: NDArray[np.bool_]) -> str:
    """The subject of a sentence about the posts that are marked in any design."""
    numbers = np.flatnonzero(posts.reshape(-1, posts.shape[-1]).any(0)) + 1
    named = ", ".join(map(str, numbers[:_POSTS_NAMED])) + ", ..." * (len(numbers) > _POSTS_NAMED)
    return f"Post {named}" if len(numbers) == 1 else f"Each of posts {named}"


def _second_order(chain: Description, worst: Demand) -> Iterator[tuple[Any, str]]:
    layout = chain.layout
    euler = formulas.euler_load(np.asarray(chain.E_beam), chain.I_beam, 1.0)
    if chain.anchorage == "ground":
        # The chain's tension, as a share of the thrust that buckles the span in two half-waves.
        tension = worst.rod_forces[..., 0] * layout.panel[..., 0] / layout.rod_lengths[..., 0]
        share = tension * (layout.span / 2) ** 2 / euler
        yield (
            share.min(0) < -_SECOND_ORDER,
            f"The chain's compression reaches {-np.min(share):.0%} of 4π²EI/L², an upper estimate "
            "of the buckling thrust, so first-order theory understates moments and deflections. "
            "Use a second-order analysis.",
        )
        yield (
            share.max(0) > _SECOND_ORDER,
            f"The chain's tension reaches {np.max(share):.0%} of 4π²EI/L² and stiffens the beam, "
            "so first-order theory overstates moments and deflections.",
        )
        yield (
            worst.deflection > _SECOND_ORDER * layout.ordinates.max(-1),
            f"The deflection exceeds {_SECOND_ORDER:.0%} of the rise, which changes the outline "
            "that first-order theory takes as fixed.",
        )
    share = -worst.axial_force.min(0) * layout.panel[..., 0] ** 2 / euler
    yield (
        share > _SECOND_ORDER,
        f"The beam's compression reaches {np.max(share):.0%} of its Euler load between posts, "
        "so first-order theory understates its moments. Use a second-order analysis.",
    )
    yield (
        worst.deflection * _LEAST_SPAN_OVER_DEFLECTION > layout.span,
        f"The deflection exceeds 1/{_LEAST_SPAN_OVER_DEFLECTION} of the span, "
        "and first-order theory assumes that it is small.",
    )


def _ambiguous_input(chain: Description) -> Iterator[tuple[Any, str]]:
    span = chain.layout.span
    yield (
        chain.rise is not None and chain.ordinates is not None,
        "The rise is not used, because the ordinates give the outline.",
    )
    yield (
        chain.layout.side_is_guessed,
        "The post_lengths do not show which side of the beam the chain is on, so it is taken to be "
        f"{'above' if chain.type == 'arch' else 'below'}. On the other side the posts' forces "
        "change sign: give side to settle it.",
    )
    couples = (
        at for at, size in terms_of((*chain.loads, *chain.loads_before), span).couples if size
    )
    yield (
        sum(np.abs(at - span / 2) <= ROUND_OFF * span for at in couples) > np.zeros_like(span),
        "A couple acts at midspan, where the moment jumps: midspan_moment is the larger side.",
    )
