"""The stresses in a chain's members, and how near the compressed ones are to buckling."""

from typing import Any, NamedTuple

import numpy as np

from spanbook.formulas import checks as formulas
from spanbook.structures import checks
from spanbook.structures.chain.description import Description
from spanbook.structures.chain.layout import Array, column


class Demand(NamedTuple):
    """The beam's largest magnitudes. The members' forces hold alternatives on their first axis."""

    moment: Any
    shear: Any
    deflection: Any
    axial_force: Array
    rod_forces: Array
    post_forces: Array


def worse(one: Demand, other: Demand) -> Demand:
    """A demand that covers two others, for a single design."""
    pairs = list(zip(one, other, strict=True))
    return Demand(*map(max, pairs[:3]), *map(np.concatenate, pairs[3:]))


def summary(chain: Description, demand: Demand) -> dict[str, Any]:
    """The stresses, and the Euler ratios if any are known."""
    ratios = euler_ratios(chain, demand)
    return stresses(chain, demand) | ({"euler_ratios": ratios} if ratios else {})


def stresses(chain: Description, demand: Demand) -> dict[str, Any]:
    """The largest stress of each kind. Those of the beam need its section."""
    found = {}
    if beam := chain.sections["beam"]:
        axial = np.abs(demand.axial_force).max(0)
        found["max_bending_stress"] = formulas.bending_stress(demand.moment, beam.W)
        found["max_beam_stress"] = formulas.combined_stress(axial, beam.area, demand.moment, beam.W)
        if beam.shear_area:
            found["max_shear_stress"] = formulas.mean_shear_stress(demand.shear, beam.shear_area)
    for name, forces, area in (
        ("max_rod_stress", demand.rod_forces, chain.area_chain),
        ("max_post_stress", demand.post_forces, chain.area_post),
    ):
        found[name] = formulas.axial_stress(np.abs(forces).max((0, -1)), area)
    return found


def euler_ratios(chain: Description, demand: Demand) -> dict[str, Array]:
    """Compression over Euler load, for each bar of the `beam`, `chain` and `post` with a section.

    A bar of the beam runs from one post to the next.
    """
    layout, found = chain.layout, {}
    for part, forces, lengths in (
        ("beam", column(demand.axial_force), layout.panel),
        ("chain", demand.rod_forces, layout.rod_lengths),
        ("post", demand.post_forces, layout.post_lengths),
    ):
        if (section := chain.sections[part]) and section.I_least:
            E = column(getattr(chain, f"E_{part}"))
            with np.errstate(divide="ignore"):  # A post of no length cannot buckle.
                ratios = checks.buckling(forces.min(0), E, section.I_least, lengths)
            found[part] = np.asarray(ratios)
    return found


def utilisation(chain: Description, demand: Demand) -> dict[str, Any]:
    """The share that is used of each limit that can be checked."""
    found, ratios = stresses(chain, demand), euler_ratios(chain, demand)
    normal = np.broadcast_arrays(*_normal(found).values())
    return chain.utilisation(
        bending_stress=np.max(normal, axis=0),
        shear_stress=found.get("max_shear_stress"),
        sag_ratio=demand.deflection / chain.layout.span,
        euler=np.max([each.max(-1) for each in ratios.values()], axis=0) if ratios else None,
    )


def _normal(found: dict[str, Any]) -> dict[str, Any]:
    keys = {"beam": "max_beam_stress", "chain": "max_rod_stress", "post": "max_post_stress"}
    return {part: found[key] for part, key in keys.items() if key in found}


def governing(chain: Description, demand: Demand, check: str) -> str:
    """The members that use most of a limit."""
    shares = {
        "strength": _normal(stresses(chain, demand)),
        "buckling": euler_ratios(chain, demand),
    }.get(check, {"beam": 1})
    part = max(shares, key=lambda part: np.max(shares[part]))
    return {"beam": "the beam", "chain": "the rods", "post": "the posts"}[part]


def unchecked_struts(chain: Description, demand: Demand) -> list[str]:
    """The members that are compressed and have no section to give their Euler load."""
    known = euler_ratios(chain, demand)
    members = (
        ("beam", "the beam between its posts", demand.axial_force),
        ("chain", "the rods", demand.rod_forces),
        ("post", "the posts", demand.post_forces),
    )
    return [name for part, name, forces in members if part not in known and (forces < 0).any()]
