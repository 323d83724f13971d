"""The cold build and the test suite, as whole commands."""

import subprocess
import sys
import time

from spanbook import sources
from tests.benchmarks.harness import Budget


def minutes(target):
    started = time.perf_counter()
    subprocess.run(["make", target], cwd=sources.ROOT, check=True, stdout=sys.stderr)
    return (time.perf_counter() - started) / 60


def measure():
    subprocess.run(["make", "install"], cwd=sources.ROOT, check=True, capture_output=True)
    return [
        Budget("`make book`, cold, installation aside", minutes("book"), 3, "min"),
        Budget("`make test`, with the browser tests", minutes("test"), 8, "min"),
    ]
