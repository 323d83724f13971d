"""`spanbook check` on beam integrals and derivatives, one chain in ten with a slip."""

from sympy.core.cache import clear_cache

from spanbook.checker import check
from tests.benchmarks.harness import Budget, growth, seconds
from tests.checker import writing


def _work(steps):
    chains = [
        writing.chain(n, "sign" if n % 10 == 9 else None) or writing.chain(n)
        for n in range(steps // 4)
    ]
    # One scope holds them all, so each chain has a subject of its own.
    text = "\n\n".join(chain[0].replace("U &", f"U_{{{n}}} &") for n, chain in enumerate(chains))

    def work():
        clear_cache()
        found = check(text).steps
        assert len(found) == steps and all(step.verdict != "unchecked" for step in found)

    return work


def measure():
    hundred = _work(100)
    return [
        Budget("`spanbook check` on 100 steps", seconds(hundred), 10, "s"),
        growth("`spanbook check`, from 100 steps", hundred, _work(1000)),
    ]
