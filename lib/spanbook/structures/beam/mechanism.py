"""Whether a beam can move without bending, from the order of its supports and hinges alone."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from spanbook.errors import MechanismError


def refuse_mechanism(
    length: float, held: Sequence[float], turning: Sequence[float], hinges: Sequence[float]
) -> None:
    """Walk the rigid links between hinges, from the left. All the positions are sorted.

    The beam is `held` against deflecting at some points, and against `turning` at others. Two held
    points, or one of each kind, secure a link, and with it the hinge that follows. A link with
    less can still move, unless the next link holds their common hinge and that stops the movement.
    """
    secured, loose_from = False, 0.0
    for left, right in pairwise([0.0, *hinges, length]):
        points = set(held[bisect_left(held, left) : bisect_right(held, right)])
        if secured:
            points.add(left)
            loose_from = left
        restraints = len(points) + (bisect_left(turning, left) < bisect_right(turning, right))
        secured = restraints >= 2
        if not secured and (not restraints or right in points or right == length):
            remedy = "add a support there or fix an end"
            raise MechanismError(
                f"{'ends, supports and hinges' if hinges else 'ends and supports'}: the beam is a "
                f"mechanism, as the part from {loose_from:.12g} m to {right:.12g} m can move "
                f"without bending; {'remove a hinge, ' * bool(hinges)}{remedy}"
            )
