"""What the analysis of a chain assumes, and what it leaves unchecked."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from spanbook.structures.chain.description import Description


def assumptions(chain: Description, checked: Collection[str]) -> Iterator[str]:
    """The sentences that are the chain's own. `checked` names the checks that were made."""
    yield "The beam is simply supported, uniform and linear elastic, with no shear strain."
    yield "Rods and vertical posts are pinned at both ends, and take tension and compression alike."
    if chain.anchorage == "ground":
        yield "The chain's ends do not move, and the beam has no axial force."
    else:
        yield "The thrust enters the beam on its axis. Any pylons and backstays are rigid."
    if np.ptp(side := chain.layout.side) == 0:
        where = "above" if side.max() > 0 else "below"
        yield f"The chain lies {where} the beam, which sets the sign of the posts' forces."
    yield "The theory is first-order: equilibrium is taken in the undeformed shape."
    if chain.loads_before:
        weight = " and its own weight" * chain.own_weight
        yield (
            f"The beam alone carries loads_before{weight}, and the chain is fitted to the bent "
            "beam. Deflections include that earlier sag."
        )
    if np.any(chain.prestress):
        yield "The prestress is the thrust before the chain shares any load, and none is lost."
        if chain.combinations or chain.load_factor != 1:
            yield "No load factor is applied to the prestress."
    elif not chain.loads_before:
        yield "The chain is fitted to the unloaded beam, with no prestress."
    if chain.own_weight:
        yield "The weight of a rod or a post acts at its two ends, and does not bend it."
    if checked and (chain.vehicles or chain.combinations):
        yield (
            "The checks take the worse of all loads together and the envelope, whose factors are "
            "capped at 1 for deflection. The beam's largest moment and largest axial force are "
            "taken to act together."
        )
    if "buckling" in checked:
        yield "The beam and the chain are held sideways at every post."


def not_checked(
    chain: Description, checked: Collection[str], struts: Sequence[str]
) -> Iterator[str]:
    """`struts` names the compressed members whose Euler load is not known."""
    if "strength" not in checked:
        yield "Normal stresses are not checked: that needs section_beam and strength."
    elif not chain.sections["beam"]:
        yield "Normal stresses are not checked in the beam: that needs section_beam."
    if "shear" not in checked:
        yield "Shear in the beam is not checked: that needs its shear area and a strength."
    if "deflection" not in checked:
        yield "The deflection is not checked: that needs deflection_limit."
    if struts:
        yield (
            f"Buckling is not checked for {' and '.join(struts)}: a member in compression needs "
            "a section with its least second moment of area."
        )
    if chain.loads_before or np.any(chain.prestress):
        yield "The states just before and just after the chain is tightened are not checked."
    yield "Buckling of the whole structure, in its plane or sideways, is not checked."
    yield "Lateral-torsional and local buckling of the beam are not checked."
    yield "Joints, anchors, bearings, fatigue and vibration are not checked."
