"""`python -m tests.benchmarks [NAME ...]` prints results. A full run also rewrites the manual's."""

import importlib
import os
import platform
import sys
from datetime import date
from importlib.metadata import version
from pathlib import Path

from tqdm import tqdm

from spanbook import sources
from spanbook.page import table_markdown
from tests.benchmarks.harness import Budget, Growth, Speedup

RESULTS = sources.ROOT / "book/manual/_benchmark_results.md"
PEERS = ("OpenSeesPy", "PyNiteFEA", "PyCBA", "SymPy", "scikit-fem")


def rounded(number):
    return f"{float(f'{number:.2g}'):,g}" if number < 1e6 else f"{number:,.0f}"


def duration(seconds):
    return f"{rounded(seconds)} s" if seconds >= 1 else f"{rounded(1e3 * seconds)} ms"


def outcome(met):
    return "met" if met else "**missed**"


def speedup_row(row):
    ratio = row.theirs / row.ours
    target = f"{row.target:g}×, {outcome(ratio >= row.target)}" if row.target else "none"
    return [
        row.task,
        row.peer,
        duration(row.ours),
        duration(row.theirs),
        f"{rounded(ratio)}×",
        target,
    ]


def budget_row(row):
    target = f"{row.limit:g} {row.unit}, {outcome(row.measured <= row.limit)}"
    return [row.task, f"{row.measured:.3g} {row.unit}", target]


def growth_row(row):
    return [row.task, f"{rounded(row.time)}×", f"{rounded(row.memory)}×"]


SECTIONS = [
    (
        "Beside other programs",
        Speedup,
        speedup_row,
        ["Task", "Peer", "Ours", "Peer's", "Ratio", "Target"],
    ),
    ("Time and memory", Budget, budget_row, ["Task", "Measured", "Target"]),
    ("At ten times the size", Growth, growth_row, ["Task", "Time", "Memory"]),
]


def report(rows):
    peers = ", ".join(f"{peer} {version(peer)}" for peer in PEERS)
    python = f"Python {platform.python_version()}"
    machine = f"{os.cpu_count()} cores ({platform.machine()}, {platform.system()})"
    parts = [f"Measured on {date.today()}, on {machine}, with {python}, {peers}."]
    for title, kind, line, header in SECTIONS:
        if lines := [line(row) for row in rows if isinstance(row, kind)]:
            parts += [f"## {title}", table_markdown(header, lines)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    everything = sorted(
        {path.stem for path in Path(__file__).parent.glob("[!_]*.py")} - {"harness"}
    )
    names = tqdm(sys.argv[1:] or everything, "Measuring")
    text = report(
        [
            row
            for name in names
            for row in importlib.import_module(f"tests.benchmarks.{name}").measure()
        ]
    )
    print(text)
    if not sys.argv[1:]:
        RESULTS.write_text(text, encoding="utf-8")
