from dataclasses import replace
from importlib import import_module

import numpy as np
import pytest

import spanbook
from spanbook.cases.kinds.truss import KIND
from tests.structures.test_truss import every_type, random_truss
from tests.structures.test_truss_loads import mixed


@every_type
@pytest.mark.parametrize("make", [random_truss, mixed])
def test_the_report_names_the_formulas_that_the_solver_uses(web, support, make, monkeypatch):
    used = set()

    def watched(name, function):
        return lambda *arguments: used.add(name) or function(*arguments)

    for chapter in ("truss", "truss_loads"):
        module = import_module(f"spanbook.formulas.{chapter}")
        for name, function in list(vars(module).items()):
            if getattr(function, "__module__", "") == module.__name__:
                monkeypatch.setattr(module, name, watched(f"{chapter}.{name}", function))
    truss = make(web, support)
    truss.solve().summary()
    assert set(KIND.formulas(truss)) == used


@pytest.mark.parametrize(("count", "title"), [(2, "2 designs"), (10**6, "20 of 1,000,000")])
def test_an_array_of_designs_displays(count, title):
    solution = spanbook.solve(random_truss(depth=np.linspace(1, 2, count)))
    for shown in (repr(solution), solution._repr_html_()):
        assert title in shown
        assert "depth (m)" in shown


def test_every_member_is_listed_and_an_empty_one_reads_zero():
    truss = random_truss(span=7.3, panels=6)
    *_, listing = KIND.readings(truss, truss.solve())
    forces = [row[4] for row in listing.cells(imperial=False).rows]
    assert len(forces) == 25
    assert forces.count("0") == 3  # The two end bars of the bottom chord, and the middle vertical.


@pytest.mark.parametrize("force", [0, 1e3])
def test_a_long_list_of_members_is_left_out_with_a_reason(force):
    truss = replace(random_truss(panels=100), force=force)
    *_, listing = KIND.readings(truss, truss.solve())
    assert "401 members" in listing.cells(imperial=False).rows[0][1]
