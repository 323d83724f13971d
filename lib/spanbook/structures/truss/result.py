"""What a truss does under its loads, and how near that is to its limits."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanbook.errors import InputError
from spanbook.formulas import Real
from spanbook.structures import checks, validation
from spanbook.structures.envelope import Envelope, Linear
from spanbook.structures.loads import CHORDS, ROUND_OFF
from spanbook.structures.piecewise import Piecewise
from spanbook.structures.truss import load_cases, notes
from spanbook.structures.truss.description import Description
from spanbook.structures.truss.layout import Array
from spanbook.structures.truss.response import Response, respond

# Deflection over the length from the load to a support, past which a warning is given.
_SMALL_DEFLECTION = 1 / 25
# Values that differ by less than this share of the largest differ only by round-off.
_TIE = 1e-9


@dataclass(frozen=True, eq=False)
class TrussResult:
    """A solved truss: floats for one design, and arrays with the designs' axes first for many.

    Forces are in N, stresses in Pa, and deflections and positions in m.

    Attributes
    ----------
    model : Truss
        What was solved.
    deflection : float or ndarray
        Downward, at the bottom node under `force` if there is one, and otherwise at the bottom
        node that moves most.
    deflection_chords_only : float or ndarray
        The same by beam theory, with the second moment of area of the chords.
    psi, psi_at : float or ndarray
        The second deflection over the first, and the x at which both are taken.
    """

    model: Description
    deflection: Real
    deflection_chords_only: Real
    psi: Real
    psi_at: Real = 0.0
    _response: Response | None = field(default=None, repr=False)

    @cached_property
    def response(self) -> Response:
        """Every bar's `forces` and `stresses`, and the nodes' `deflections`, from first use.

        Bars have the order of `Truss.members`, and tension is positive. `deflections` are those
        of the bottom nodes from the left, and `top_deflections` those of the top ones.
        """
        return self._response or respond(self.model._layout, self.model._nodal_loads())

    @property
    def reactions(self) -> Array:
        """The upward forces at the left and right end, along the last axis."""
        return self.response.reactions

    @cached_property
    def _node_deflections(self) -> Array:
        return np.concatenate([self.response.deflections, self.response.top_deflections], axis=-1)

    @property
    def max_deflection(self) -> Real:
        """The largest vertical movement of any node, up or down."""
        return self._peak(self._node_deflections)

    @property
    def max_force(self) -> Real:
        """The largest tension or compression in any member."""
        return self._peak(self.response.forces)

    @property
    def max_stress(self) -> Real:
        """The largest axial stress in any member."""
        return self._peak(self.response.stresses)

    def _peak(self, values: Array) -> Real:
        return per_design(np.abs(values).max(axis=-1), self.model.shape)

    def deflection_at(self, x: ArrayLike, chord: str = "bottom") -> Real:
        """The deflection of a chord, which is straight between its nodes."""
        bay, share = self._bay(x, chord)
        nodes = self.response.deflections if chord == "bottom" else self.response.top_deflections
        return (_pick(nodes, bay) * (1 - share) + _pick(nodes, bay + 1) * share)[()]

    def stress_at(self, x: ArrayLike, chord: str = "bottom") -> Real:
        """The axial stress in a chord, tension positive. At a node it is that to the right."""
        bay, _ = self._bay(x, chord)
        return _pick(self.response.stresses, self.model._layout.strip.path(chord)[bay])[()]

    def _bay(self, x: ArrayLike, chord: str) -> tuple[NDArray[np.intp], Array]:
        """Between which of a chord's nodes x lies, and how far along."""
        strip, at = self.model._layout.strip, validation.finite("x", x)
        nodes = strip.nodes[validation.choice("chord", chord, CHORDS)] / strip.cells
        try:
            shape = np.broadcast_shapes(at.shape, self.model.shape)
        except ValueError:
            raise InputError(
                f"x of shape {at.shape} does not broadcast with the designs' {self.model.shape}"
            ) from None
        along = np.broadcast_to(at / self.model.span, shape)
        if np.any(np.abs(along - 0.5) > 0.5 + ROUND_OFF):
            raise InputError("x must lie between 0 and the span")
        bay = np.asarray(np.searchsorted(nodes[1:-1], along + ROUND_OFF, side="right"))
        return bay, (along - nodes[bay]) / (nodes[bay + 1] - nodes[bay])

    @cached_property
    def _linear(self) -> Linear:
        return load_cases.linear(self.model)

    @cached_property
    def envelope(self) -> Envelope | None:
        """Each effect's extremes over the combinations and vehicles, or None if there are none."""
        if self.model.vehicles or self.model.combinations:
            return load_cases.envelope(self.model, self._linear)
        return None

    def influence_line(
        self, name: str, at: float | None = None, *, index: int | None = None, chord: str = "bottom"
    ) -> Piecewise:
        """The effect of a force of 1 N on the `chord`, as a function of where that force stands.

        It is an `index` of `forces`, `reactions` or `deflections` (the bottom nodes, then the top
        ones), or the `moment` or `shear` that the whole truss carries `at` a position.
        """
        return self._linear.influence_line(name, at, index=index, chord=chord)

    def _extremes(self, name: str, over: Envelope | None = None) -> tuple[Array, Array]:
        """The least and the greatest `forces` or `reactions`, by default as checks take them."""
        if self.envelope is None:
            return getattr(self.response, name), getattr(self.response, name)
        sides = (over or self.envelope._checked).extremes(name)
        low, high = (np.array([w.value for w in side]) for side in sides)
        return low, high

    @cached_property
    def euler_ratios(self) -> Array:
        """Each bar's compression over its Euler load: 0 in tension, and NaN with no section.

        The compression is the envelope's, if there is one.
        """
        truss = self.model
        least = {
            group: (section and section.I_least) or np.nan
            for group, section in truss.sections.items()
        }
        E, I = np.expand_dims(truss.E, -1), truss._layout.by_member(least)
        return np.asarray(checks.buckling(self._extremes("forces")[0], E, I, truss.members.lengths))

    @cached_property
    def _euler_groups(self) -> list[str]:
        groups = self.model._layout.strip.groups
        sections = self.model.sections.items()
        return [name for name, each in sections if each and each.I_least and name in groups]

    @cached_property
    def utilisation(self) -> dict[str, Real]:
        """The share that is used of each limit that was given; 1 just passes."""
        truss, peaks = self.model, {}
        if truss.strength is not None:
            peaks["bending_stress"] = self._peak(self._worst_stresses)
        if truss.deflection_limit is not None:
            peaks["sag_ratio"] = self._worst_deflection / truss.span
        if self._euler_groups:
            peaks["euler"] = self._peak(np.nan_to_num(self.euler_ratios))
        return truss.utilisation(**peaks)

    @property
    def _worst_stresses(self) -> Array:
        return np.asarray(np.abs(self._extremes("forces")).max(axis=0) / self.model.members.areas)

    @property
    def _gaps(self) -> dict[str, str]:
        groups = self._unchecked_struts() if self._euler_groups else []
        bare = [f"the {group} bars (section_{group})" for group in groups]
        return self.model.limit_gaps(self.utilisation, buckling=bare)

    def _where(self, check: str) -> str:
        if self.model.shape or check == "deflection":
            return ""
        shares = self._worst_stresses if check == "strength" else np.nan_to_num(self.euler_ratios)
        bar = int(largest(shares)[1])
        return f" in bar {bar + 1} ({self.model.members.groups[bar]})"

    @cached_property
    def _worst_deflection(self) -> Real:
        if self.envelope:
            return abs(self.envelope._checked.unfactored().peak("deflections").value)
        return self.max_deflection

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the result."""
        truss, found = self.model, []
        # The closed form serves studies that are too large for member forces.
        plain = truss._has_closed_form and not self.envelope
        sag = self.deflection if plain else self._worst_deflection
        worst = np.max(np.abs(sag) / truss.span)
        if worst > _SMALL_DEFLECTION / (2 if truss.support == "simple" else 1):
            found.append(
                f"The deflection reaches {100 * worst:.3g}% of the span, which is too large for "
                "small-deflection theory."
            )
        if not plain and truss.support == "simple":
            least, most = self._extremes("reactions")
            pulling = least < -_TIE * np.abs([least, most]).max(axis=(0, -1))[..., None]
            found += [
                f"The {side} support pulls down, so it must be anchored."
                for place, side in enumerate(("left", "right"))
                if pulling[..., place].any()
            ]
        found += self.envelope.warnings if self.envelope else ()
        limits = truss.limit_warnings(self.utilisation, self._gaps, self._where)
        return (*found, *notes.warnings(truss), *limits)

    def _unchecked_struts(self) -> list[str]:
        forces = self._extremes("forces")[0]
        pressed = forces < -_TIE * np.abs(forces).max(axis=-1, keepdims=True)
        groups = self.model.members.groups[pressed.reshape(-1, pressed.shape[-1]).any(axis=0)]
        return [name for name in dict.fromkeys(groups.tolist()) if name not in self._euler_groups]

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the calculation takes for granted."""
        said = [*notes.assumptions(self.model), *self.model.limit_assumptions(self.utilisation)]
        if self.envelope:
            said += self.envelope.assumptions
            said += [notes.CHECKED_ON_ENVELOPE] * bool(self.utilisation)
        return tuple(said)

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The ways to fail that the calculation does not examine."""
        return notes.not_checked(self.model, self._euler_groups)

    def summary(self) -> dict[str, Any]:
        """The results as plain numbers, or as nested lists for an array of designs."""
        truss, response = self.model, self.response
        members, names = truss.members, ("deflection", "deflection_chords_only", "psi", "psi_at")
        summary: dict[str, Any] = {key: getattr(self, key) for key in (*names, "reactions")}
        middles = (members.starts + members.ends) / 2
        nodes = np.concatenate([truss.nodes(chord) for chord in CHORDS], axis=-2)
        peaks = [
            ("deflection", self._node_deflections, nodes),
            ("force", response.forces, middles),
            ("stress", response.stresses, middles),
        ]
        if self._euler_groups:
            peaks.append(("euler_ratio", np.nan_to_num(self.euler_ratios), middles))
        for key, values, places in peaks:
            summary[f"max_{key}"], first = largest(np.abs(values))
            at = np.take_along_axis(places, first[..., None, None], axis=-2)
            summary[f"max_{key}_at"] = at[..., 0, :]
        summary["members"] = self._by_group(response.forces, response.forces)
        for group in self._euler_groups:
            ratios = self.euler_ratios[..., members.groups == group]
            summary["members"][group]["max_euler_ratio"] = ratios.max(axis=-1)
        summary = _plain(summary | truss.limit_summary(self.utilisation, self._gaps))
        return summary | ({"envelope": self._enveloped(self.envelope)} if self.envelope else {})

    def _enveloped(self, envelope: Envelope) -> dict[str, Any]:
        members, (least, most) = self.model.members, self._extremes("forces", envelope)
        sizes = np.maximum(-least, most)
        own = {
            "max_force": sizes.max(),
            "max_stress": (sizes / members.areas).max(),
            "members": self._by_group(least, most),
            "member_starts": members.starts,
            "member_ends": members.ends,
        }
        return _plain(own) | envelope.summary()

    def _by_group(self, least: Array, most: Array) -> dict[str, dict[str, Any]]:
        groups = self.model.members.groups
        return {
            group: {
                "max_tension": np.abs(most[..., groups == group].max(axis=-1, initial=0)),
                "max_compression": np.abs(least[..., groups == group].min(axis=-1, initial=0)),
            }
            for group in dict.fromkeys(groups.tolist())
        }


def per_design(values: ArrayLike, shape: tuple[int, ...]) -> Real:
    """A float for one truss, or an array with a value for each design."""
    each = np.broadcast_to(np.asarray(values, dtype=float), shape)
    return each.copy() if shape else float(each)


def largest(sizes: Array) -> tuple[Array, NDArray[np.intp]]:
    """The largest size along the last axis, and its place. Round-off does not break a tie."""
    most = sizes.max(axis=-1)
    return most, np.asarray(np.argmax(sizes >= most[..., None] * (1 - _TIE), axis=-1))


def _pick(values: Array, places: ArrayLike) -> Array:
    index = np.asarray(places)[..., None]
    spread = np.broadcast_to(values, (*index.shape[:-1], values.shape[-1]))
    return np.take_along_axis(spread, index, axis=-1)[..., 0]


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    return np.asarray(value).tolist()
