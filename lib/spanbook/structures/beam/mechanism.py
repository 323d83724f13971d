"""Whether a beam can move without bending, from the order of its supports and hinges alone."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from spanbook.errors import MechanismError


def refuse_mechanism(
    length: float, ends: Sequence[str], held: Sequence[float], hinges: Sequence[float]
) -> None:
    """Walk the rigid links between hinges, from the left. `held` and `hinges` are sorted.

    Two held points secure a link, and with it the hinge that follows. A link with one can still
    rock, unless the next link holds their common hinge, so that point must not be the hinge.
    """
    secured, loose_from = False, 0.0
    for left, right in pairwise([0.0, *hinges, length]):
        points = set(held[bisect_left(held, left) : bisect_right(held, right)])
        if secured:
            points.add(left)
            loose_from = left
        clamped = (left == 0 and ends[0] == "fixed") or (right == length and ends[1] == "fixed")
        secured = clamped or len(points) >= 2
        if not secured and (not points or right in points or right == length):
            remedy = "add a support there or fix an end"
            raise MechanismError(
                f"{'ends, supports and hinges' if hinges else 'ends and supports'}: the beam is a "
                f"mechanism, as the part from {loose_from:.12g} m to {right:.12g} m can move "
                f"without bending; {'remove a hinge, ' * bool(hinges)}{remedy}"
            )
