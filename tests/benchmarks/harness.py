"""Timing our solvers beside their peers. Each benchmark module has `measure() -> list[Row]`."""

import timeit
import tracemalloc
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Speedup:
    """Seconds for the same answer from Spanbook and from a peer; `target` is the least ratio."""

    task: str
    peer: str
    ours: float
    theirs: float
    target: float


@dataclass(frozen=True)
class Budget:
    """A measured amount beside the most that is wanted."""

    task: str
    measured: float
    limit: float
    unit: str


@dataclass(frozen=True)
class Growth:
    """How many times more time and memory a problem ten times the size takes."""

    task: str
    time: float
    memory: float


Row = Speedup | Budget | Growth


def seconds(work, repeats=5):
    """The best time of one call, with quick calls run in batches."""
    timer = timeit.Timer(work)
    calls, first = timer.autorange()
    return min([first, *timer.repeat(repeats - 1 if first < 2 else 1, calls)]) / calls


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth(task, usual, tenfold):
    time = seconds(tenfold) / seconds(usual)
    return Growth(task, time, peak_megabytes(tenfold) / peak_megabytes(usual))


def require_agreement(ours, theirs, within):
    """A speed-up counts only for the same answer."""
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=within * np.abs(theirs).max())
