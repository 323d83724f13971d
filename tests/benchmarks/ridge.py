"""The cabana's ridge, on two posts and under eleven rafters, beside three beam programs."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pycba
from sympy import Rational
from sympy.core.cache import clear_cache
from sympy.physics.continuum_mechanics.beam import Beam as SymbolicBeam

from spanbook.papers import ridge as paper
from spanbook.peers.beam import pynite
from spanbook.structures.ridge import Ridge
from tests.benchmarks.harness import Speedup, require_agreement, seconds

TASK = "Ridge beam, two posts and eleven rafters: reactions and sag, to 1e-6"


def ours(beam):
    """Builds and checks the model anew, as each peer does."""
    result = replace(beam).solve()
    return result.reactions, result.deflection(beam.length / 2)


def with_pynite(beam):
    # The dense solver is the faster one for so few nodes.
    answer = pynite(beam, [beam.length / 2])
    return answer.reactions, answer.deflection[0]


def with_pycba(beam, points=800):
    """PyCBA integrates its deflections from samples, and needs about this many for 1e-6."""
    nodes = beam.reactions_at
    loads = [
        [span, 3, load.intensity, start - left, end - start]
        for span, (left, right) in enumerate(pairwise(nodes), 1)
        for load in beam.loads
        if (start := max(left, load.start)) < (end := min(right, load.end))
    ]
    restraints = [-1, -1, *[-1, 0] * len(beam.supports), -1, -1]
    analysis = pycba.BeamAnalysis(np.diff(nodes), beam.E * beam.I, restraints, loads)
    analysis.analyze(points, check_stability=False)
    results = analysis.beam_results
    middle = np.interp(beam.length / 2, results.results.x, results.results.D)
    return np.delete(results.R, [1, -1]), -middle


def with_sympy(beam):
    """In short fractions and with EI = 1: floats make its end conditions inconsistent."""
    clear_cache()  # Otherwise it would be timed on remembering this very beam.

    def short(number):
        return Rational(f"{number:.9g}")

    model = SymbolicBeam(short(beam.length), 1, 1)
    unknowns = [*model.apply_support(0, "fixed")]
    unknowns += [model.apply_support(short(x), "pin") for x in beam.supports]
    unknowns += model.apply_support(model.length, "fixed")
    for load in beam.loads:
        model.apply_load(-short(load.intensity), short(load.start), 0, end=short(load.end))
    model.solve_for_reaction_loads(*unknowns)
    reactions = np.delete([float(model.reaction_loads[each]) for each in unknowns], [1, -1])
    middle = model.deflection().subs(model.variable, model.length / 2)
    return reactions, -float(middle) / (beam.E * beam.I)


def measure():
    beam = Ridge(**paper.roof("cabana")).beam((2 * paper.INCH, 6 * paper.INCH), 9 * paper.FOOT)
    reactions, deflection = ours(beam)
    rows, our_time = [], seconds(lambda: ours(beam))
    for name, peer, target in (
        ("SymPy's Beam", with_sympy, 300),
        ("PyCBA", with_pycba, 1),
        ("PyNite", with_pynite, 1),
    ):
        theirs = peer(beam)
        require_agreement(reactions, theirs[0], 1e-6)
        require_agreement(deflection, theirs[1], 1e-6)
        rows.append(Speedup(TASK, name, our_time, seconds(lambda peer=peer: peer(beam)), target))
    return rows
