"""What a truss's result says about its own limits."""

from collections.abc import Collection, Iterator

import numpy as np

from spanbook.structures.loads import CHORDS, terms_of
from spanbook.structures.truss.description import Description

CHECKED_ON_ENVELOPE = (
    "The checks and the Euler ratios take the envelope's forces. The check of deflection takes "
    "the same combinations with no factor above 1."
)


def assumptions(truss: Description) -> tuple[str, ...]:
    """The model, in whole sentences."""
    simple = truss.support == "simple"
    said = [
        "The truss is plane, pin-jointed and linear elastic, and deflects little.",
        "A pin and a roller hold the bottom chord's ends."
        if simple
        else "Both chords are pinned at x = 0. The left reaction is that of both pins together.",
    ]
    if truss.force is not None:
        said.append(f"The force is at the bottom chord's {'middle' if simple else 'tip'}.")
    if truss.combinations and (truss.force is not None or truss.own_weight):
        said.append("The keys force and own_weight belong to the load case dead.")
    if truss.web == "cross":
        said.append("The diagonals are not joined where they cross, and both carry compression.")
    if truss.web in ("pratt", "howe") and simple and truss.panels % 2:
        said.append("The middle panel has one diagonal, which slopes as those to its left do.")
    if truss.web != "warren" and any(truss._closed):
        said.append("A bar that slopes down to an end of the truss belongs to the top chord.")
    if not truss._parallel:
        said.append("The bottom chord is level, and the top chord is straight between its nodes.")
    if truss._more_than_force:
        said += [
            "A load between nodes goes to its chord's two nearest nodes by the lever rule.",
            "Psi is for all the fixed loads together, and is 1 if they deflect nothing.",
        ]
    return tuple(said)


def not_checked(truss: Description, euler_groups: Collection[str]) -> tuple[str, ...]:
    """The ways to fail that are not examined. `euler_groups` are held against their Euler load."""
    said = []
    if truss.strength is None:
        said.append("The stresses are not held against a limit, as strength is not given.")
    if truss.deflection_limit is None:
        said.append("The deflection is not held against a limit, as deflection_limit is not given.")
    present = dict.fromkeys(truss._layout.strip.groups.tolist())
    if bare := [group for group in present if group not in euler_groups]:
        said.append(
            f"Buckling is not checked in the {', '.join(bare)} bars, for want of their section."
        )
    said.append(
        "Sideways buckling of a chord over more than one panel is not checked: every node is "
        "taken to be braced sideways."
    )
    if truss._more_than_force:
        said.append("The bending of a bar by loads between its nodes is not in the stresses.")
    said.append("The joints, the bending that stiff joints cause, and fatigue are not checked.")
    return tuple(said)


def warnings(truss: Description) -> tuple[str, ...]:
    """The reasons for care that follow from the input alone."""
    return (*_missed_depth(truss), *_bent_chords(truss))


def _bent_chords(truss: Description) -> Iterator[str]:
    for chord in CHORDS if truss.strength is not None and truss._more_than_force else ():
        nodes = truss.nodes(chord)[..., 0]
        terms = terms_of([load for load in truss.loads if load.chord == chord], truss.span)
        misses = [np.abs(nodes - at).min(axis=-1) / truss.span for at, _ in terms.forces]
        crossed = any(vehicle.chord == chord for vehicle in truss.vehicles)
        if terms.ramps or crossed or np.any(np.greater(misses, 1e-9)):
            yield (
                f"Loads stand between the {chord} chord's nodes. Unless cross beams bring them to "
                "the nodes, they bend the chord, and the strength check leaves that stress out."
            )


def _missed_depth(truss: Description) -> tuple[str, ...]:
    if truss._parallel:
        return ()
    reached = np.min(truss.nodes("top")[..., 1].max(axis=-1) / truss.depth)
    if reached > 1 - 1e-9:
        return ()
    return (
        f"No top node lies where the truss is meant to be deepest, so it reaches only "
        f"{100 * reached:.4g}% of its depth. Another number of panels may put a node there.",
    )
