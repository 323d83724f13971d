from dataclasses import replace

import pytest

from spanbook.cases.kinds.truss import KIND
from spanbook.formulas import truss as formulas
from tests.structures.test_truss import every_type, random_truss


@every_type
def test_the_report_names_the_formulas_that_the_solver_uses(web, support, monkeypatch):
    used = set()

    def watched(name, function):
        return lambda *arguments: used.add(f"truss.{name}") or function(*arguments)

    for name, function in list(vars(formulas).items()):
        if getattr(function, "__module__", "") == formulas.__name__:
            monkeypatch.setattr(formulas, name, watched(name, function))
    truss = random_truss(web, support)
    truss.solve().summary()
    assert set(KIND.formulas(truss)) == used


def test_every_member_is_listed_and_an_empty_one_reads_zero():
    truss = random_truss(span=7.3, panels=6)
    *_, listing = KIND.readings(truss, truss.solve())
    forces = [row[3] for row in listing.cells(imperial=False).rows]
    assert len(forces) == 25
    assert forces.count("0") == 3  # The two end bars of the bottom chord, and the middle vertical.


@pytest.mark.parametrize("force", [0, 1e3])
def test_a_long_list_of_members_is_left_out_with_a_reason(force):
    truss = replace(random_truss(panels=100), force=force)
    *_, listing = KIND.readings(truss, truss.solve())
    assert "401 members" in listing.cells(imperial=False).rows[0][1]
