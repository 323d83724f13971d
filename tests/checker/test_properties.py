"""Seeded properties. `CHECKER_TRIALS=30 pytest -s` runs more of them and prints the rates."""

import os
import random
from collections import Counter
from itertools import count, islice

import pytest
import sympy as sp

from spanbook.checker import check
from spanbook.checker.answers import parse_expression, parse_tree
from spanbook.checker.reading.tree import latex
from tests.checker import writing

TRIALS = int(os.environ.get("CHECKER_TRIALS", 1))
FAMILIES = ("polynomial", *writing.FAMILIES, "units")


def test_expressions_in_varied_styles_parse_back_equal():
    for seed in range(40 * TRIALS):
        rng = random.Random(seed)
        text, meant = writing.expression(rng, 3)
        point = {
            s: sp.Float(rng.uniform(0.2, 0.9), 30) for s in map(writing.symbol, writing.SPELLINGS)
        }
        for written in (text, latex(parse_tree(text))):
            found, wanted = (
                e.xreplace(point).evalf(30) for e in (parse_expression(written), meant)
            )
            assert abs(found - wanted) <= 1e-18 * (1 + abs(wanted)), (seed, written)


@pytest.mark.parametrize("family", FAMILIES)
def test_true_chains_never_fail(family):
    for seed in range(TRIALS):
        derivation = check(writing.chain(seed, family=family)[0])
        verdicts = "".join(step.verdict[0] for step in derivation.steps)
        assert verdicts == ("dddddh" if family == "units" else "dhhh"), (seed, derivation)


def shape(node):
    """A tree without its brackets, the order of its terms and factors, or its factors of one."""
    node = node.bare
    parts = [shape(arg) for arg in node.args if node.kind != "name"]
    if node.kind in ("add", "mul"):
        parts = sorted(part for part in parts if node.kind == "add" or part != "number1[]")
    return parts[0] if node.kind == "mul" and len(parts) == 1 else f"{node.kind}{node.value}{parts}"


def test_planted_slips_are_found_on_their_line_and_repaired():
    cases = [(f, k) for f in FAMILIES for k in writing.SLIPS if (f, k) != ("units", "term")]
    found, repaired, total = Counter(), Counter(), Counter()
    for family, kind in cases if TRIALS > 1 else cases[::5]:
        planted = filter(None, (writing.chain(f"{kind}{seed}", kind, family) for seed in count()))
        for text, line, truth in islice(planted, TRIALS):
            derivation = check(text)
            total[family] += 1
            if [step.line for step in derivation.failures] != [line]:
                print(kind, text, derivation, sep="\n")
                continue
            found[family] += 1
            offered = [shape(parse_tree(r.latex)) for r in derivation.failures[0].repairs[:3]]
            repaired[family] += shape(parse_tree(truth)) in offered
    for family, planted in total.items():
        print(f"{family}: of {planted} slips, {found[family]} found, {repaired[family]} repaired.")
    assert found.total() >= 0.99 * total.total() and repaired.total() >= 0.8 * total.total()


def test_damaged_input_never_raises_or_stops_the_next_step():
    pieces = r"""{ } ( ) [ ] ^ _ ' | & \\ = , . ! < \frac \int \sum \lim \left \right \text \sqrt
        \begin{cases} \end{cases} \partial d \infty 0 9 \pm \implies \quad \sin \langle \mathrm ² #
        \newcommand \dot \nabla \over \SI \underbrace \approx \cdot / - \to \prod \binom
        \begin{bmatrix} \end{bmatrix} \mathbf \dots + \times \det \, \top"""
    for seed in range(60 * TRIALS):
        rng = random.Random(seed)
        parts = " = ".join(writing.expression(rng, 1)[0] for _ in range(2)).split(" ")
        for _ in range(rng.randint(1, 5)):
            place = rng.randrange(len(parts) + 1)
            parts[place : place + rng.randrange(3)] = rng.choices(
                pieces.split(), k=rng.randrange(3)
            )
        steps = check(f"$$ {' '.join(parts)} $$\n\n$$ 2 \\cdot 3 = 6 $$").steps
        assert (steps[-1].line, steps[-1].verdict) == (3, "holds"), (seed, parts)
        assert not [s.reason for s in steps if "Error" in s.reason], (seed, parts)
