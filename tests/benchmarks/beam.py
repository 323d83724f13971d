"""A beam of three spans beside PyCBA. Both sides build the model and find every peak."""

import numpy as np
import pycba

from spanbook import Beam, Combination, Distributed, Force, Vehicle
from tests.benchmarks.harness import Speedup, growth, require_agreement, seconds

SPANS, E, I = [9.0, 12.0, 10.0], 210e9, 2e-3
DEAD, LIVE, FORCE = 12e3, 9e3, 80e3
AXLES, SPACINGS = [60e3, 110e3, 110e3, 90e3, 90e3], [3.6, 1.2, 4.8, 1.2]
FACTORS = {"dead": 1.35, "live": 1.5, "lorry": 1.5}
PEAKS = ("max_sagging", "max_hogging", "max_shear", "max_deflection")


def beam(**loading):
    return Beam(length=31.0, E=E, I=I, ends=("pinned", "pinned"), supports=[9.0, 21.0], **loading)


def analysis(loads):
    return pycba.BeamAnalysis(SPANS, E * I, [-1, 0] * 4, loads)


def our_beam():
    result = beam(loads=[Distributed(DEAD), Force(FORCE, 15.0)]).solve()
    return [*(getattr(result, name) for name in PEAKS), result.reactions]


def pycba_beam(points):
    model = analysis([[1, 1, DEAD], [2, 1, DEAD], [3, 1, DEAD], [2, 2, FORCE, 6.0]])
    model.analyze(points, check_stability=False)
    along = model.beam_results.results
    return [
        along.M.max(),
        -along.M.min(),
        abs(along.V).max(),
        abs(along.D).max(),
        model.beam_results.R,
    ]


def our_envelope():
    result = beam(
        loads=[Distributed(DEAD), Distributed(LIVE, case="live")],
        vehicles=[Vehicle(AXLES, SPACINGS, case="lorry")],
        combinations=[Combination("strength", FACTORS, ["live"])],
    ).solve()
    summary = result.envelope.summary()
    return [summary[name] for name in (*PEAKS, "max_reactions", "min_reactions")]


def pycba_envelope(step, points):
    """One analysis for each span's live load and each position of the vehicle, then superposition.

    This is quicker than PyCBA's own bridge class, which checks stability at every position and
    keeps no deflections. The spacings and the supports are on the grid of steps, and the vehicle
    stands a hair to one side of it, or the shear would need steps a hundred times finer.
    """
    model, edges = analysis([]), np.cumsum([0, *SPANS])

    def effects(loads):
        model.set_loads(loads)
        model.analyze(points, check_stability=False)
        along = model.beam_results.results
        return np.concatenate([along.M, along.V, along.D, model.beam_results.R])

    def standing(places):
        spans = np.searchsorted(edges, places)
        axles = zip(spans.tolist(), AXLES, places, strict=True)
        return effects([[n, 2, force, x - edges[n - 1]] for n, force, x in axles if 1 <= n <= 3])

    units = np.array([effects([[span, 1, 1.0]]) for span in (1, 2, 3)])
    behind = np.cumsum([0, *SPACINGS])
    fronts = np.arange(0, edges[-1] + behind[-1], step)
    places = [front - behind for front in fronts] + [edges[-1] - front + behind for front in fronts]
    beside = [each for each in places if np.isclose(each[:, None], edges).any()]
    places += [each + hair for each in beside for hair in (-1e-9, 1e-9)]
    lorry = np.array([standing(each) for each in places])
    low, high = (
        FACTORS["dead"] * DEAD * units.sum(0)
        + FACTORS["live"] * LIVE * worse(units, 0).sum(0)
        + FACTORS["lorry"] * worse.reduce(lorry, initial=0)
        for worse in (np.minimum, np.maximum)
    )
    moment, shear, deflection = np.split(np.array([low[:-4], high[:-4]]), 3, axis=1)
    return [
        moment.max(),
        -moment.min(),
        abs(shear).max(),
        abs(deflection).max(),
        high[-4:],
        low[-4:],
    ]


def many_spans(spans):
    loads = [Distributed(1e3), *(Force(2e3, i + 0.3) for i in range(spans))]
    supports = [float(i) for i in range(1, spans)]
    sizes = {"length": spans, "E": 1e10, "I": 1e-5, "ends": ("pinned", "pinned")}
    return lambda: Beam(**sizes, supports=supports, loads=loads).solve().summary()


def many_patterned_spans(spans):
    sizes = {"length": spans, "E": 1e10, "I": 1e-5, "ends": ("pinned", "pinned")}
    live = {"loads": [Distributed(1e3)], "combinations": [Combination("c", {"dead": 1}, ["dead"])]}
    return lambda: Beam(**sizes, supports=range(1, spans), **live).solve().summary()


def race(task, ours, theirs, settings, within, target):
    """The peer runs with the coarsest of its `settings` that gives the answer."""
    answer = ours()
    for setting in settings:
        try:
            for mine, other in zip(answer, theirs(*setting), strict=True):
                require_agreement(mine, other, within)
        except AssertionError:
            continue
        return Speedup(task, "PyCBA", seconds(ours), seconds(lambda s=setting: theirs(*s)), target)
    raise AssertionError(f"{task}: PyCBA does not agree at any setting")


def measure():
    points = (100, 200, 400, 800, 1200, 1600, 2400)
    return [
        race(
            "Beam of three spans: reactions and all four peaks, to 1e-6",
            our_beam,
            pycba_beam,
            [(count,) for count in points],
            1e-6,
            target=5,
        ),
        race(
            "The same to 1e-3, which PyCBA's default number of points gives",
            our_beam,
            pycba_beam,
            [(100,)],
            1e-3,
            target=0,
        ),
        race(
            "Its envelope under five axles and a patterned load: the same, to 1e-4",
            our_envelope,
            pycba_envelope,
            [(0.2, 120), (0.1, 120), (0.1, 240), (0.05, 120), (0.05, 240)],
            1e-4,
            target=30,
        ),
        growth("Beam, 100 to 1,000 spans", many_spans(100), many_spans(1000)),
        growth(
            "Patterned beam, 50 to 500 spans", many_patterned_spans(50), many_patterned_spans(500)
        ),
    ]
