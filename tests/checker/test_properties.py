"""Seeded properties. `CHECKER_TRIALS=30 pytest -s` runs more of them and prints the rates."""

import os
import random
from itertools import count, islice

import sympy as sp

from spanbook.checker import check
from spanbook.checker.answers import parse_expression, parse_tree
from spanbook.checker.reading.tree import latex
from tests.checker import writing

TRIALS = int(os.environ.get("CHECKER_TRIALS", 1))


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


def test_true_chains_never_fail():
    for seed in range(4 * TRIALS):
        derivation = check(writing.chain(seed)[0])
        verdicts = [step.verdict for step in derivation.steps]
        assert verdicts == ["definition", "holds", "holds", "holds"], (seed, derivation)


def shape(node):
    """A tree without its brackets, the order of its terms and factors, or its factors of one."""
    node = node.bare
    parts = [shape(arg) for arg in node.args if node.kind != "name"]
    if node.kind in ("add", "mul"):
        parts = sorted(part for part in parts if node.kind == "add" or part != "number1[]")
    return parts[0] if node.kind == "mul" and len(parts) == 1 else f"{node.kind}{node.value}{parts}"


def test_planted_slips_are_found_on_their_line_and_repaired():
    found = repaired = total = 0
    for kind in writing.SLIPS:
        planted = filter(None, (writing.chain(f"{kind}{seed}", kind) for seed in count()))
        for text, line, truth in islice(planted, TRIALS):
            failures, total = check(text).failures, total + 1
            if [step.line for step in failures] != [line]:
                print(kind, text, check(text), sep="\n")
                continue
            found += 1
            offered = [shape(parse_tree(repair.latex)) for repair in failures[0].repairs[:3]]
            repaired += shape(parse_tree(truth)) in offered
    print(f"Of {total} slips, {found} were found and {repaired} truly repaired.")
    assert found >= 0.99 * total and repaired >= 0.8 * total


def test_damaged_input_never_raises_or_stops_the_next_step():
    pieces = r"""{ } ( ) [ ] ^ _ ' | & \\ = , . ! < \frac \int \sum \lim \left \right \text \sqrt
        \begin{cases} \end{cases} \partial d \infty 0 9 \pm \implies \quad \sin \langle \mathrm ² #
        \newcommand \dot \nabla \over \SI \underbrace \approx \cdot / - \to \prod \binom"""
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
